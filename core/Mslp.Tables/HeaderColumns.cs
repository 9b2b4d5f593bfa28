namespace Mslp.Tables;

/// <summary>A header under the standard names that the table's <c>columns</c> setting gives it.</summary>
internal sealed class HeaderColumns
{
    private readonly string[] written;
    private readonly string[] keys;
    private readonly bool[] isMapped;
    private readonly bool[] isTaken;

    public HeaderColumns(string[] header, TableFormat settings)
    {
        (written, Names, isMapped, isTaken) = (header, [.. header], new bool[header.Length], new bool[header.Length]);
        foreach (var (standard, own) in settings.Columns)
        {
            var column = Array.FindIndex(header, name => Spelling.Fold(name) == Spelling.Fold(own));
            column = column >= 0 ? column : Array.FindIndex(header, name => name != "" && Spelling.Key(name) == Spelling.Key(own));
            if (column < 0)
            {
                Faults.Add($"\"columns\" takes {standard} from {Quoted.Text(own)}, which the header lacks.{NearestName.Hint(own, header)}");
                continue;
            }

            (Names[column], isMapped[column]) = (standard, true);
        }

        keys = [.. Names.Select(Spelling.Key)];
    }

    public string[] Names { get; }

    public List<string> Faults { get; } = [];

    /// <summary>The columns with a header that nothing has taken yet.</summary>
    public IEnumerable<int> Rest => Enumerable.Range(0, Names.Length).Where(column => !isTaken[column] && Names[column] != "");

    public bool IsMapped(int column) => isMapped[column];

    public bool Has(string key) => keys.Contains(key);

    public void Take(int column) => isTaken[column] = true;

    /// <summary>Takes the column of the first of some keys that the header has, a mapped one before any other; -1 without one.</summary>
    public int Take(params string[] spellings)
    {
        var fits = Rest.Where(column => spellings.Contains(keys[column]))
            .OrderBy(column => !isMapped[column]).ThenBy(column => Array.IndexOf(spellings, keys[column])).ToList();
        if (fits is [var first, var second, ..] && keys[first] == keys[second] && isMapped[first] == isMapped[second])
        {
            Faults.Add($"columns {first + 1} and {second + 1} are both headed {Quoted.Text(Names[first])}. Remove or rename one.");
        }

        if (fits.Count == 0)
        {
            return -1;
        }

        isTaken[fits[0]] = true;
        return fits[0];
    }

    /// <summary>As <see cref="Take(string[])"/>, with a fault when the header has none of them.</summary>
    public int Need(params string[] spellings)
    {
        var column = Take(spellings);
        if (column < 0)
        {
            Lacks(spellings[0]);
        }

        return column;
    }

    public void Lacks(string standard) => Faults.Add(
        $"the header has no column \"{standard}\": it has {Wording.List(written)}. "
        + $"Rename one, or map it with the table's \"columns: {{ {standard}: ... }}\".");

    /// <summary>Reports the faults at the table's header, and tells whether there were none.</summary>
    public bool Accept(Table table)
    {
        table.Findings.Fault(Faults.Select(fault => table.At(table.HeaderLine, fault)));
        return Faults.Count == 0;
    }
}
