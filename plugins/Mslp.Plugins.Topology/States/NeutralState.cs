using Mslp.Plugins.Topology.Hypotheses;

namespace Mslp.Plugins.Topology.States;

/// <summary>The buses that are surely behind a broken neutral get its shift, and those that may be are unknown.</summary>
internal static class NeutralState
{
    // The share of the shift by which a bus may differ from the meter, with a neutral in the model and without.
    private const double ShiftError = 0.04;
    private const double ShiftErrorWithoutNeutral = 0.1;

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

            // The break lies above all the meters that show it, and below any that does not.
            var outside = state.LiveBuses.Except(inside).ToList();
            List<int> path = [];
            bool MayBeBehind(int bus) => model.Tree.IsFedByLine(bus) && !outside.Exists(other => model.Tree.IsBelow(other, bus));
            for (var bus = inside[0]; MayBeBehind(bus); bus = model.Graph.ParentBus[bus])
            {
                path.AddRange(inside.TrueForAll(other => model.Tree.IsBelow(other, bus)) ? [bus] : []);
            }

            path = path.Count == 0 ? [broken.Bus] : path;
            var sure = isLeading ? Behind(path[0]) : [];
            state.WidenBuses(Behind(path[^1]).Except(sure), _ => double.PositiveInfinity);
            if (isLeading)
            {
                var shift = broken.Fit(state.Tracker.Test).Shift;
                var error = model.Feeder.FindNode(broken.Bus, 4) is null ? ShiftErrorWithoutNeutral : ShiftError;
                state.WidenBuses(sure, bus => (inside.Contains(bus) ? 0.002 : error) * shift.Magnitude);
                state.NeutralShifts.Add(new NeutralShift(sure, shift));
                ImmutableArray<string> places =
                    [.. path.Select(bus => model.Feeder.Branches[model.Graph.ParentBranch[bus]].Name).Reverse()];
                state.Events.Add(new GridEvent(GridEventKind.Neutral, places[(places.Length - 1) / 2], "open", probability)
                {
                    Phases = "n",
                    Since = state.SinceOf(broken),
                    Stretch = places.Length > 1 ? places : [],
                });
            }
        }

        ImmutableArray<int> Behind(int top) => model.Tree.Below(top).RemoveAll(bus => model.Graph.HeadOf(bus) != model.Graph.HeadOf(top));
    }
}
