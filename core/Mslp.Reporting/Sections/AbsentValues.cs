namespace Mslp.Reporting.Sections;

/// <summary>Reads rows that may be empty, as those of a failed step or of a time without readings are.</summary>
internal static class AbsentValues
{
    public static double ValueAt(this ReadOnlySpan<double> row, int column) => row.IsEmpty ? double.NaN : row[column];
}
