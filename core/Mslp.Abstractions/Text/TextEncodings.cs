using System.Text;

namespace Mslp;

/// <summary>Tells how a text file is encoded from its first bytes.</summary>
public static class TextEncodings
{
    /// <summary>A mark decides, then the zero bytes of UTF-16, then what the user said. Without any of them the answer is null.</summary>
    internal static Encoding? Detect(ReadOnlySpan<byte> head, Encoding? declared = null)
    {
        if (head is [0xFF, 0xFE, 0, 0, ..] or [0, 0, 0xFE, 0xFF, ..])
        {
            return new UTF32Encoding(bigEndian: head[0] == 0, byteOrderMark: true);
        }

        return head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode,
            _ => declared,
        };
    }

    /// <summary>UTF-8 that reads any byte which is not UTF-8 as Windows-1252, so that a stream needs no second pass.</summary>
    internal static Encoding Utf8OrWestern() => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback());

    /// <summary>The encoding of a name such as <c>windows-1254</c>, or null.</summary>
    internal static Encoding? Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The text of a file in Unicode of any form, or else in Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => (Detect(bytes) ?? Utf8OrWestern()).GetString(bytes).TrimStart('\uFEFF');
}
