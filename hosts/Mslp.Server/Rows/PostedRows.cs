using System.Globalization;
using System.Text.RegularExpressions;
using Mslp.Estimation;
using Mslp.Results;
using Mslp.Server.Feeders;
using Mslp.Server.Storage;

namespace Mslp.Server.Rows;

/// <summary>One series of a posted table, with the line of each value.</summary>
internal sealed record PostedSeries(SeriesKey Key, List<(Cell Cell, int Line)> Values);

/// <summary>A posted table as one case reads it, past its faults.</summary>
internal sealed record PostedTable(List<PostedSeries> Series, ImmutableArray<InputFault> Faults, ImmutableArray<InputFault> Warnings);

/// <summary>The good rows of a body, and what is wrong with the others.</summary>
internal sealed partial record PostedRows(RowSet Good, ImmutableArray<InputFault> Faults, ImmutableArray<InputFault> Warnings)
{
    /// <summary>Reads JSON, or a table in any form that a case's file may have.</summary>
    /// <param name="cases">Newest first. A row is good if any of them takes it, as a late row of a meter that has since gone is.</param>
    /// <param name="latest">Rows after this time are faults.</param>
    public static PostedRows Read(TableKind kind, byte[] body, IEnumerable<LiveCase> cases, Instant latest)
    {
        var (name, good) = (RowStore.NameOf(kind), RowSet.Empty(kind));
        JsonRows? json;
        try
        {
            json = JsonRows.Read(body, name);
        }
        catch (BadInputException failure)
        {
            return new(good, failure.Faults, []);
        }

        if (json is { Count: 0 })
        {
            return new(good, [.. json.Faults], []);
        }

        var table = json?.ToCsv() ?? body;
        var read = kind == TableKind.Switching ? ReadSwitching(table, cases.First(), latest) : ReadSeries(kind, table, cases, latest);
        return json is null
            ? read
            : new(read.Good, [.. json.Faults, .. read.Faults.Select(json.Locate)], [.. read.Warnings.Select(json.Locate)]);
    }

    private static PostedRows ReadSwitching(byte[] table, LiveCase live, Instant latest)
    {
        var read = live.ParseSwitching(table, RowStore.NameOf(TableKind.Switching));
        return read.Good.Series.Values.Max(series => (Instant?)series.Last) is { } last && last > latest
            ? read with { Warnings = read.Warnings.Add(new($"A row is for {CsvWriter.Format(last)}, and takes effect only then.")) }
            : read;
    }

    private static PostedRows ReadSeries(TableKind kind, byte[] table, IEnumerable<LiveCase> cases, Instant latest)
    {
        var (name, good) = (RowStore.NameOf(kind), RowSet.Empty(kind));
        var (faults, warnings, taken) = (new List<InputFault>(), new List<InputFault>(), new HashSet<int?>());
        foreach (var live in cases)
        {
            var read = live.Parse(kind, table, name);
            List<InputFault> own = [.. read.Faults, .. InFuture(kind, read.Series, latest)];
            var faulty = own.SelectMany(LinesOf).ToHashSet();
            good = Without(kind, read.Series, faulty, latest).Under(good);
            taken.UnionWith(own.Count + faults.Count == 0 ? [] : LinesOf(read.Series).Except(faulty).Cast<int?>());
            var known = faults.Select(fault => fault.Line).ToHashSet();
            faults.AddRange(own.Where(fault => !known.Contains(fault.Line)));
            faults.RemoveAll(fault => taken.Contains(fault.Line));
            warnings.AddRange(read.Warnings.Except(warnings).ToList());
            if (faults.Count == 0)
            {
                break;
            }
        }

        return new(good, [.. faults], [.. warnings]);
    }

    private static IEnumerable<InputFault> InFuture(TableKind kind, List<PostedSeries> all, Instant latest) =>
        all.SelectMany(series => series.Values.Where(value => value.Cell.Time > latest.ToUnixTimeMilliseconds())
                .Select(value => (series.Key.Name, value.Line, Time: Instant.FromUnixTimeMilliseconds(value.Cell.Time))))
            .DistinctBy(row => row.Line).OrderBy(row => row.Line)
            .Select(row => new InputFault(FutureRows.Cause(kind, row.Name, row.Time)) { File = RowStore.NameOf(kind), Line = row.Line });

    /// <summary>A row with a fault is left out whole, unless it holds several meters or loads side by side.</summary>
    private static RowSet Without(TableKind kind, List<PostedSeries> all, HashSet<int> faulty, Instant latest)
    {
        HashSet<int> dropped = faulty.Count == 0 ? [] :
        [
            .. from series in all
               from value in series.Values
               where faulty.Contains(value.Line)
               group series.Key.Name by value.Line into names
               where names.Distinct().Count() == 1
               select names.Key,
        ];
        var last = latest.ToUnixTimeMilliseconds();
        return new RowSet(kind, all
            .Select(series => (series.Key, Cells: series.Values.Where(IsKept).Select(value => value.Cell).ToArray()))
            .Where(series => series.Cells.Length > 0)
            .ToDictionary(series => series.Key, series => new Series(series.Cells)));

        bool IsKept((Cell Cell, int Line) value) => value.Cell.Time <= last && !dropped.Contains(value.Line);
    }

    private static IEnumerable<int> LinesOf(List<PostedSeries> all) => all.SelectMany(series => series.Values.Select(value => value.Line));

    /// <summary>A fault between two rows names the other, and neither can be believed.</summary>
    private static IEnumerable<int> LinesOf(InputFault fault) =>
        OtherLine().Matches(fault.Message).Select(match => int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture))
            .Concat(fault.Line is { } line ? [line] : []);

    [GeneratedRegex(@" at (?:readings|history):([0-9]{1,9})\b")]
    private static partial Regex OtherLine();
}
