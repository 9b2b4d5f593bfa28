using NodaTime;

namespace Mslp;

/// <summary>Past consumption by the hour, with a column for each of <see cref="Feeder.Loads"/>.</summary>
/// <param name="Kw">Mean active power.</param>
/// <param name="Kvar">Mean reactive power, on the same rows and known wherever the active power is.</param>
public sealed record History(TimeTable Kw, TimeTable Kvar)
{
    /// <summary>The smart meters that log their volts, and those that belong to no load of the network.</summary>
    public ImmutableArray<Customer> Customers { get; init; } = [];

    /// <summary>The known hours of one load, oldest first.</summary>
    public IEnumerable<PastHour> Of(int load)
    {
        for (var row = 0; row < Kw.Rows; row++)
        {
            if (!double.IsNaN(Kw[row, load]))
            {
                yield return new PastHour(Kw.TimeOf(row), Kw[row, load], Kvar[row, load]);
            }
        }
    }
}

/// <summary>One smart meter's own past. Its tables are hourly, on the same rows as each other.</summary>
/// <param name="Name">Its metering point, or its load.</param>
/// <param name="Load">Index into <see cref="Feeder.Loads"/>; null for a customer that the network lacks.</param>
/// <param name="Power">Two columns: mean kW and mean kvar.</param>
/// <param name="Volts">Mean volts to neutral: no column, one, or three in the meter's own order of phases.</param>
public sealed record Customer(string Name, int? Load, TimeTable Power, TimeTable Volts)
{
    /// <summary>The network's phase for each column of <see cref="Volts"/>, once an audit has learned it; empty until then.</summary>
    public ImmutableArray<int> Phases { get; init; } = [];
}

/// <summary>One hour of one load's history.</summary>
/// <param name="Time">The start of the hour.</param>
/// <param name="Kw">Mean active power.</param>
/// <param name="Kvar">Mean reactive power.</param>
public readonly record struct PastHour(Instant Time, double Kw, double Kvar);
