using System.Runtime.CompilerServices;

namespace Mslp.Tables.Cells;

/// <summary>Where a time is written: in one column, or as a date and a time of day. An absent column is -1.</summary>
internal readonly record struct TimeColumns(int Date, int Time)
{
    public bool Exists => Date >= 0 || Time >= 0;
}

/// <summary>
/// The times in one column of a file. Day and month are settled by the first date anywhere in it that has one reading only.
/// </summary>
internal sealed class TableTimes(Table table, TimeColumns columns, DateOrder order, WallClock clock)
{
    private readonly char[] joined = new char[128];
    private readonly char[] last = new char[64];
    private int lastLength = -1;
    private Stamp lastStamp;
    private bool hasLocal;
    private bool hasUtc;
    private string example = "";

    public string Description => example == "" ? "" : $"times like {Quoted.Text(example)}"
        + order switch { DateOrder.DayFirst => ", day first", DateOrder.MonthFirst => ", month first", _ => "" }
        + (hasLocal ? $", in {clock.Zone.Id}{(hasUtc ? " where they have no offset" : "")}" : "");

    public ReadOnlySpan<char> Text => TextOf(table);

    /// <summary>Whether some time was on a wall clock, so that the zone mattered.</summary>
    public bool HasLocal => hasLocal;

    /// <summary>Whether times were taken as UTC that the file does not mark so.</summary>
    public bool IsUtcAssumed => hasUtc && table.IsUtcAssumed(columns.Time >= 0 ? columns.Time : columns.Date);

    /// <summary>The current row's time, or false when it is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(out Stamp stamp)
    {
        var text = TextOf(table);
        if (text.Length == lastLength && text.SequenceEqual(last.AsSpan(0, lastLength)))
        {
            stamp = lastStamp;
            return true;
        }

        if (!TimeText.TryParse(text, order, out var time)
            && !(order == DateOrder.Auto && Settle(text.ToString()) && TimeText.TryParse(text = TextOf(table), order, out time)))
        {
            stamp = default;
            return false;
        }

        example = example == "" ? text.ToString() : example;
        (hasUtc, hasLocal) = (hasUtc || time.IsUtc, hasLocal || !time.IsUtc);
        text.CopyTo(last);
        (lastLength, lastStamp) = (text.Length, stamp = clock.Resolve(time));
        return true;
    }

    /// <summary>Reports the time that <see cref="TryRead"/> refused.</summary>
    public void Refuse() => table.Fault(
        Text.IsEmpty ? "the row has no time."
        : order != DateOrder.Auto && Evidence(Text) is not (DateOrder.Auto or null)
            ? $"the time {Quoted.Text(Text)} does not fit the file's other dates, "
                + $"which have the {(order == DateOrder.DayFirst ? "day" : "month")} first."
        : TimeText.IsImplausible(Text) && (columns.Date < 0 || Text.Length > 8)
            ? $"the time {Quoted.Text(Text)} is decades from now, so the meter's clock is likely unset or wrong. "
                + $"If it is right, write the time like {TimeText.Example}."
        : $"the time {Quoted.Text(Text)} cannot be read. Write it like {TimeText.Example}.");

    private ReadOnlySpan<char> TextOf(Table rows)
    {
        if (columns.Date < 0 || columns.Time < 0)
        {
            return rows.Time(Math.Max(columns.Date, columns.Time));
        }

        // Beside a date, the time column may still hold a whole time. 2.30 is a time of day, but 2.5 and a stored number are hours.
        var time = rows.Time(columns.Time);
        var isTimeOfDay = time is [] or [_, ':', ..] or [_, _, ':', ..]
            || (time is [_, '.', _, _] or [_, _, '.', _, _] or [_, '.', _, _, '.', _, _] or [_, _, '.', _, _, '.', _, _]
                && !rows.IsNumber(columns.Time))
            || (time.Length is 4 or 6 && !time.ContainsAnyExceptInRange('0', '9'));
        if (!isTimeOfDay)
        {
            return time;
        }

        return joined.AsSpan().TryWrite($"{WithoutMidnight(rows.Time(columns.Date))} {(time.IsEmpty ? "?" : time)}", out var length)
            ? joined.AsSpan(0, length) : time;
    }

    /// <summary>A program without a type for dates writes them as their midnight.</summary>
    private static ReadOnlySpan<char> WithoutMidnight(ReadOnlySpan<char> date) =>
        date.IndexOf(':') is > 2 and var colon && date[(colon - 3)..] is [' ' or 'T', .. var clock] && !clock.ContainsAnyExcept("0:.")
            ? date[..(colon - 3)] : date;

    /// <summary>The order that alone makes a time of the text; auto when both do, and null when neither does.</summary>
    private static DateOrder? Evidence(ReadOnlySpan<char> text) =>
        (TimeText.TryParse(text, DateOrder.DayFirst, out _), TimeText.TryParse(text, DateOrder.MonthFirst, out _)) switch
        {
            (true, true) => DateOrder.Auto,
            (true, false) => DateOrder.DayFirst,
            (false, true) => DateOrder.MonthFirst,
            _ => null,
        };

    private bool Settle(string text)
    {
        if (Evidence(text) is not { } evidence)
        {
            return false;
        }

        string? doubtful = null;
        using var ahead = table.Again();
        while (evidence == DateOrder.Auto && ahead.Next())
        {
            var other = TextOf(ahead);
            evidence = Evidence(other) ?? DateOrder.Auto;
            if (doubtful is null && TimeText.TryParse(other, DateOrder.DayFirst, out var one)
                && TimeText.TryParse(other, DateOrder.MonthFirst, out var another) && one != another)
            {
                doubtful = other.ToString();
            }
        }

        // No country writes the month first with dots.
        order = evidence != DateOrder.Auto ? evidence
            : doubtful is null || doubtful.SkipWhile(char.IsAsciiDigit).First() == '.' ? DateOrder.DayFirst
            : throw new InvalidDataException(
                $"{Quoted.Text(doubtful)} may have the day or the month first, and no date in the file tells which. "
                + "Set the table's \"dates: day-first\" or \"dates: month-first\".");
        return true;
    }
}
