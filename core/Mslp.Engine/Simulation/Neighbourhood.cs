using NodaTime;

namespace Mslp.Engine.Simulation;

/// <summary>The true state of a feeder, step after step: what its loads draw, and how its sources wander.</summary>
internal sealed class Neighbourhood
{
    private readonly Feeder feeder;
    private readonly Weather weather;
    private readonly SimulatedLoad?[] loads;
    private readonly Dice grid;
    private readonly double[] usualPerUnit;
    private readonly double[] wander = new double[4];

    public Neighbourhood(Feeder feeder, SimulationOptions options)
    {
        (this.feeder, weather, grid) = (feeder, new Weather(options.Seed), new Dice(options.Seed, Chance.Source));
        loads = [.. feeder.Loads.Select((load, index) => feeder.PhasesOf(index).Count is var phases and > 0
            ? new SimulatedLoad(load, phases, new Dice(options.Seed, Chance.Loads, index), options.SolarShare)
            : null)];
        usualPerUnit = [0.004 * grid.Normal(), 0.002 * grid.Normal(), 0.002 * grid.Normal()];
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

        var perUnit = NextSourceOffsets(now);
        foreach (var (index, source) in feeder.Sources.Index())
        {
            for (var offset = 0; offset < perUnit.Length; offset++)
            {
                state[feeder.State.SourceVolts(index, offset)] = perUnit[offset] * source.Volts[0].Magnitude;
            }
        }

        return state;
    }

    /// <summary>The grid above sags when homes are busy, drifts over hours, jitters, and is a little unbalanced.</summary>
    private double[] NextSourceOffsets(Conditions now)
    {
        (wander[0], wander[1]) = (grid.Wander(wander[0], 60), grid.Wander(wander[1], 3));
        (wander[2], wander[3]) = (grid.Wander(wander[2], 20), grid.Wander(wander[3], 20));
        var magnitude = (0.006 * wander[0]) + (0.002 * wander[1]) - (0.008 * (Household.TypicalKw(now) - 1));
        return [usualPerUnit[0] + magnitude, usualPerUnit[1] + (0.001 * wander[2]), usualPerUnit[2] + (0.001 * wander[3])];
    }
}
