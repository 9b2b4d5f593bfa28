using Mslp.Networks;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>A configuration that one switching leads to.</summary>
/// <param name="Rarity">Minus the logarithm of its chance in a given quarter of an hour.</param>
/// <param name="Margin">What each row must say in its favour before that counts, since a model's lasting errors do not average out.</param>
internal sealed record Switching(WeightedModel Network, double Rarity, double Margin);

/// <summary>The same before it is solved.</summary>
internal sealed record Move(Configuration To, double Rarity);

/// <summary>Lists what may be switched next: a tie closes, a loop opens, an open point moves, or all is as told again.</summary>
internal static class Switchings
{
    private const double OfSwitch = 10;
    private const double OfPlainLine = 16;
    private const double OfReturn = 7;

    // A found open point that seems to move on is more likely the loads' doing than a second switching.
    private const double OfSecondMove = 15;

    private const double MarginOfNews = 0.2;
    private const double MarginOfPlainLine = 0.7;

    private const int MostPlacesInAll = 36;
    private const int MostPlacesInLoop = 16;
    private const int PlacesBesideSwitches = 3;
    private const int NeighbouringPlaces = 2;

    public static IEnumerable<Switching> From(NetworkModel model, ErrorModel errors)
    {
        foreach (var (to, rarity) in model.Switched.Moves.Take(errors.Day.MostSwitchings))
        {
            if (errors.Of(to) is { } network && (to.Found.IsEmpty || LiveNodes(network.Model.Feeder) >= LiveNodes(model.Feeder)))
            {
                var isNews = to.Found.Length > model.Configuration.Found.Length;
                yield return new Switching(network, rarity, rarity >= OfPlainLine ? MarginOfPlainLine : isNews ? MarginOfNews : 0);
            }
        }

        static int LiveNodes(Feeder feeder) => feeder.Nodes.Count(node => node.IsEnergised);
    }

    public static Move[] MovesFrom(SwitchedNetwork model) =>
        [.. Moves(model).OrderBy(move => move.Rarity).DistinctBy(move => move.To.Key)];

    private static IEnumerable<Move> Moves(SwitchedNetwork model)
    {
        var (feeder, own) = (model.Feeder, model.Configuration);
        if (!own.Found.IsEmpty)
        {
            yield return new(own with { Found = [] }, OfReturn);
        }

        var open = (feeder.Description?.Elements ?? []).Where(element => element is Line or Transformer
            && (!element.IsInService || element.Connections.Any(end => !end.Open.IsEmpty))).Select(element => element.FullName).ToHashSet();
        int[] ties =
        [
            .. Enumerable.Range(0, feeder.Branches.Length).Where(branch => open.Contains(feeder.Branches[branch].Name)
                && feeder.Branches[branch].Terminals.Any(end => model.Tree.IsReached(end.Bus))),
        ];
        int[] chords = [.. model.Tree.Chords.Except(ties).Where(chord => feeder.Branches[chord].Kind != BranchKind.Transformer)];
        var places = Math.Min(MostPlacesInAll / Math.Max(ties.Length + chords.Length, 1), MostPlacesInLoop);
        foreach (var tie in ties)
        {
            var close = new SetOpen(feeder.Branches[tie].Name, IsOpen: false);
            var isFound = own.Found.Contains(close with { IsOpen = true });
            yield return new(own.With(close), OfSwitch);
            foreach (var (branch, isLikely) in Openings(model, tie, places, isFound))
            {
                yield return new(own.With(close, new SetOpen(feeder.Branches[branch].Name, IsOpen: true)),
                    !isLikely ? OfPlainLine : isFound ? OfSecondMove : OfSwitch + 1);
            }
        }

        foreach (var chord in chords)
        {
            var isFound = model.Tree.LoopOf(chord).Append(chord)
                .Any(branch => own.Found.Contains(new SetOpen(feeder.Branches[branch].Name, IsOpen: false)));
            foreach (var (branch, isLikely) in Openings(model, chord, places, false).Append((chord, isFound || IsSwitch(feeder, chord))))
            {
                yield return new(own.With(new SetOpen(feeder.Branches[branch].Name, IsOpen: true)),
                    !isLikely ? OfPlainLine : isFound ? OfSwitch - 2 : OfSwitch + 1);
            }
        }
    }

    private static bool IsSwitch(Feeder feeder, int branch) => feeder.Branches[branch].Kind == BranchKind.Switch;

    /// <summary>
    /// Where the loop that a branch closes may be open: at its switches, at what was found closed, and at some of its lines, of which
    /// one stands for all between two loads. Lines are unlikely places where there are switches.
    /// </summary>
    private static IEnumerable<(int Branch, bool IsLikely)> Openings(SwitchedNetwork model, int closing, int places, bool withNeighbours)
    {
        var (feeder, tree) = (model.Feeder, model.Tree);
        int[] loop = [.. tree.LoopOf(closing).Where(branch => feeder.Branches[branch].Kind is BranchKind.Line or BranchKind.Switch)];
        bool IsFoundClosed(int branch) => model.Configuration.Found.Contains(new SetOpen(feeder.Branches[branch].Name, IsOpen: false));
        var hasSwitches = loop.Any(branch => IsSwitch(feeder, branch) && !IsFoundClosed(branch));
        int[] preferred = [.. loop.Where(branch => IsSwitch(feeder, branch) || IsFoundClosed(branch))];
        int[] lines = [.. loop.Except(preferred).ExceptBy(preferred.Select(tree.LoadsBehind), tree.LoadsBehind)];
        var count = Math.Min(lines.Length, hasSwitches ? Math.Min(places, PlacesBesideSwitches) : places);
        var chosen = Enumerable.Range(0, count).Select(place => lines[((2 * place) + 1) * lines.Length / (2 * count)]);
        if (withNeighbours)
        {
            chosen = chosen.Concat(lines.Take(NeighbouringPlaces)).Concat(lines.TakeLast(NeighbouringPlaces));
        }

        return preferred.Select(branch => (branch, true)).Concat(chosen.Select(branch => (branch, !hasSwitches)));
    }
}
