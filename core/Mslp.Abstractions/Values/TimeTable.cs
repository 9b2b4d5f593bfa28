using NodaTime;

namespace Mslp;

/// <summary>Series on one even grid of time. A row's time is the start of its interval, and NaN is a missing value.</summary>
public sealed class TimeTable
{
    private readonly double[] values;
    private readonly int firstRow;

    /// <summary>Takes over an array of rows, which the caller must not change afterwards.</summary>
    public TimeTable(Instant start, Duration step, int rows, int columns, double[] values)
        : this(start, step, rows, columns, values, 0)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(step, Duration.Zero);
        ArgumentOutOfRangeException.ThrowIfLessThan(values.LongLength, (long)rows * columns);
    }

    private TimeTable(Instant start, Duration step, int rows, int columns, double[] values, int firstRow) =>
        (Start, Step, Rows, Columns, this.values, this.firstRow) = (start, step, rows, columns, values, firstRow);

    /// <summary>The time of the first row.</summary>
    public Instant Start { get; }

    /// <summary>The length of each row's interval.</summary>
    public Duration Step { get; }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of series.</summary>
    public int Columns { get; }

    /// <summary>One value, or NaN.</summary>
    public double this[int row, int column] => Row(row)[column];

    /// <summary>All series at one time.</summary>
    public ReadOnlySpan<double> Row(int row)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows, nameof(row));
        return values.AsSpan((firstRow + row) * Columns, Columns);
    }

    /// <summary>The start of a row's interval.</summary>
    public Instant TimeOf(int row) => Start.PlusTicks(Step.BclCompatibleTicks * row);

    /// <summary>The row whose interval holds a time. It lies outside the table when the time does.</summary>
    public int RowOf(Instant time)
    {
        var (row, rest) = Math.DivRem(time.ToUnixTimeTicks() - Start.ToUnixTimeTicks(), Step.BclCompatibleTicks);
        return (int)Math.Clamp(rest < 0 ? row - 1 : row, int.MinValue / 2, int.MaxValue / 2);
    }

    /// <summary>The rows whose intervals lie wholly between two times. Nothing is copied.</summary>
    public TimeTable Between(Instant from, Instant to)
    {
        var first = Math.Clamp(RowOf(from.PlusTicks(-1)) + 1, 0, Rows);
        var end = Math.Clamp(RowOf(to), first, Rows);
        return new TimeTable(TimeOf(first), Step, end - first, Columns, values, firstRow + first);
    }
}
