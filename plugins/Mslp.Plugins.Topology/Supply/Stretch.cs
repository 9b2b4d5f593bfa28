using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Supply;

/// <summary>Cuts in a row that the meters cannot tell apart, from the lowest up.</summary>
/// <param name="Share">Of the rate of all outages that could be meant.</param>
internal sealed record Stretch(ImmutableArray<Cut> Cuts, double Share)
{
    private const int Most = 24;

    /// <summary>The cut that stands for all.</summary>
    public Cut Middle => Cuts[Cuts.Length / 2];

    /// <summary>The stretches above some channels whose cuts would take no live voltage away.</summary>
    /// <param name="lost">The channels that show a loss of supply.</param>
    public static List<Stretch> Above(NetworkModel model, Observed observed, Row row, int[] lost)
    {
        var live = Enumerable.Range(0, observed.Metered).Where(channel => row.Presences[channel] == Presence.Live).ToList();
        int[] dead = [.. lost.Where(channel => row.Presences[channel] == Presence.Dead)];
        var (lines, tried) = (new List<List<Cut>>(), new HashSet<int>());
        foreach (var start in lost.Select(model.BusShownBy))
        {
            List<Cut> whole = [], partial = [];
            for (var bus = start; bus >= 0 && model.Tree.IsReached(bus) && tried.Add(bus); bus = model.Graph.ParentBus[bus])
            {
                var runs = RunsOf(model, observed, dead.Length > 0 ? dead : lost, bus);
                var (all, some) = (new Cut(model, bus, null), new Cut(model, bus, runs));
                foreach (var (cut, list) in new[] { (all, whole), (some, partial) })
                {
                    var isNew = cut == all || (some.Phases.Length > 0 && some.Phases != all.Phases);
                    if (isNew && model.Tree.IsOnlyWayTo(bus) && !live.Exists(channel => cut.Kills(observed, channel)))
                    {
                        list.Add(cut);
                    }
                }
            }

            lines.AddRange(whole, partial);
        }

        var groups = lines.Select(line => line.GroupBy(cut => (
            Loads: model.Feeder.LoadPhases.Count(cut.Kills),
            Channels: lost.Count(channel => cut.Explains(observed, channel)),
            cut.IsAtSource)).ToList()).ToList();

        // Where there are too many, neighbours that cut off the same meters are taken together.
        var together = (groups.Sum(line => line.Count) + Most - 1) / Most;
        List<ImmutableArray<Cut>> stretches =
        [
            .. from line in groups
               from alike in line.GroupBy(each => (each.Key.Channels, each.Key.IsAtSource))
               from chunk in alike.Chunk(together)
               select chunk.SelectMany(cuts => cuts).ToImmutableArray(),
        ];
        var count = stretches.Sum(cuts => cuts.Length);

        // Half goes by the number of branches. Most losses of all supply have their cause in the grid above.
        var shares = stretches.ConvertAll(cuts => cuts[0].IsAtSource ? 1 : (0.5 * cuts.Length / count) + (0.5 / stretches.Count));
        return [.. stretches.Zip(shares, (cuts, share) => new Stretch(cuts, share / shares.Sum()))];
    }

    private static int[] RunsOf(NetworkModel model, Observed observed, int[] channels, int top) =>
    [
        .. from channel in channels
           let bus = model.BusShownBy(channel)
           where bus >= 0 && model.Tree.IsBelow(bus, top)
           from phase in observed[channel].Quantity == Quantity.LineVolts
               ? [observed[channel].Phase, (observed[channel].Phase % 3) + 1] : new[] { observed[channel].Phase }
           let node = model.Feeder.FindNode(bus, phase)
           where node is not null
           select model.Tree.RunOf(node.Value),
    ];
}
