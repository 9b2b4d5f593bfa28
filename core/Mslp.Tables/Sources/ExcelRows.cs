using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using ExcelDataReader;

namespace Mslp.Tables.Sources;

/// <summary>One sheet of a workbook.</summary>
internal sealed class ExcelRows : RowSource
{
    private const string Kind = "workbook";
    private const int DaysFrom1900To1904 = 1462;

    private readonly IExcelDataReader reader;
    private readonly string sheet;
    private readonly SheetFormulas formulas;
    private readonly ILookup<int, CellRange> mergedByLine;
    private readonly Dictionary<int, (int LastLine, object? Value)> mergedByColumn = [];

    public ExcelRows(Stream stream, string sheet, SheetFormulas formulas)
    {
        (reader, this.sheet, this.formulas) = (Open(stream), sheet, formulas);
        while (reader.Name != sheet && StoredValues.Guard(Kind, reader.NextResult))
        {
        }

        mergedByLine = (reader.MergeCells ?? []).ToLookup(range => range.FromRow + 1);
    }

    public override string Description => $"sheet {Quoted.Text(sheet)} of a workbook";

    public static List<string> SheetsOf(Stream stream, bool isZip)
    {
        if (isZip)
        {
            using var archive = StoredValues.Guard(Kind, () => new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true));
            if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
            {
                throw new InvalidDataException("this is a zip archive but no Excel workbook. Unpack it, or save it as xlsx or CSV.");
            }

            // An entry never yields more than its stated length.
            if (archive.Entries.Sum(entry => (double)entry.Length) > TableLimits.Unpacked(stream.Length))
            {
                throw TableLimits.TooTightlyPacked();
            }

            if (archive.Entries.FirstOrDefault(entry => !StoredValues.Guard(Kind, () => IsWhole(entry))) is { } damaged)
            {
                throw new InvalidDataException($"the workbook is damaged: its part {Quoted.Text(damaged.FullName)} fails its checksum.");
            }
        }

        stream.Position = 0;
        using var reader = Open(stream, leaveOpen: true);
        var sheets = new List<string>();
        do
        {
            sheets.Add(reader.Name ?? "");
        }
        while (StoredValues.Guard(Kind, reader.NextResult));
        return sheets;
    }

    public override bool Read()
    {
        Line++;
        var hasRow = StoredValues.Guard(Kind, reader.Read);
        Count = hasRow ? reader.FieldCount : 0;

        // Cells that are merged down a column show the first one's value in every row. A data frame's index is saved so.
        foreach (var range in mergedByLine[Line].Where(range => range.FromColumn >= 0 && range.FromColumn < Count))
        {
            mergedByColumn[range.FromColumn] = (range.ToRow + 1, Value(range.FromColumn));
        }

        return hasRow;
    }

    public override ReadOnlySpan<char> Cell(int column) => StoredValues.Text(Value(column));

    public override bool IsNumber(int column) => StoredValues.IsNumber(Value(column));

    public override ReadOnlySpan<char> TimeCell(int column) => StoredValues.Text(Value(column) switch
    {
        double share and >= 0 and <= 1 => TimeSpan.FromSeconds(Math.Round(share * 86_400)),
        double days and > 20_000 and < 80_000 when double.IsInteger(days) => DateTime.FromOADate(DaysFrom1900(days)),
        double days and > 20_000 and < 80_000 => Math.Round(DaysFrom1900(days), 10),
        var other => other,
    });

    public override void RefuseFormula(int column)
    {
        if (Value(column) is SheetFormulas.NotComputed)
        {
            throw new InvalidDataException($"column {column + 1} holds a formula that was never computed, so the workbook has no value "
                + "for it. Open it in a spreadsheet program, recalculate and save it; or write values in place of the formulas.");
        }
    }

    public override void Dispose() => reader.Dispose();

    /// <summary>The zip library does not compare an entry with its checksum.</summary>
    private static bool IsWhole(ZipArchiveEntry entry)
    {
        using var content = entry.Open();
        var checksum = new Crc32();
        checksum.Append(content);
        return checksum.GetCurrentHashAsUInt32() == entry.Crc32;
    }

    private static IExcelDataReader Open(Stream stream, bool leaveOpen = false)
    {
        // The library asks for Windows-1252 by number, even for xlsx.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return StoredValues.Guard(Kind, () => ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = leaveOpen }));
    }

    private double DaysFrom1900(double days) => formulas.Is1904 ? days + DaysFrom1900To1904 : days;

    private object? Value(int column)
    {
        if (mergedByColumn.TryGetValue(column, out var merged) && Line <= merged.LastLine)
        {
            return merged.Value;
        }

        // Excel keeps a time of day as a date at the start of its calendar, and 24:00 as the day after. Where the cell shows the
        // date, that is a writer's stand-in for none.
        var value = formulas.TextAt(Line, column) ?? (column < Count ? reader.GetValue(column) : null);
        return value is not DateTime { Year: <= 1904 } time ? value
            : reader.GetNumberFormatString(column)?.Contains("yy", StringComparison.OrdinalIgnoreCase) == true ? time.TimeOfDay
            : time - (time.Year == 1904 ? new DateTime(1904, 1, 1) : new DateTime(1899, 12, 31));
    }
}
