using System.Runtime.CompilerServices;
using Mslp.Tables.Sources;

namespace Mslp.Tables;

/// <summary>Any table, from its header on: every file of a case is read through this.</summary>
internal sealed class Table : IDisposable
{
    private const int MostFaults = 1000;

    private readonly RowSource rows;
    private readonly Func<RowSource> reopen;
    private readonly int faultsBefore;
    private readonly bool isText;
    private string[] subheader = [];
    private bool isRowPending;
    private int shortRows;
    private int firstShortLine;

    private Table(string name, RowSource rows, Func<RowSource> reopen, string[] header, Findings findings) =>
        (Name, this.rows, this.reopen, Header, HeaderLine, Findings, faultsBefore, isText) =
            (name, rows, reopen, header, rows.Line, findings, findings.FaultCount, rows.Delimiter != 0);

    public string Name { get; }

    public string[] Header { get; }

    public int HeaderLine { get; }

    public Findings Findings { get; }

    public int Line => rows.Line;

    public int RowCount { get; private set; }

    public char Delimiter => rows.Delimiter;

    public string Description => rows.Description + (HeaderLine > 1 ? $", header on line {HeaderLine}" : "");

    /// <summary>A cell without its padding, valid until the next call. It is empty for a column of -1.</summary>
    public ReadOnlySpan<char> this[int column] => column < 0 ? default : Computed(column, rows.Cell(column));

    /// <summary>Finds the header and hands the table over. Whatever goes wrong with the file becomes a located fault.</summary>
    /// <param name="isHeader">When no row passes it, the likeliest row is the header, so that the reader can say what it lacks.</param>
    public static void Read(TableSource source, TableFormat settings, Findings findings, Func<string[], bool> isHeader, Action<Table> read)
    {
        Table? table = null;
        try
        {
            table = Open(source, settings, findings, isHeader);
            read(table);
            table.WarnOfShortRows();
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            var message = fault is InvalidDataException ? fault.Message : $"the file cannot be read: {fault.Message}";
            findings.Stop(new InputFault(message) { File = source.Name, Line = table?.Line });
        }
        finally
        {
            table?.Dispose();
        }
    }

    /// <summary>Moves to the next row that holds data, past empty rows, comments and repeats of the header.</summary>
    public bool Next()
    {
        if (isRowPending)
        {
            isRowPending = false;
            return true;
        }

        while (rows.Read())
        {
            Findings.Cancellation.ThrowIfCancellationRequested();
            if (rows.Line > TableLimits.Rows || Findings.FaultCount - faultsBefore > MostFaults)
            {
                throw new InvalidDataException(rows.Line > TableLimits.Rows
                    ? "the file has more than 500 million rows, which is the limit."
                    : $"reading stopped here, after {MostFaults} faults.");
            }

            if (HoldsData() && FitsHeader())
            {
                RowCount++;
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes the first row as a second line of the header if it passes a test, and returns it; else nothing.</summary>
    public string[] TakeSubheader(Func<string[], bool> fits)
    {
        isRowPending = Next();

        // A header that is merged over both lines shows in the second too.
        string[] cells = isRowPending ? [.. Header.Select((_, column) => Peek(column).ToString())] : [];
        if (!fits([.. cells.Where((cell, column) => cell != Header[column])]))
        {
            return [];
        }

        (subheader, isRowPending, RowCount, shortRows) = (cells, false, 0, 0);
        return [.. cells.Select((cell, column) => cell == Header[column] ? "" : cell)];
    }

    /// <summary>As the indexer, for a column of times, dates or times of day.</summary>
    public ReadOnlySpan<char> Time(int column) =>
        column < 0 ? default : Computed(column, isText ? rows.Cell(column) : rows.TimeCell(column));

    public bool IsNumber(int column) => !isText && rows.IsNumber(column);

    public double? Number(int column) => isText ? null : rows.Number(column);

    public bool IsUtcAssumed(int column) => rows.IsUtcAssumed(column);

    /// <summary>The same table from its first row, for reading ahead. What it finds is not reported.</summary>
    public Table Again()
    {
        var again = reopen();
        while (again.Line < HeaderLine && again.Read())
        {
        }

        return new Table(Name, again, reopen, Header, new Findings { Cancellation = Findings.Cancellation }) { subheader = subheader };
    }

    public void Fault(string message) => Findings.Fault(At(Line, message));

    public InputFault At(int? line, string message) => new(message) { File = Name, Line = line };

    public void Dispose() => rows.Dispose();

    private static Table Open(TableSource source, TableFormat settings, Findings findings, Func<string[], bool> isHeader)
    {
        var (open, header, line, _) = HeaderSearch.Find(source, settings, isHeader);
        var chosen = open();
        while (chosen.Line < line && chosen.Read())
        {
        }

        return new Table(source.Name, chosen, open, header, findings);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsClean(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (cell[0] is > '"' and <= 'z' and not '=' && cell[^1] is > ' ' and <= 'z');

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Clean(ReadOnlySpan<char> cell) => IsClean(cell) ? cell : Unpadded(cell);

    private static ReadOnlySpan<char> Unpadded(ReadOnlySpan<char> cell)
    {
        // ="..." is how exports keep a spreadsheet from rounding a long id.
        cell = cell.Trim().Trim("\uFEFF\u200B\u200E\u200F\u001A\0").Trim();
        return cell is ['=', '"', .. var kept, '"'] ? kept.Trim() : cell is ['"', .. var quoted, '"'] ? quoted.Trim() : cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> Computed(int column, ReadOnlySpan<char> cell)
    {
        if (IsClean(cell))
        {
            return cell;
        }

        rows.RefuseFormula(column);
        return Unpadded(cell);
    }

    /// <summary>A cell that may be of no use to the reader, so that a formula in it does no harm.</summary>
    private ReadOnlySpan<char> Peek(int column) => Clean(rows.Cell(column));

    private bool HoldsData()
    {
        for (var column = 0; column < rows.Count; column++)
        {
            var cell = Peek(column);
            if (!cell.IsEmpty)
            {
                var isComment = column == 0 && cell[0] == '#' && (rows.Count == 1 || cell is [_, ' ', ..]);
                return !isComment && !Repeats(Header, column, cell) && !Repeats(subheader, column, cell);
            }
        }

        return false;
    }

    private bool Repeats(string[] line, int column, ReadOnlySpan<char> cell) =>
        column < line.Length && cell.SequenceEqual(line[column]) && Repeats(line);

    private bool Repeats(string[] line) => Enumerable.Range(0, line.Length).All(column => Peek(column).SequenceEqual(line[column]));

    private bool FitsHeader()
    {
        for (var column = Header.Length; column < rows.Count; column++)
        {
            if (!Peek(column).IsEmpty)
            {
                var hint = Delimiter == ',' ? " A number with a decimal comma needs quotes, or semicolons between the cells." : "";
                Fault($"the row has {rows.Count} cells, but the header has {Header.Length}.{hint}");
                return false;
            }
        }

        if (rows.Count < Header.Length && Header[rows.Count] != "" && shortRows++ == 0)
        {
            firstShortLine = Line;
        }

        return true;
    }

    private void WarnOfShortRows()
    {
        if (shortRows > 0)
        {
            Findings.Warn(At(firstShortLine, $"the row has fewer cells than the header ({Wording.Count(shortRows, "such row")}). "
                + "The last cells are taken as empty; check that the file is not cut short."));
        }
    }
}
