using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;

namespace Mslp.Plugins.JsonNetworks.Reading;

/// <summary>JSON as Python writes it, with <c>NaN</c> and <c>Infinity</c>. It knows the line of each value.</summary>
internal sealed class JsonText
{
    private readonly byte[] bytes;
    private readonly int? outerLine;

    private JsonText(ReadOnlySpan<byte> written, string subject, int? outerLine)
    {
        (bytes, this.outerLine) = (Strict(written), outerLine);
        try
        {
            Root = JsonDocument.Parse(bytes, new JsonDocumentOptions { MaxDepth = Limits.Depth }).RootElement;
        }
        catch (JsonException error)
        {
            throw new FaultException(outerLine ?? (int)(error.LineNumber ?? 0) + 1, $"{subject} {Cause(error)}");
        }
    }

    public JsonElement Root { get; }

    private int[] LineEnds => field ??= [.. Enumerable.Range(0, bytes.Length).Where(index => bytes[index] == '\n')];

    public static JsonText OfFile(string path)
    {
        if (new FileInfo(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path).Length > Limits.FileMegabytes << 20)
        {
            throw new FaultException(null, $"it is larger than {Limits.FileMegabytes} MB, which is the limit.");
        }

        var written = File.ReadAllBytes(path);
        var isPlain = written is [not (0 or 0xEF), not 0, ..] && Utf8.IsValid(written);
        return new(isPlain ? written : Encoding.UTF8.GetBytes(TextEncodings.Decode(written)), "the JSON", null);
    }

    public static JsonText OfText(string text, string subject, int line) => new(Encoding.UTF8.GetBytes(text), subject, line);

    /// <summary>The JSON that one of this text's strings holds. All its values count as on that string's line.</summary>
    public JsonText Within(JsonElement text, string subject) => OfText(text.GetString()!, subject, LineOf(text));

    public int LineOf(JsonElement value)
    {
        if (outerLine is { } line)
        {
            return line;
        }

        bytes.AsSpan().Overlaps(JsonMarshal.GetRawUtf8Value(value), out var offset);
        return ~Array.BinarySearch(LineEnds, offset) + 1;
    }

    public FaultException Fault(JsonElement value, string cause) => new(LineOf(value), cause);

    /// <summary>Replaces what Python allows and JSON does not: numbers that are not finite, and half a surrogate pair.</summary>
    private static byte[] Strict(ReadOnlySpan<byte> text)
    {
        using var strict = new MemoryStream(text.Length);
        var isInString = false;
        while ((isInString ? text.IndexOfAny("\"\\"u8) : text.IndexOfAny("\"NI"u8)) is >= 0 and var next)
        {
            strict.Write(text[..next]);
            text = text[next..];
            isInString ^= text[0] == '"';
            var (length, instead) = text.StartsWith("NaN"u8) ? (3, "null")
                : text.StartsWith("Infinity"u8) ? (8, "1e999")
                : text[0] != '\\' ? (1, null)
                : Escaped(text) is not { } letter || !char.IsSurrogate(letter) ? (Math.Min(2, text.Length), null)
                : Escaped(text[6..]) is { } low && char.IsSurrogatePair(letter, low) ? (12, null)
                : (6, "\\ufffd");
            strict.Write(instead is null ? text[..length] : Encoding.ASCII.GetBytes(instead));
            text = text[length..];
        }

        strict.Write(text);
        return strict.ToArray();
    }

    private static char? Escaped(ReadOnlySpan<byte> text) => text.Length >= 6 && text.StartsWith("\\u"u8)
        && ushort.TryParse(text[2..6], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code) ? (char)code : null;

    private string Cause(JsonException error)
    {
        var start = error.LineNumber is > 0 and var line ? LineEnds[line - 1] + 1 : 0;
        var at = (int)Math.Min(start + (error.BytePositionInLine ?? 0), bytes.Length);
        try
        {
            // A text that could still go on to be valid was cut short.
            var reader = new Utf8JsonReader(bytes, isFinalBlock: false, new JsonReaderState(new() { MaxDepth = int.MaxValue }));
            while (reader.Read())
            {
                if (reader.CurrentDepth >= Limits.Depth)
                {
                    return $"nests more than {Limits.Depth} levels deep, which is the limit.";
                }
            }

            return "ends too soon: it is cut short.";
        }
        catch (JsonException)
        {
            var near = Encoding.UTF8.GetString(bytes.AsSpan(Math.Max(start, at - 20)..Math.Min(bytes.Length, at + 20))).Split('\n')[0];
            return $"is damaged at character {at - start + 1}, in {Quoted.Text(near.Trim())}.";
        }
    }
}
