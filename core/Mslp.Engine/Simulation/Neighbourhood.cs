using NodaTime;

namespace Mslp.Engine.Simulation;

/// <summary>The true state of a feeder, step after step: what its loads draw, and how its sources wander.</summary>
internal sealed class Neighbourhood
{
    private readonly Feeder feeder;
    private readonly Weather weather;
    private readonly SimulatedLoad?[] loads;
    private readonly UpperGrid[] grids;

    public Neighbourhood(Feeder feeder, SimulationOptions options)
    {
        (this.feeder, weather) = (feeder, new Weather(options.Seed));
        loads = [.. feeder.Loads.Select((load, index) => feeder.PhasesOf(index).Count is var phases and > 0
            ? new SimulatedLoad(load, phases, new Dice(options.Seed, Chance.Loads, index), options.SolarShare)
            : null)];
        var apart = feeder.Sources.Length > 1 && Town.FeedersOf(feeder) is [_, ..] areas && areas.All(area => area.Supplies.Length == 1);
        grids =
            [.. Enumerable.Range(0, apart ? feeder.Sources.Length : 1).Select(at => new UpperGrid(new(options.Seed, Chance.Source, at)))];
    }

    /// <summary>The weather of the latest step.</summary>
    public Conditions Now { get; private set; }

    /// <summary>Call it for each step in turn.</summary>
    public double[] Next(Instant time)
    {
        var (now, state) = (weather.Next(time), new double[feeder.State.Count]);
        Now = now;
        for (var load = 0; load < loads.Length; load++)
        {
            var (first, count) = feeder.PhasesOf(load);
            loads[load]?.Next(now, state.AsSpan(first, count), state.AsSpan(feeder.State.Kvar(first), count));
        }

        double[][] offsets = [.. grids.Select(grid => grid.Next(now))];
        foreach (var (index, source) in feeder.Sources.Index())
        {
            foreach (var (offset, perUnit) in offsets[index % offsets.Length].Index())
            {
                state[feeder.State.SourceVolts(index, offset)] = perUnit * source.Volts[0].Magnitude;
            }
        }

        return state;
    }

    /// <summary>The grid above sags when homes are busy, drifts over hours, jitters, and is a little unbalanced.</summary>
    private sealed class UpperGrid(Dice dice)
    {
        private readonly double[] usual = [0.004 * dice.Normal(), 0.002 * dice.Normal(), 0.002 * dice.Normal()];
        private readonly double[] wander = new double[4];

        /// <summary>A source's three offsets, per unit.</summary>
        public double[] Next(Conditions now)
        {
            (wander[0], wander[1]) = (dice.Wander(wander[0], 60), dice.Wander(wander[1], 3));
            (wander[2], wander[3]) = (dice.Wander(wander[2], 20), dice.Wander(wander[3], 20));
            var magnitude = (0.006 * wander[0]) + (0.002 * wander[1]) - (0.008 * (Household.TypicalKw(now) - 1));
            return [usual[0] + magnitude, usual[1] + (0.001 * wander[2]), usual[2] + (0.001 * wander[3])];
        }
    }
}
