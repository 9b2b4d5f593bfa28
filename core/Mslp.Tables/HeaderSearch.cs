using Mslp.Tables.Sources;

namespace Mslp.Tables;

/// <summary>A header, and the way to read the file in which it was found.</summary>
/// <param name="Line">The line on which it ends.</param>
internal sealed record FoundHeader(Func<RowSource> Open, string[] Cells, int Line, string Description);

/// <summary>Finds a file's delimiter or sheet, and its header below any title.</summary>
internal static class HeaderSearch
{
    /// <param name="isHeader">When no row passes it, the likeliest row is the header, so that the reader can say what it lacks.</param>
    public static FoundHeader Find(TableSource source, TableFormat settings, Func<string[], bool> isHeader)
    {
        var found = new List<FoundHeader>();
        var heads = new List<List<FoundHeader>>();
        FoundHeader? widest = null;
        InvalidDataException? refusal = null;
        foreach (var candidate in source.Candidates(settings))
        {
            using var rows = candidate();
            var (before, head) = (found.Count, new List<FoundHeader>());
            heads.Add(head);
            try
            {
                while (found.Count == before && rows.Line <= TableLimits.RowsAboveHeader && rows.Read())
                {
                    var cells = Enumerable.Range(0, rows.Count).Select(column => Table.Clean(rows.Cell(column)).ToString()).ToArray();
                    var row = new FoundHeader(candidate, cells, rows.Line, rows.Description);
                    head.AddRange(head.Count < StackedHeader.RowsSearched ? [row] : []);
                    if (isHeader(cells))
                    {
                        found.Add(row);
                    }
                    else if (Words(cells) > Words(widest?.Cells ?? []) || (widest is null && cells.Any(cell => cell != "")))
                    {
                        widest = row;
                    }
                }
            }
            catch (InvalidDataException fault)
            {
                refusal ??= fault;
            }

            if (found.Count > 0 && rows.Delimiter != 0)
            {
                break;
            }
        }

        found = found.Count > 0 ? found
            : [.. heads.SelectMany(head => StackedHeader.Readings(head).Where(stacked => isHeader(stacked.Cells)).Take(1))];
        return found switch
        {
            [var only] => only,
            [var one, var other, ..] =>
                throw new InvalidDataException($"both {one.Description} and {other.Description} fit. Set the table's \"sheet\"."),
            _ => refusal is not null
                ? throw refusal : widest ?? throw new InvalidDataException("the file is empty. It needs at least a header."),
        };
    }

    private static int Words(string[] cells) => cells.Count(cell => cell != "" && char.IsLetter(cell[0]));
}
