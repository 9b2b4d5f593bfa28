using Mslp.Estimation;
using Mslp.Results;

namespace Mslp.Server.Rows;

/// <summary>
/// One reading from a meter with a wild clock would have every step until then estimated, hide the present behind them, and move the
/// horizon past the true readings. History from the future would be learned from when its day comes. Switching may be planned.
/// </summary>
internal static class FutureRows
{
    public static void Refuse(RowSet rows, Instant latest)
    {
        if (rows.Kind != TableKind.Switching
            && rows.Series.FirstOrDefault(pair => pair.Value.Last > latest) is { Value: { } series, Key: var key })
        {
            throw new BadInputException(Cause(rows.Kind, key.Name, series.Last));
        }
    }

    public static string Cause(TableKind kind, string name, Instant time) =>
        $"{(kind == TableKind.Readings ? "meter" : "load")} \"{name}\" has a row for {CsvWriter.Format(time)}, which is in the future. "
        + "Check its clock and time zone, or raise --clock-tolerance.";
}
