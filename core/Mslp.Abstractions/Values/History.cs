using NodaTime;

namespace Mslp;

/// <summary>Past consumption by the hour, with a column for each of <see cref="Feeder.Loads"/>.</summary>
/// <param name="Kw">Mean active power.</param>
/// <param name="Kvar">Mean reactive power, on the same rows and known wherever the active power is.</param>
public sealed record History(TimeTable Kw, TimeTable Kvar)
{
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

/// <summary>One hour of one load's history.</summary>
/// <param name="Time">The start of the hour.</param>
/// <param name="Kw">Mean active power.</param>
/// <param name="Kvar">Mean reactive power.</param>
public readonly record struct PastHour(Instant Time, double Kw, double Kvar);
