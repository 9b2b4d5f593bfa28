using NodaTime;

namespace Mslp;

/// <summary>The <c>input</c> contract: what each load is expected to draw.</summary>
public interface IInputPreparation : IPlugin
{
    /// <summary>Forecasts every load at every one of <see cref="Day.Times"/>.</summary>
    Forecast Prepare(Day day);
}

/// <summary>The expected demand through one day.</summary>
/// <param name="Steps">One for each of <see cref="Day.Times"/>. Neighbours that are equal share the work of estimating.</param>
public sealed record Forecast(ImmutableArray<Demand> Steps)
{
    /// <summary>Builds a forecast from a function of a load's index and a step's time.</summary>
    public static Forecast For(Day day, Func<int, Instant, LoadPower> power) =>
        new([.. day.Times.Select(time => new Demand([.. Enumerable.Range(0, day.Feeder.Loads.Length).Select(load => power(load, time))]))]);
}

/// <summary>The expected demand at one step.</summary>
/// <param name="Loads">One for each of <see cref="Feeder.Loads"/>.</param>
public sealed record Demand(ImmutableArray<LoadPower> Loads)
{
    /// <summary>
    /// Causes that move many loads together, such as sunshine. Each gives every load's change in kW for one standard deviation
    /// of the cause, on top of the loads' own spreads.
    /// </summary>
    public ImmutableArray<ImmutableArray<double>> SharedKw { get; init; } = [];
}

/// <summary>The expected power of one load, over all its phases. Consumption is positive.</summary>
/// <param name="Kw">Active power.</param>
/// <param name="Kvar">Reactive power.</param>
public readonly record struct LoadPower(double Kw, double Kvar)
{
    /// <summary>The standard deviation of the active power; when null, the engine takes it from the history.</summary>
    public double? SpreadKw { get; init; }

    /// <summary>The standard deviation of the reactive power; when null, the engine takes it from the history.</summary>
    public double? SpreadKvar { get; init; }
}
