using Mslp.Estimation.Parts;
using Mslp.Grid;
using NodaTime;

namespace Mslp.Estimation.Auditing;

/// <summary>Runs a pipeline's audit on a case's past.</summary>
internal static class CaseAudit
{
    // The Monday's past must lie within the 8 weeks that are loaded for the Sunday after it.
    private const int LookBackWeeks = FittedDay.LookBackWeeks - 1;
    private const int SettledHours = 2 * NodaConstants.HoursPerWeek;

    /// <summary>
    /// The date whose audit serves a date: its Monday, since records change slowly. While that Monday has less than two weeks of past,
    /// each day adds much, and the date serves itself.
    /// </summary>
    public static LocalDate DateFor(Case source, LocalDate date)
    {
        var monday = FittedWeek.MondayOf(date);
        var past = PastOf(source, monday);
        var hours = FittedWeek.KnownHours(source.History.Kw.Between(past.Start, past.End), source.Estimation.Readings);
        return hours >= SettledHours ? monday : date;
    }

    /// <summary>Audits the seven weeks before a date's midnight, on the network as the utility has told it to be at that time.</summary>
    /// <exception cref="PluginFaultException">The plugin threw, or broke its contract.</exception>
    public static AuditResult Run(
        Case source, LocalDate date, PipelineParts parts, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var result = PartAudits.Run(source, StartOf(source, date), progress ?? (_ => { }), (part, report) =>
        {
            var request = new AuditRequest(DayOf(part, date)) { Progress = report, Cancellation = cancellation };
            return parts.Audit.Call(plugin => plugin.Audit(request)).Checked(parts.Audit, part);
        });
        progress?.Invoke(1);
        return result;
    }

    /// <summary>The time that the audit of a date looks at.</summary>
    public static Interval PastOf(Case source, LocalDate date) =>
        new(StartOf(source, date.PlusWeeks(-LookBackWeeks)), StartOf(source, date));

    private static Instant StartOf(Case source, LocalDate date) => source.Zone.AtLeniently(date.AtMidnight()).ToInstant();

    private static Day DayOf(Case source, LocalDate date)
    {
        var (day, first) = (FittedDay.DayOf(source, date), StartOf(source, date.PlusWeeks(-LookBackWeeks)));
        TimeTable Cut(TimeTable table) => table.Between(first, day.Midnight);
        Switching[] told = [.. source.Switching.Where(row => row.Time < day.Midnight)];
        return day with
        {
            Feeder = told.Length == 0 ? source.Feeder : source.Feeder.With(told.Select(row => row.Change)),
            Readings = Cut(day.Readings),
            History = new History(OnLatestNetwork(Cut(day.History.Kw), told), Cut(day.History.Kvar))
            {
                Customers = [.. day.History.Customers.Select(customer =>
                    customer with { Power = Cut(customer.Power), Volts = Cut(customer.Volts) })],
            },
        };
    }

    /// <summary>The history without the hours in which anything that was told differed from its latest state.</summary>
    private static TimeTable OnLatestNetwork(TimeTable kw, Switching[] told)
    {
        if (told.Length == 0)
        {
            return kw;
        }

        var values = new double[kw.Rows * kw.Columns];
        for (var row = 0; row < kw.Rows; row++)
        {
            kw.Row(row).CopyTo(values.AsSpan(row * kw.Columns));
        }

        foreach (var own in told.GroupBy(row => row.Change.Element).Select(rows => rows.ToArray()))
        {
            for (var next = 0; next < own.Length; next++)
            {
                var (first, end) = (next == 0 ? 0 : kw.RowOf(own[next - 1].Time), kw.RowOf(own[next].Time.PlusTicks(-1)) + 1);
                if (next == 0 || own[next - 1].Change != own[^1].Change)
                {
                    Array.Fill(values, double.NaN, Math.Clamp(first, 0, kw.Rows) * kw.Columns,
                        (Math.Clamp(end, 0, kw.Rows) - Math.Clamp(Math.Min(first, end), 0, kw.Rows)) * kw.Columns);
                }
            }
        }

        return new TimeTable(kw.Start, kw.Step, kw.Rows, kw.Columns, values);
    }
}
