using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Models;
using Mslp.Plugins.Topology.Supply;

namespace Mslp.Plugins.Topology.States;

/// <summary>What has no supply, and what may have none. A voltage is 0 only if it is so wherever the break may lie.</summary>
internal static class OutageState
{
    // Probabilities: from which an outage is sure, with a reading of zero and without.
    private const double Sure = 0.9;
    private const double SureInSilence = 0.995;

    // Probabilities of a place: below which the buses just under it may be called dead, and below which they may be called live.
    private const double Unlikely = 2e-4;
    private const double RuledOut = 2e-5;

    // From this probability on, an outage that only silence shows widens the bands.
    private const double PossibleInSilence = 0.02;

    public static void AddOutages(this StateBuilder state)
    {
        foreach (var interruption in state.Tracker.Supply.Interruptions)
        {
            AddOutage(state, interruption);
        }
    }

    private static void AddOutage(StateBuilder state, Interruption interruption)
    {
        if (!interruption.IsCredible)
        {
            AddUnplacedOutage(state, interruption);
            AddUnlikelyOutage(state, interruption);
            return;
        }

        var isLikely = interruption.IsLikely;
        List<Stretch> From(double least) =>
        [
            .. interruption.Candidates.Where(each => each.Probability >= least || each.Stretch == interruption.Likeliest)
                .Select(each => each.Stretch),
        ];
        var (likely, stretches) = (From(Unlikely), From(isLikely ? RuledOut : 10 * Unlikely));
        var (lostIn, mayBeLost) = (new int[3 * state.Model.Feeder.Buses.Length], new bool[3 * state.Model.Feeder.Buses.Length]);
        likely.ForEach(stretch => Array.ForEach(stretch.Cuts[0].Voltages, voltage => lostIn[voltage]++));
        stretches.ForEach(stretch => Array.ForEach(stretch.Cuts[^1].Voltages, voltage => mayBeLost[voltage] = true));
        var isSure = interruption.Probability >= (interruption.HasZero ? Sure : SureInSilence)
            && !interruption.Channels.Any(state.Row.IsPartial);
        for (var voltage = 0; voltage < lostIn.Length; voltage++)
        {
            if (mayBeLost[voltage] && !(isSure && lostIn[voltage] == likely.Count))
            {
                state.Widen(voltage, double.PositiveInfinity);
            }
        }

        if (isLikely)
        {
            var cut = interruption.Likeliest!.Middle;
            state.Changes.AddRange(cut.Changes);
            state.Unsupplied.AddRange(cut.IsAtSource ? cut.Voltages : []);
            ImmutableArray<string> places =
                [.. stretches.SelectMany(stretch => stretch.Cuts).Reverse().Select(each => each.Element).Distinct()];
            state.Events.Add(new GridEvent(GridEventKind.Outage, cut.Element, "open", interruption.Probability)
            {
                Phases = cut.Phases,
                Since = state.Day.Steps.TimeOf(interruption.Since),
                Stretch = places.Length > 1 ? places : [],
            });
        }
    }

    /// <summary>The voltages are given as live, with the variance that the small chance of their being zero adds.</summary>
    private static void AddUnlikelyOutage(StateBuilder state, Interruption interruption)
    {
        foreach (var candidate in interruption.HasZero || interruption.Probability >= PossibleInSilence ? interruption.Candidates : [])
        {
            foreach (var voltage in candidate.Stretch.Cuts[^1].Voltages)
            {
                var nominal = state.Model.Feeder.Buses[voltage / 3].NominalVolts;
                state.Widen(voltage, interruption.Probability * candidate.Probability * nominal * nominal);
            }
        }
    }

    /// <summary>
    /// Several meters read zero, but no one cut explains it, as in a mesh. They are believed, and all between them and the live
    /// ones is unknown.
    /// </summary>
    private static void AddUnplacedOutage(StateBuilder state, Interruption interruption)
    {
        if (interruption.Candidates.Length > 0 || interruption.WasPlaced || interruption.LogOddsOfFault > -3)
        {
            return;
        }

        int[] dead = [.. interruption.Channels.Where(channel => state.Row.Presences[channel] == Presence.Dead)];
        int[] buses = [.. dead.Select(state.Day.Observed.BusOf).Distinct()];
        var phases = string.Concat(dead.Select(channel => state.Day.Observed[channel].Phase).Distinct().Order());
        if (buses.Length > 0)
        {
            state.Unsupplied.AddRange(
                dead.Select(channel => (3 * state.Day.Observed.BusOf(channel)) + state.Day.Observed[channel].Phase - 1));
            var between = Reach(state.Model, buses, state.LiveBuses.ToHashSet());
            state.WidenBuses(dead.Any(state.Row.IsPartial) ? between : between.Except(buses), _ => double.PositiveInfinity, phases);
            var probability = 1 / (1 + Math.Exp(interruption.LogOddsOfFault));
            state.Events.Add(new GridEvent(GridEventKind.Outage, $"bus.{state.Model.Feeder.Buses[buses[0]].Name}", "open", probability)
            {
                Phases = phases,
                Since = state.Day.Steps.TimeOf(interruption.Since),
            });
        }
    }

    /// <summary>The buses that can be reached from some others without passing a live one, or one that feeds a live one.</summary>
    private static HashSet<int> Reach(NetworkModel model, int[] starts, HashSet<int> live)
    {
        var (reached, waiting) = (new HashSet<int>(starts), new Stack<int>(starts));
        while (waiting.TryPop(out var bus))
        {
            foreach (var (next, _) in model.Graph.LinksOf(bus))
            {
                var isFed = live.Contains(next) || live.Any(other => model.Tree.IsBelow(other, next) && model.Tree.IsOnlyWayTo(next));
                if (!isFed && reached.Add(next))
                {
                    waiting.Push(next);
                }
            }
        }

        return reached;
    }
}
