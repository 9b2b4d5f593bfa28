using NodaTime;

namespace Mslp.Reporting.Sections;

/// <summary>Reads rows that may be absent, as those of a failed step or of a time without readings are.</summary>
internal static class AbsentValues
{
    public static ReadOnlySpan<double> RowAt(this TimeTable table, Instant time) =>
        table.RowOf(time) is var row && row >= 0 && row < table.Rows ? table.Row(row) : [];

    public static double ValueAt(this ReadOnlySpan<double> row, int column) => row.IsEmpty ? double.NaN : row[column];
}
