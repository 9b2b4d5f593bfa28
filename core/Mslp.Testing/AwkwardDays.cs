using NodaTime;

namespace Mslp.Testing;

/// <summary>The days that every plugin which learns from the past must cope with.</summary>
internal static class AwkwardDays
{
    public static (string Circumstances, Day Day)[] All()
    {
        var ordinary = Samples.Day(new LocalDate(2025, 10, 22), 15);
        var (history, late) = (ordinary.History, ordinary.Midnight - Duration.FromDays(3));
        TimeTable Patchy(TimeTable table) => WithGaps(table.Between(table.Start, late));
        return
        [
            ("an ordinary day", ordinary),
            ("a day with no history and no past readings", Samples.Day(new LocalDate(2025, 10, 23), 0)),
            ("a day whose past has gaps, lacks a series and ends three days early",
                ordinary with { History = new History(Patchy(history.Kw), Patchy(history.Kvar)), Readings = Patchy(ordinary.Readings) }),
            ("a day of 25 hours with two days of past", Samples.Day(new LocalDate(2025, 10, 26), 2)),
        ];
    }

    private static TimeTable WithGaps(TimeTable table)
    {
        var values = Enumerable.Range(0, table.Rows).SelectMany(row => Enumerable.Range(0, table.Columns)
            .Select(column => column == 1 || (row + column) % 7 == 0 ? double.NaN : table[row, column]));
        return new TimeTable(table.Start, table.Step, table.Rows, table.Columns, [.. values]);
    }
}
