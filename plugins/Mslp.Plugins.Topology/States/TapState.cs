using System.Globalization;

namespace Mslp.Plugins.Topology.States;

/// <summary>The taps that are not as recorded, and what is unsure of them.</summary>
internal static class TapState
{
    // The standard deviation, as a share, of the voltage above a control where no meter sees it.
    private const double AboveControl = 0.025;

    // The chance that a control which no meter sees at work is not in use.
    private const double ControlIsOff = 0.15;

    public static void AddTaps(this StateBuilder state)
    {
        var (model, taps, day) = (state.Model, state.Tracker.Taps, state.Day);
        foreach (var (index, tap) in day.Taps.Index())
        {
            var (spread, probability) = taps.Doubts[index];
            var isMoved = taps.Found[index] != taps.Recorded[index];
            var ends = model.Feeder.Branches[tap.Branch].Terminals.Select(end => end.Bus).ToList();
            if ((isMoved || tap.IsControlled) && ends.FindIndex(bus => ends.Contains(model.Graph.ParentBus[bus])) is >= 0 and var lower)
            {
                var (top, buses, phases) = (ends[lower], model.Feeder.Buses, state.PhasesOf(tap.Branch));
                var (above, below) =
                    (state.LiveBuses.Any(bus => !model.Tree.IsBelow(bus, top)), state.LiveBuses.Any(bus => model.Tree.IsBelow(bus, top)));
                if (below && !above)
                {
                    // A wrong tap is then taken for the source's voltage, so only the buses above are wrong.
                    state.WidenBuses(model.Tree.Order.Except(model.Tree.Below(top)), bus => AboveControl * buses[bus].NominalVolts, phases);
                    probability *= Math.Min(tap.Step / (Math.Sqrt(Math.Tau) * AboveControl), 1);
                }
                else
                {
                    var ifOff = below ? 0 : ControlIsOff * Math.Pow(Math.Log(taps.Found[index] / taps.Recorded[index]), 2);
                    state.WidenBuses(model.Tree.Below(top), bus => Math.Sqrt((spread * spread) + ifOff) * buses[bus].NominalVolts, phases);
                    probability *= below ? 1 : 1 - ControlIsOff;
                }
            }

            if (isMoved)
            {
                var change = tap.Change(taps.Found[index], day.Written, state.Tracker.Told);
                var ratio = change.Tap.ToString("0.#####", CultureInfo.InvariantCulture);
                state.Changes.Add(change);
                state.Events.Add(new GridEvent(GridEventKind.Tap, tap.Element, ratio, probability)
                {
                    Phases = state.PhasesOf(tap.Branch),
                    Since = day.Steps.TimeOf(taps.Since[index]),
                });
            }
        }
    }
}
