using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Models;
using NodaTime;

namespace Mslp.Plugins.Topology.States;

/// <summary>The buses that are surely behind a broken neutral get its shift, and those that may be are unknown.</summary>
internal static class NeutralState
{
    // The share of the shift by which a bus may differ from the meter, with a neutral in the model and without.
    private const double ShiftError = 0.04;
    private const double ShiftErrorWithoutNeutral = 0.1;

    // Of a shift that one phase alone shows: the changes that make it a break, and the least spread as a share of the nominal voltage.
    private const int ChangesOfBreak = 3;
    private const double LeastLoneSpread = 0.03;

    public static void AddBrokenNeutrals(this StateBuilder state)
    {
        var model = state.Model;
        var breaks = state.Rivals.SelectMany(
            rival => rival.Hypothesis.Disturbances.OfType<BrokenNeutral>(), (rival, each) => (each, rival.Probability))
            .GroupBy(each => each.each, each => each.Probability);
        foreach (var (broken, probability) in breaks.Select(each => (each.Key, Math.Min(each.Sum(), 1))))
        {
            var isLeading = state.Tracker.Leader.Disturbances.Contains(broken);
            var inside = state.LiveBuses.Where(bus => model.Tree.IsBelow(bus, broken.Bus)).Distinct().ToList();
            if (inside.Count == 0 || !(isLeading || probability >= StateBuilder.Unknown))
            {
                continue;
            }

            var path = PathAbove(state, inside) is { Count: > 0 } found ? found : [broken.Bus];
            var sure = isLeading ? Behind(model, path[0]) : [];
            state.WidenBuses(Behind(model, path[^1]).Except(sure), _ => double.PositiveInfinity);
            if (isLeading)
            {
                var shift = broken.Fit(state.Tracker.Test).Shift;
                var error = model.Feeder.FindNode(broken.Bus, 4) is null ? ShiftErrorWithoutNeutral : ShiftError;
                state.WidenBuses(sure, bus => (inside.Contains(bus) ? 0.002 : error) * shift.Magnitude);
                state.NeutralShifts.Add(new NeutralShift(sure, shift));
                AddEvent(state, path, probability, state.SinceOf(broken));
            }
        }
    }

    /// <summary>Such a shift cannot be worked out, so all that may be behind it is unsure, and unknown once it has kept changing.</summary>
    public static void AddLoneShifts(this StateBuilder state)
    {
        var (model, observed) = (state.Model, state.Day.Observed);
        List<LoneShift> shifts = [.. state.Tracker.Shifts.Recent(state.Row.Step).OrderByDescending(shift => shift.Changes)];
        var (shifted, done) = (shifts.ConvertAll(shift => observed.BusOf(shift.Channel)), new HashSet<int>());
        foreach (var (shift, bus) in shifts.Zip(shifted))
        {
            if (PathAbove(state, [bus], shifted) is not [.., var top] path || !done.Add(top))
            {
                continue;
            }

            var isBreak = shift.Changes >= ChangesOfBreak && shift.Share != 0;
            var spread = Math.Max(Math.Abs(shift.Share), LeastLoneSpread) * observed.NominalVolts[shift.Channel];
            state.WidenBuses(Behind(model, top), _ => isBreak ? double.PositiveInfinity : spread);
            if (isBreak)
            {
                AddEvent(state, path, 1 - (1.0 / shift.Changes), state.Day.Steps.TimeOf(shift.Since));
            }
        }
    }

    /// <summary>The buses just behind each place of a break, from the lowest: above all meters that show it, and below any other.</summary>
    /// <param name="undecided">The buses of meters that may be on either side.</param>
    private static List<int> PathAbove(StateBuilder state, List<int> inside, List<int>? undecided = null)
    {
        var (model, outside, path) = (state.Model, state.LiveBuses.Except(inside).Except(undecided ?? []).ToList(), new List<int>());
        bool MayBeBehind(int bus) => model.Tree.IsFedByLine(bus) && !outside.Exists(other => model.Tree.IsBelow(other, bus));
        for (var bus = inside[0]; MayBeBehind(bus); bus = model.Graph.ParentBus[bus])
        {
            path.AddRange(inside.TrueForAll(other => model.Tree.IsBelow(other, bus)) ? [bus] : []);
        }

        return path;
    }

    private static void AddEvent(StateBuilder state, List<int> path, double probability, Instant? since)
    {
        ImmutableArray<string> places =
            [.. path.Select(bus => state.Model.Feeder.Branches[state.Model.Graph.ParentBranch[bus]].Name).Reverse()];
        state.Events.Add(new GridEvent(GridEventKind.Neutral, places[(places.Length - 1) / 2], "open", probability)
        {
            Phases = "n",
            Since = since,
            Stretch = places.Length > 1 ? places : [],
        });
    }

    private static ImmutableArray<int> Behind(NetworkModel model, int top) =>
        model.Tree.Below(top).RemoveAll(bus => model.Graph.HeadOf(bus) != model.Graph.HeadOf(top));
}
