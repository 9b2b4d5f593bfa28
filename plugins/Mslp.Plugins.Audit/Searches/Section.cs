using Mslp.Networks;
using Mslp.Plugins.Audit.Model;

namespace Mslp.Plugins.Audit.Searches;

/// <summary>The lines from one site to the next, outside any loop and with a measured voltage behind them.</summary>
/// <param name="Near">The site towards the source.</param>
/// <param name="Lines">Indices into <see cref="Feeder.Branches"/>, from the far end.</param>
/// <param name="Type">The name of the longest line's type.</param>
/// <param name="Phases">For each phase, its share in every signal and its centred drop by the hour.</param>
internal sealed record Section(int Near, int Far, int[] Lines, string Type, (double[] Pattern, double[] Drops)[] Phases)
{
    private const double LeastDropVolts = 0.003;

    /// <summary>The largest standard deviation of a phase's centred drop.</summary>
    public double Drop { get; } = Phases.Select(phase => Math.Sqrt(Series.MeanSquare(phase.Drops))).DefaultIfEmpty().Max();

    public static IEnumerable<Section> AllOf(Replay replay)
    {
        var (network, sites, graph) = (replay.Network, replay.Past.Sites, replay.Network.Graph);
        var inLoop = Loops.BranchesOf(graph).ToHashSet();
        var (near, branches) = (new int[sites.Buses.Length], new List<int>[sites.Buses.Length]);
        for (var site = 0; site < near.Length; site++)
        {
            (near[site], branches[site]) = (-1, []);
            for (var bus = sites.Buses[site]; near[site] < 0 && graph.ParentBus[bus] >= 0; bus = graph.ParentBus[bus])
            {
                branches[site].Add(graph.ParentBranch[bus]);
                near[site] = sites.Of(graph.ParentBus[bus]);
            }
        }

        var (behind, feedsOtherLevel) = (Array.ConvertAll(near, _ => new List<int>()), new bool[near.Length]);
        foreach (var signal in replay.SignalsWhere(signal => signal.Channel.IsVoltage))
        {
            var own = sites.Of(replay.BusOf(signal));
            for (var site = own; site >= 0; site = near[site])
            {
                behind[site].Add(signal);
                feedsOtherLevel[site] |= network.NominalVolts(site) != network.NominalVolts(own);
            }
        }

        return
            from far in Enumerable.Range(0, near.Length)
            where near[far] >= 0 && behind[far].Count > 0 && !feedsOtherLevel[far]
                && branches[far].TrueForAll(branch => !inLoop.Contains(branch) && network.Switched.Branches[branch].Element is Line)
            let lines = branches[far].Where(branch => network.Switched.Branches[branch].Kind == BranchKind.Line).ToArray()
            where lines.Length > 0
            let type = lines.Select(line => (Line)network.Switched.Branches[line].Element!).MaxBy(line => line.LengthMetres)!.Type.Name
            let section = new Section(near[far], far, lines, type, [.. PhasesOf(replay, near[far], far, behind[far])])
            where section.Drop > LeastDropVolts
            select section;
    }

    private static IEnumerable<(double[] Pattern, double[] Drops)> PhasesOf(Replay replay, int near, int far, List<int> signals)
    {
        for (var phase = 1; phase <= 3; phase++)
        {
            var (pattern, from, to) = (new double[replay.Signals.Length], (3 * near) + phase - 1, (3 * far) + phase - 1);
            foreach (var signal in signals)
            {
                var channel = replay.Signals[signal].Channel;
                pattern[signal] = Regulators.Share(channel, phase) * (channel.Quantity == Quantity.LineVolts ? Math.Sqrt(3) : 1);
            }

            if (pattern.Any(share => share != 0) && replay.Network.VariableOf(from) >= 0 && replay.Network.VariableOf(to) >= 0)
            {
                yield return (pattern, Series.ZeroGaps(replay.Past.Hours.Centred(Series.Plus(replay.Volts[from], -1, replay.Volts[to]))));
            }
        }
    }
}
