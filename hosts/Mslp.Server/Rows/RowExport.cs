using System.Globalization;
using System.Text;
using Mslp.Estimation;
using Mslp.Results;
using Mslp.Server.Api;
using Mslp.Server.Feeders;
using Mslp.Server.Storage;

namespace Mslp.Server.Rows;

/// <summary>Writes stored rows as a table that a case can use.</summary>
internal sealed class RowExport(RowStore rows)
{
    public static string NameColumnOf(TableKind kind) => kind switch
    {
        TableKind.Readings => "meter",
        TableKind.History => "load",
        _ => "element",
    };

    public static string[] ColumnsOf(TableKind kind) => kind == TableKind.Readings
        ? "v1,v2,v3,v12,v23,v31,p1_kw,p2_kw,p3_kw,q1_kvar,q2_kvar,q3_kvar,p_kw,q_kvar,i1_a,i2_a,i3_a".Split(',')
        : kind == TableKind.History ? ["p_kw", "q_kvar", "v", "v1", "v2", "v3"] : ["state"];

    /// <param name="period">Leaves out what its estimates do not use.</param>
    /// <returns>The columns of values that it wrote.</returns>
    public Task<string[]> Write(
        Stream target, FeederRecord feeder, TableKind kind, (Instant From, Instant To) span, NetworkPeriod? period,
        CancellationToken cancel)
    {
        var days = rows.Days(feeder.Id, kind, span.From, span.To).Select(day => day.Between(span.From, span.To))
            .Select(day => period?.Own(day) ?? day);
        return kind == TableKind.Switching ? WriteSwitching(target, days, cancel) : WriteSeries(target, feeder, kind, days, cancel);
    }

    private static async Task<string[]> WriteSwitching(Stream target, IAsyncEnumerable<RowSet> days, CancellationToken cancel)
    {
        using var piece = new MemoryStream();
        var csv = new CsvWriter(piece, "time,element,state");
        await foreach (var row in days.SelectMany(SwitchingSeries.RowsOf))
        {
            csv.Time(row.Time).Text(row.Element).Text(row.State).EndRow();
        }

        csv.Flush();
        await EstimateRoutes.Drain(piece, target, cancel);
        return ColumnsOf(TableKind.Switching);
    }

    private static async Task<string[]> WriteSeries(
        Stream target, FeederRecord feeder, TableKind kind, IAsyncEnumerable<RowSet> days, CancellationToken cancel)
    {
        var (sent, hasEnds) = (feeder.Ledger.Meters.Values.SelectMany(meter => meter.Columns).ToHashSet(), false);
        sent = kind == TableKind.History ? ["p_kw", "q_kvar"] : sent.Count > 0 ? sent : [.. ColumnsOf(kind)];
        await foreach (var day in days.WithCancellation(cancel))
        {
            sent.UnionWith(day.Series.Keys.Select(key => key.Column));
            hasEnds |= day.Series.Values.Any(series => Array.Exists(series.Cells, cell => cell.Seconds > 0));
        }

        string[] columns = [.. ColumnsOf(kind).Where(sent.Contains).Union(sent.Order(StringComparer.Ordinal))];
        using var piece = new MemoryStream();
        var csv = new CsvWriter(piece, $"time,{NameColumnOf(kind)},{string.Join(',', columns)}{(hasEnds ? ",end" : "")}");
        await foreach (var day in days)
        {
            Write(csv, day, columns, hasEnds);
            await EstimateRoutes.Drain(piece, target, cancel);
        }

        csv.Flush();
        await EstimateRoutes.Drain(piece, target, cancel);
        return columns;
    }

    private static void Write(CsvWriter csv, RowSet day, string[] columns, bool hasEnds)
    {
        var rows = day.Series.SelectMany(pair => pair.Value.Cells.Select(cell => (pair.Key, Cell: cell)))
            .GroupBy(value => (value.Cell.Time, value.Key.Name, value.Cell.Seconds), value => (value.Key.Column, value.Cell.Value));
        foreach (var row in rows.OrderBy(row => row.Key.Time).ThenBy(row => row.Key.Name, StringComparer.Ordinal))
        {
            var time = Instant.FromUnixTimeMilliseconds(row.Key.Time);
            csv.Time(time).Text(row.Key.Name);
            foreach (var column in columns)
            {
                var text = row.Where(value => value.Column == column)
                    .Select(value => value.Value.ToString("R", CultureInfo.InvariantCulture));
                csv.Cell(Encoding.ASCII.GetBytes(text.FirstOrDefault("")));
            }

            (!hasEnds ? csv : row.Key.Seconds > 0 ? csv.Time(time + Duration.FromSeconds(row.Key.Seconds)) : csv.Empty()).EndRow();
        }
    }
}
