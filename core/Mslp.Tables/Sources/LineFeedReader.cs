namespace Mslp.Tables.Sources;

/// <summary>Turns CR and CR LF into LF, since the CSV parser takes the first line's ending for that of all.</summary>
internal sealed class LineFeedReader(TextReader text) : TextReader
{
    private bool afterReturn;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var filled = 0;
        while (filled < buffer.Length && text.Read(buffer[filled..]) is > 0 and var count)
        {
            filled += Convert(buffer.Slice(filled, count));
        }

        return filled;
    }

    protected override void Dispose(bool disposing)
    {
        text.Dispose();
        base.Dispose(disposing);
    }

    private int Convert(Span<char> block)
    {
        if (!afterReturn && !block.Contains('\r'))
        {
            return block.Length;
        }

        var kept = 0;
        foreach (var letter in block)
        {
            if (!(afterReturn && letter == '\n'))
            {
                block[kept++] = letter == '\r' ? '\n' : letter;
            }

            afterReturn = letter == '\r';
        }

        return kept;
    }
}
