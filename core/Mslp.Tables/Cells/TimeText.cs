using System.Globalization;
using System.Runtime.CompilerServices;

namespace Mslp.Tables.Cells;

/// <summary>A time as it was written, to the nearest second.</summary>
/// <param name="Seconds">Since 1970, in UTC or on a wall clock.</param>
internal readonly record struct WrittenTime(long Seconds, bool IsUtc);

/// <summary>Reads the spellings of a time. With <see cref="DateOrder.Auto"/> it takes only those whose order is not in doubt.</summary>
internal static class TimeText
{
    public const string Example = "2025-10-27T00:15:00Z or 2025-10-27 01:15";

    private const int UnixEpochDay = 719_162;
    private const int ExcelDayOfUnixEpoch = 25_569;
    private const long Year1972 = 63_072_000;
    private const long Year2100 = 4_102_444_800;

    public static bool TryParse(ReadOnlySpan<char> text, DateOrder order, out WrittenTime time)
    {
        time = default;
        return text.Length is > 0 and < 64 && (TrySerial(text, out time) || TryFields(text, order, out time))
            && time.Seconds is >= Year1972 and < Year2100;
    }

    /// <summary>Whether a text that is refused is a well-formed time, but one before 1972 or after 2099.</summary>
    public static bool IsImplausible(ReadOnlySpan<char> text) =>
        NumberText.TryParse(text, '.', out var unix) ? Math.Abs(unix) < 5e8 && text.Length != 8
        : (text.Length < 64 && TryFields(text, DateOrder.DayFirst, out var time) && time.Seconds is < Year1972 or >= Year2100)
            || text.StartsWith("0001-") || text.StartsWith("0000-");

    /// <summary>Reads a time that has no others to settle its order, if day first and month first do not give two different ones.</summary>
    public static bool TryParseAlone(ReadOnlySpan<char> text, out WrittenTime time)
    {
        var (isDayFirst, isMonthFirst) =
            (TryParse(text, DateOrder.DayFirst, out time), TryParse(text, DateOrder.MonthFirst, out var other));
        time = isDayFirst ? time : other;
        return isDayFirst != isMonthFirst || (isDayFirst && time == other);
    }

