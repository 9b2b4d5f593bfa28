namespace Mslp.Server.Rows;

/// <param name="Name">A meter, a load or a metering point.</param>
/// <param name="Column">The column's name in a table, such as <c>v1</c>.</param>
internal readonly record struct SeriesKey(string Name, string Column);

/// <summary>One value in the project's units, as it was sent: not yet averaged to a step.</summary>
/// <param name="Time">The start of its interval, in Unix milliseconds.</param>
/// <param name="Seconds">The length of its interval; 0 when its table did not say.</param>
internal readonly record struct Cell(long Time, int Seconds, double Value);

/// <summary>One column of one meter or load.</summary>
/// <param name="Cells">In order of time, with no time twice. There is at least one.</param>
internal sealed record Series(Cell[] Cells)
{
    public Instant First => Instant.FromUnixTimeMilliseconds(Cells[0].Time);

    public Instant Last => Instant.FromUnixTimeMilliseconds(Cells[^1].Time);

    /// <summary>The values from one time up to another, or null when there are none.</summary>
    public Series? Between(long from, long to)
    {
        var (first, end) = (IndexOf(from), IndexOf(to));
        return first >= end ? null : end - first == Cells.Length ? this : new Series(Cells[first..end]);
    }

    /// <summary>Lays newer values over these.</summary>
    /// <returns>The result, and the earliest time whose value is new or different; null when all were repeats.</returns>
    public (Series Merged, Instant? ChangedFrom) Under(Series newer)
    {
        var merged = new List<Cell>(Cells.Length + newer.Cells.Length);
        var mine = 0;
        long? changed = null;
        foreach (var cell in newer.Cells)
        {
            while (mine < Cells.Length && Cells[mine].Time < cell.Time)
            {
                merged.Add(Cells[mine++]);
            }

            var isRepeat = mine < Cells.Length && Cells[mine].Time == cell.Time && Cells[mine++] == cell;
            changed ??= isRepeat ? null : cell.Time;
            merged.Add(cell);
        }

        return changed is { } time
            ? (new Series([.. merged, .. Cells.AsSpan(mine)]), Instant.FromUnixTimeMilliseconds(time))
            : (this, null);
    }

    /// <summary>The index of the first value at or after a time.</summary>
    private int IndexOf(long time) => Cells.AsSpan().BinarySearch(new ByTime(time)) is var found && found < 0 ? ~found : found;

    private readonly record struct ByTime(long Time) : IComparable<Cell>
    {
        public int CompareTo(Cell other) => Time.CompareTo(other.Time);
    }
}
