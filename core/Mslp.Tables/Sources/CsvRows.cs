using System.Text;
using Sylvan.Data.Csv;

namespace Mslp.Tables.Sources;

/// <summary>Delimited text, plain or in gzip.</summary>
internal sealed class CsvRows : RowSource
{
    private readonly UnquotedLines text;
    private readonly Encoding encoding;
    private readonly bool isPacked;
    private CsvDataReader? reader;
    private int nextLine = 1;

    public CsvRows(Stream stream, Encoding? known, char delimiter)
    {
        (encoding, Delimiter, isPacked) = (known ?? TextEncodings.Utf8OrWestern(), delimiter, stream is UnpackedStream);
        var decoded = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 15);
        text = new UnquotedLines(new LineFeedReader(decoded), delimiter);
    }

    public override string Description =>
        (isPacked ? "gzip of " : "")
        + (encoding.DecoderFallback is WesternFallback { WasUsed: true } ? "windows-1252" : encoding.WebName)
        + " text with " + Delimiter switch { ',' => "commas", ';' => "semicolons", '\t' => "tabs", _ => "bars" };

    public override bool Read()
    {
        Line = nextLine;
        if (reader is null && text.TrySplitLine())
        {
            (Count, nextLine) = (text.Count, nextLine + 1);
            return true;
        }

        return ReadQuoted();
    }

    public override ReadOnlySpan<char> Cell(int column) =>
        column >= Count ? default : reader is null ? text.Cell(column) : reader.GetFieldSpan(column);

    public override void Dispose()
    {
        reader?.Dispose();
        text.Dispose();
    }

    private bool ReadQuoted()
    {
        try
        {
            reader ??= CsvDataReader.Create(text, new CsvDataReaderOptions
            {
                HasHeaders = false,
                Delimiter = Delimiter,
                CsvStyle = CsvStyle.Lax,
                Comment = '\0',
                BufferSize = 1 << 15,
                MaxBufferSize = TableLimits.RowCharacters,
            });
            if (!reader.Read())
            {
                return false;
            }
        }
        catch (CsvRecordTooLargeException)
        {
            throw new InvalidDataException("a row is longer than 4 million characters, which is the limit. Is a quote left open?");
        }
        catch (CsvFormatException fault)
        {
            throw new InvalidDataException($"this is not delimited text: {fault.Message}");
        }

        Count = reader.RowFieldCount;
        nextLine++;
        var row = reader.GetRawRecordSpan().TrimEnd('\n');
        if (row.Contains('\n'))
        {
            nextLine += row.Count('\n');
            RefuseSwallowedRows(row);
        }

        return true;
    }

    /// <summary>A quote that is never closed takes the rows after it into its cell, where they would be lost without a word.</summary>
    private void RefuseSwallowedRows(ReadOnlySpan<char> row)
    {
        var isOpen = false;
        for (var i = 0; i < row.Length; i++)
        {
            if (row[i] != '"' || (!isOpen && i > 0 && row[i - 1] != Delimiter))
            {
                continue;
            }

            if (isOpen && row[(i + 1)..] is ['"', ..])
            {
                i++;
            }
            else if (isOpen && row[(i + 1)..].TrimStart(' ') is [var next, ..] && next != Delimiter)
            {
                break;
            }
            else
            {
                isOpen = !isOpen;
            }
        }

        if (isOpen)
        {
            throw new InvalidDataException("a quote opens a cell here and is not closed.");
        }
    }
}
