using NodaTime;

namespace Mslp.Plugins.Inputs;

/// <summary>The history's rows at one local hour of the day, each with its weight, and every load's moments over them.</summary>
internal sealed class PastHours
{
    private PastHours(History history, (int Row, double Weight)[] rows)
    {
        (History, Rows, Loads) = (history, rows, new LoadMoments[history.Kw.Columns]);
        var sums = new Sums[Loads.Length];
        foreach (var (row, weight) in rows)
        {
            ReadOnlySpan<double> kw = history.Kw.Row(row), kvar = history.Kvar.Row(row);
            for (var load = 0; load < sums.Length; load++)
            {
                if (!double.IsNaN(kw[load]))
                {
                    sums[load].Add(weight, kw[load], kvar[load]);
                }
            }
        }

        for (var load = 0; load < sums.Length; load++)
        {
            Loads[load] = sums[load].Moments;
        }
    }

    public History History { get; }

    public (int Row, double Weight)[] Rows { get; }

    public LoadMoments[] Loads { get; }

    public static PastHours[] ByHourOfDay(Day day, ProfileSettings settings)
    {
        var today = day.Midnight.InZone(day.Zone).Date;
        var rows = Enumerable.Range(0, day.History.Kw.Rows)
            .Select(row => (Row: row, Local: day.History.Kw.TimeOf(row).InZone(day.Zone).LocalDateTime))
            .ToLookup(past => past.Local.Hour, past => (past.Row, WeightOf(past.Local.Date)));
        return [.. Enumerable.Range(0, NodaConstants.HoursPerDay).Select(hour => new PastHours(day.History, [.. rows[hour]]))];

        double WeightOf(LocalDate date) =>
            Math.Pow(settings.Decay, Period.DaysBetween(date, today)) * (IsWeekend(date) == IsWeekend(today) ? 1 : settings.OtherDays);
    }

    private static bool IsWeekend(LocalDate date) => date.DayOfWeek >= IsoDayOfWeek.Saturday;

    private struct Sums
    {
        private double weights;
        private double weightSquares;
        private double kw;
        private double kvar;
        private double kwSquares;
        private double kvarSquares;

        public readonly LoadMoments Moments =>
            LoadMoments.FromSums(weights, weights * weights / weightSquares, kw, kvar, kwSquares, kvarSquares);

        public void Add(double weight, double hourKw, double hourKvar)
        {
            weights += weight;
            weightSquares += weight * weight;
            kw += weight * hourKw;
            kvar += weight * hourKvar;
            kwSquares += weight * hourKw * hourKw;
            kvarSquares += weight * hourKvar * hourKvar;
        }
    }
}
