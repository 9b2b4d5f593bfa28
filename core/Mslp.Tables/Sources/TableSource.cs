namespace Mslp.Tables.Sources;

/// <summary>A file or a posted body. It can be opened again, because some of its spellings are settled by reading ahead.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Open">Gives a new stream that can seek.</param>
internal sealed record TableSource(string Name, Func<Stream> Open)
{
    public static TableSource OfFile(string path, string name) =>
        new(name, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 4096));

    public static TableSource OfStream(Stream stream, string name)
    {
        var copy = new MemoryStream();
        stream.CopyTo(copy);
        return new(name, () => new MemoryStream(copy.GetBuffer(), 0, (int)copy.Length, writable: false));
    }

    /// <summary>The ways to read it, by its content and not its name: one for each delimiter, or for each sheet.</summary>
    public List<Func<RowSource>> Candidates(TableFormat settings)
    {
        using var stream = Open();
        if (!stream.CanSeek)
        {
            throw new InvalidDataException("this is a pipe or a device, and a table must be a file that can be read twice.");
        }

        if (stream.Length > TableLimits.FileBytes)
        {
            throw new InvalidDataException(
                "the file is larger than 16 GB, which is the limit. Split it, and name the parts with a pattern.");
        }

        var head = Head(stream);
        return head switch
        {
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..] =>
                [() => Own(opened => new ParquetRows(opened, settings.TimeZone is not null))],
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => Sheets(stream, head[0] == 'P', settings.Sheet),
            [0x1F, 0x8B, ..] => Delimited(Head(new UnpackedStream(stream)), opened => new UnpackedStream(opened), settings),
            _ => Delimited(head, opened => opened, settings),
        };
    }

    private static byte[] Head(Stream stream)
    {
        var head = new byte[16];
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    private List<Func<RowSource>> Sheets(Stream stream, bool isZip, string? wanted)
    {
        var sheets = ExcelRows.SheetsOf(stream, isZip);
        var chosen = sheets.Where(sheet => wanted is null || Spelling.Fold(sheet) == Spelling.Fold(wanted)).ToList();
        return chosen.Count == 0
            ? throw new InvalidDataException($"the workbook has no sheet {Quoted.Text(wanted)}.{NearestName.Hint(wanted ?? "", sheets)}")
            : [.. chosen.Select(Sheet)];

        Func<RowSource> Sheet(string sheet)
        {
            var formulas = isZip ? StoredValues.Guard("workbook", () => SheetFormulas.Read(stream, sheet)) : new SheetFormulas();
            return () => Own(opened => new ExcelRows(opened, sheet, formulas));
        }
    }

    private List<Func<RowSource>> Delimited(byte[] head, Func<Stream, Stream> unpack, TableFormat settings)
    {
        var declared = settings.Encoding is not { } name ? null
            : TextEncodings.Named(name)
                ?? throw new InvalidDataException($"its encoding {Quoted.Text(name)} is unknown. Write one like windows-1254.");
        var encoding = TextEncodings.Detect(head, declared);
        return [.. ",;\t|".Select<char, Func<RowSource>>(mark => () => Own(opened => new CsvRows(unpack(opened), encoding, mark)))];
    }

    private RowSource Own(Func<Stream, RowSource> read)
    {
        var stream = Open();
        try
        {
            return read(stream);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }
}
