namespace Mslp.Tables;

/// <summary>A header on two lines, with names on one and measures on the other, as a pivot table has.</summary>
internal static class StackedHeader
{
    /// <summary>How many of a file's first rows are searched for one.</summary>
    public const int RowsSearched = 12;

    /// <summary>Each header that some neighbouring rows can be joined to.</summary>
    public static IEnumerable<FoundHeader> Readings(List<FoundHeader> rows)
    {
        for (var lower = 1; lower < rows.Count; lower++)
        {
            var header = Join(rows[lower - 1].Cells, rows[lower].Cells);

            // A data frame puts the name of its index on a third line.
            if (lower + 1 < rows.Count && rows[lower + 1].Cells is [not "" and var index, .. var rest] && rest.All(cell => cell == ""))
            {
                yield return rows[lower + 1] with { Cells = [index, .. header.Skip(1)] };
            }

            yield return rows[lower] with { Cells = header };
        }
    }

    /// <summary>An upper cell also stands over the empty ones to its right, as it does when they are merged.</summary>
    private static string[] Join(string[] upper, string[] lower)
    {
        var (header, over) = (new string[Math.Max(upper.Length, lower.Length)], "");
        for (var column = 0; column < header.Length; column++)
        {
            var (top, bottom) = (upper.ElementAtOrDefault(column) ?? "", lower.ElementAtOrDefault(column) ?? "");
            over = top != "" && column > 0 ? top : over;
            header[column] = bottom == "" || bottom == top ? top : $"{over} {bottom}".Trim();
        }

        return header;
    }
}
