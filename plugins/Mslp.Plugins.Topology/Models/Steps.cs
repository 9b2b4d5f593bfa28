using NodaTime;

namespace Mslp.Plugins.Topology.Models;

/// <summary>
/// A day's steps. They count from its first; one of the past is negative, and is expected to be like that time of this day.
/// </summary>
internal sealed class Steps(Instant first, Duration length, int count, int mostPeriods)
{
    private readonly double perDay = Duration.FromDays(1) / length;

    /// <summary>Equal parts of the day, each with one linearisation.</summary>
    public int Periods { get; } = Math.Min(mostPeriods, count);

    public double Hours { get; } = length.TotalHours;

    /// <summary>How much one row counts: rows less than a quarter of an hour apart say little that is new.</summary>
    public double RowWeight { get; } = Math.Min(4 * length.TotalHours, 1);

    public int FirstOf(TimeTable table) => -table.RowOf(first);

    public Instant TimeOf(int step) => first.PlusTicks(length.BclCompatibleTicks * step);

    public int WithinDay(int step) => Math.Clamp(step >= 0 ? step : (int)(step - (Math.Floor(step / perDay) * perDay)), 0, count - 1);

    public int PeriodAt(int step) => WithinDay(step) * Periods / count;

    public int MiddleOf(int period) => ((2 * period) + 1) * count / (2 * Periods);
}