    /// <summary>Excel's days, or Unix time in seconds, milliseconds, microseconds or nanoseconds: their ranges do not meet.</summary>
    private static bool TrySerial(ReadOnlySpan<char> text, out WrittenTime time)
    {
        time = default;
        if (text.ContainsAny('-', ':', '/') || (text.Length is 8 or 12 or 14 && text[0] == '2' && !text.ContainsAny('.', ','))
            || !(NumberText.TryParse(text, '.', out var number) || NumberText.TryParse(text, ',', out number)))
        {
            return false;
        }

        if (number is > ExcelDayOfUnixEpoch and < 80_000)
        {
            // A sheet that shows five decimals of a day is out by up to half a second, one that shows four by four seconds.
            var seconds = (number - ExcelDayOfUnixEpoch) * 86_400;
            var decimals = text.Length - 1 - text.LastIndexOfAny('.', ',');
            time = new((long)(decimals <= 4 ? Math.Round(seconds / 60) * 60 : Math.Round(seconds)), IsUtc: false);
            return true;
        }

        var unix = number / (number < 1e10 ? 1 : number < 1e13 ? 1e3 : number < 1e16 ? 1e6 : 1e9);
        time = new((long)Math.Round(unix), IsUtc: true);
        return unix is >= 5e8 and < Year2100;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryFields(ReadOnlySpan<char> text, DateOrder order, out WrittenTime time)
    {
        time = default;
        Span<int> fields = [0, 0, 0, 0, 0, 0];
        var (count, monthAt, isYearFirst, roundsUp, half, offset) = (0, -1, false, false, ' ', (int?)null);
        for (var i = 0; i < text.Length;)
        {
            var start = i++;
            if (char.IsAsciiDigit(text[start]))
            {
                for (; i < text.Length && char.IsAsciiDigit(text[i]); i++)
                {
                }

                isYearFirst |= count == 0 && i - start >= 4;
                if (count == 6 && text[start - 1] is '.' or ',')
                {
                    roundsUp = text[start] >= '5';
                }
                else if (offset is not null || !TrySplit(text[start..i], fields, ref count))
                {
                    return false;
                }
            }
            else if (count >= 5 && text[start] is '+' or '-' or '−')
            {
                (offset, i) = (Offset(text[start..]), text.Length);
                if (offset is null)
                {
                    return false;
                }
            }
            else if (char.IsAsciiLetter(text[start]))
            {
                for (; i < text.Length && char.IsAsciiLetter(text[i]); i++)
                {
                }

                var word = text[start..i];
                if (count >= 4 && ZoneOffset(word) is { } named)
                {
                    offset = named;
                }
                else if (count >= 4 && word is ['a' or 'A' or 'p' or 'P', 'm' or 'M'])
                {
                    half = char.ToLowerInvariant(word[0]);
                }
                else if (count < 2 && IndexOf(word, DateTimeFormatInfo.InvariantInfo.MonthNames) is >= 0 and var month)
                {
                    (monthAt, fields[count]) = (count, month + 1);
                    count++;
                }
                else if (!(count == 3 && word is "T" or "t")
                    && !(count == 0 && IndexOf(word, DateTimeFormatInfo.InvariantInfo.DayNames) >= 0))
                {
                    return false;
                }
            }
            else if (text[start] is not ('-' or '/' or '.' or ':' or ',' or '_') && !char.IsWhiteSpace(text[start]))
            {
                return false;
            }
        }

        order = isYearFirst ? DateOrder.YearFirst : monthAt == 0 ? DateOrder.MonthFirst : monthAt == 1 ? DateOrder.DayFirst : order;
        if (count < 3 || order == DateOrder.Auto || (isYearFirst && fields[0] < 100) || Seconds(fields, order, half) is not { } seconds)
        {
            return false;
        }

        time = new(seconds + (roundsUp ? 1 : 0) - (offset ?? 0), offset is not null);
        return true;
    }

    /// <summary>Takes one field, or the several of a compact run such as <c>20251027</c> or <c>001500</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TrySplit(ReadOnlySpan<char> digits, Span<int> fields, ref int count)
    {
        var isCompact = (count == 0 && digits.Length is 8 or 12 or 14) || (count == 3 && digits.Length is 4 or 6);
        if (count == fields.Length || !(isCompact || digits.Length <= 2 || (digits.Length == 4 && count is 0 or 2)))
        {
            return false;
        }

        while (!digits.IsEmpty)
        {
            var length = !isCompact ? digits.Length : count == 0 ? 4 : 2;
            foreach (var digit in digits[..length])
            {
                fields[count] = (fields[count] * 10) + (digit - '0');
            }

            digits = digits[length..];
            count++;
        }

        return true;
    }

    private static long? Seconds(ReadOnlySpan<int> fields, DateOrder order, char half)
    {
        var (year, month, day) = order switch
        {
            DateOrder.YearFirst => (fields[0], fields[1], fields[2]),
            DateOrder.DayFirst => (fields[2], fields[1], fields[0]),
            _ => (fields[2], fields[0], fields[1]),
        };
        year += year < 100 ? 2000 : 0;
        var hour = half == ' ' ? fields[3] : fields[3] > 12 ? 99 : (fields[3] % 12) + (half == 'p' ? 12 : 0);
        var ofDay = (hour * 3600) + (fields[4] * 60) + fields[5];
        return month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month) || fields[4] > 59 || fields[5] > 60
            || ofDay > 86_400
            ? null
            : ((new DateOnly(year, month, day).DayNumber - UnixEpochDay) * 86_400L) + ofDay;
    }

    private static int? Offset(ReadOnlySpan<char> text)
    {
        // Java and others follow the offset with the zone's name in brackets.
        var digits = (text.IndexOf('[') is > 0 and var bracket ? text[1..bracket] : text[1..]).Trim();
        var hourLength = digits.IndexOf(':') is >= 0 and var colon ? colon : Math.Min(2, digits.Length);
        var (rest, minutes) = (digits[hourLength..].TrimStart(':').ToString(), 0);
        return int.TryParse(digits[..hourLength], NumberStyles.None, CultureInfo.InvariantCulture, out var hours) && hours <= 18
            && (rest == ""
                || (rest.Length == 2 && int.TryParse(rest, NumberStyles.None, CultureInfo.InvariantCulture, out minutes) && minutes < 60))
                ? (text[0] == '+' ? 1 : -1) * ((hours * 3600) + (minutes * 60))
                : null;
    }

    /// <summary>Only names that mean one offset everywhere.</summary>
    private static int? ZoneOffset(ReadOnlySpan<char> word) => word switch
    {
        "Z" or "z" or "UTC" or "utc" or "GMT" => 0,
        "CET" => 3600,
        "CEST" or "EET" => 7200,
        "EEST" => 10_800,
        _ => null,
    };

    private static int IndexOf(ReadOnlySpan<char> word, string[] names)
    {
        for (var i = 0; i < names.Length && word.Length >= 3; i++)
        {
            if (names[i].AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return i;
            }
        }

        return -1;
    }
}
