using System.Globalization;
using System.Runtime.CompilerServices;

namespace Mslp.Tables.Cells;

/// <summary>Reads a number whose decimal mark is known. Thousands marks must stand between groups of three digits.</summary>
internal static class NumberText
{
    private const int Longest = 64;

    private static readonly ImmutableArray<string> Blanks =
    [
        "na", "n/a", "n.a.", "n.a", "nan", "-nan", "null", "(null)", "none", "nil", "missing", "-", "--", "---", "–", "—",
        "?", ".", "\\n", "<na>", "#n/a", "#na", "#nv", "#i/t", "#n/b", "#yok", "#n/d", "#saknas",
    ];

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Whether a cell is one of the usual ways to write that there is no value.</summary>
    public static bool IsBlank(ReadOnlySpan<char> text)
    {
        foreach (var blank in Blanks)
        {
            if (text.Equals(blank, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return text.IsEmpty;
    }

    /// <summary>
    /// Whether a cell is what a failed calculation leaves: <c>#DIV/0!</c> and its kin in any language, <c>Err:502</c>,
    /// or the <c>###</c> of a column that was too narrow.
    /// </summary>
    public static bool IsError(string text) =>
        text is ['#', .., '!' or '?' or '#'] || text.StartsWith("Err:", StringComparison.Ordinal);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<char> text, char mark, out double value)
    {
        // Up to 15 digits and a power of ten are both exact, so their quotient is the correctly rounded value.
        var (whole, markAt) = (0L, -1);
        var digits = text is ['-', .. var unsigned] ? unsigned : text;
        for (var i = 0; i < digits.Length; i++)
        {
            var digit = (uint)(digits[i] - '0');
            if (digit <= 9)
            {
                whole = (whole * 10) + digit;
            }
            else if (digits[i] == mark && markAt < 0)
            {
                markAt = i;
            }
            else
            {
                return TryParseGrouped(text, mark, out value);
            }
        }

        if (digits.Length > 15)
        {
            return TryParseGrouped(text, mark, out value);
        }

        value = (digits.Length < text.Length ? -whole : whole) / PowersOfTen[markAt < 0 ? 0 : digits.Length - markAt - 1];
        return digits.Length > (markAt < 0 ? 0 : 1);
    }

    private static bool TryParseGrouped(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        var isNegative = text is ['-' or '−' or '–', ..] or [.., '-'] or ['(', .., ')'];
        text = text switch
        {
            ['(', .. var inner, ')'] => inner,
            ['-' or '−' or '–' or '+', .. var rest] => rest,
            [.. var rest, '-'] => rest,
            _ => text,
        };
        if (text.Length > Longest)
        {
            return false;
        }

        Span<char> plain = stackalloc char[Longest];
        var wholeLength = text.IndexOfAny(mark, 'e', 'E') is >= 0 and var end ? end : text.Length;
        var length = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (i >= wholeLength || char.IsAsciiDigit(text[i]))
            {
                plain[length++] = text[i] == mark ? '.' : text[i] == '.' ? '?' : text[i] == '−' ? '-' : text[i];
            }
            else if (text[i] is not ('.' or ',' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’')
                || !IsGrouped(text[..wholeLength], text[i]))
            {
                return false;
            }
        }

        var isNumber = double.TryParse(plain[..length], NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
            CultureInfo.InvariantCulture, out value);
        value = isNegative ? -value : value;
        return isNumber && double.IsFinite(value);
    }

    private static bool IsGrouped(ReadOnlySpan<char> whole, char separator)
    {
        for (var i = 0; i < whole.Length; i++)
        {
            if ((whole.Length - i) % 4 == 0 ? whole[i] != separator : !char.IsAsciiDigit(whole[i]))
            {
                return false;
            }
        }

        return whole[0] is >= '1' and <= '9';
    }
}
