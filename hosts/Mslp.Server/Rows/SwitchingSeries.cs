using System.Globalization;
using Mslp.Cases;
using Mslp.Estimation;

namespace Mslp.Server.Rows;

/// <summary>
/// Rows of switching as series, so that they are merged and stored as all others are. An element's column <c>tap</c> holds its ratio.
/// Its column <c>open</c>, or one such as <c>open 2</c> for some phases, holds 1 for open and 0 for closed.
/// </summary>
internal static class SwitchingSeries
{
    private const string Tap = "tap";
    private const string Open = "open";
    private const string Closed = "closed";

    public static RowSet Of(IEnumerable<SwitchingRow> rows) => new(
        TableKind.Switching,
        rows.OrderBy(row => row.Time).Select(ValueOf).GroupBy(value => value.Key, value => value.Cell)
            .ToDictionary(cells => cells.Key, cells => new Series([.. cells.DistinctBy(cell => cell.Time)])));

    /// <summary>In the order of time, and then of element and column, whatever order they came in.</summary>
    public static IEnumerable<SwitchingRow> RowsOf(RowSet rows) =>
        rows.Series.SelectMany(pair => pair.Value.Cells.Select(cell => (pair.Key, Cell: cell)))
            .OrderBy(value => value.Cell.Time)
            .ThenBy(value => value.Key.Name, StringComparer.Ordinal).ThenBy(value => value.Key.Column, StringComparer.Ordinal)
            .Select(value => new SwitchingRow(
                Instant.FromUnixTimeMilliseconds(value.Cell.Time), value.Key.Name, StateOf(value.Key.Column, value.Cell.Value)));

    private static string StateOf(string column, double value) =>
        column == Tap ? value.ToString("R", CultureInfo.InvariantCulture) : value == 0 ? Closed + column[Open.Length..] : column;

    private static (SeriesKey Key, Cell Cell) ValueOf(SwitchingRow row)
    {
        var (column, value) = row.State.StartsWith(Open, StringComparison.Ordinal) ? (row.State, 1)
            : row.State.StartsWith(Closed, StringComparison.Ordinal) ? (Open + row.State[Closed.Length..], 0)
            : (Tap, double.Parse(row.State, CultureInfo.InvariantCulture));
        return (new SeriesKey(row.Element, column), new Cell(row.Time.ToUnixTimeMilliseconds(), 0, value));
    }
}
