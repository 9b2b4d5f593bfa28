using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Mslp.Formats.Tables.Sources;

/// <summary>One sheet of a workbook.</summary>
internal sealed class ExcelRows : RowSource
{
    private const string Kind = "workbook";

    private readonly IExcelDataReader reader;
    private readonly string sheet;

    public ExcelRows(Stream stream, string sheet)
    {
        (reader, this.sheet) = (Open(stream), sheet);
        while (reader.Name != sheet && StoredValues.Guard(Kind, reader.NextResult))
        {
        }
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
        }

        stream.Position = 0;
        using var reader = Open(stream);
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
        return hasRow;
    }

    public override ReadOnlySpan<char> Cell(int column) => column < Count ? StoredValues.Text(reader.GetValue(column)) : default;

    public override bool IsNumber(int column) => column < Count && StoredValues.IsNumber(reader.GetValue(column));

    public override void Dispose() => reader.Dispose();

    private static IExcelDataReader Open(Stream stream)
    {
        // The library asks for Windows-1252 by number, even for xlsx.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return StoredValues.Guard(Kind, () => ExcelReaderFactory.CreateReader(stream));
    }
}
