using NodaTime;

namespace Mslp.Estimation;

internal static class TimeTableRows
{
    /// <summary>The row that holds a time; empty when the table does not reach it.</summary>
    public static ReadOnlySpan<double> RowAt(this TimeTable table, Instant time) =>
        table.RowOf(time) is var row and >= 0 && row < table.Rows ? table.Row(row) : [];
}
