using NodaTime;

namespace Mslp.Plugins.Forecasting;

/// <summary>One load's history by local day and hour. Days count back from the day to forecast, so 1 is yesterday.</summary>
internal sealed class LoadPast
{
    public const int Hours = 24;

    private readonly double[] kw;
    private readonly double meanKw;
    private readonly double meanKvar;
    private readonly double kvarPerKw;
    private readonly double restKvar;

    private LoadPast(History history, int load, (int DaysAgo, int Hour)[] rows)
    {
        Oldest = rows.Length == 0 ? 0 : rows[0].DaysAgo;
        kw = new double[(Oldest + 1) * Hours];
        Array.Fill(kw, double.NaN);
        var known = Enumerable.Range(0, rows.Length).Where(row => !double.IsNaN(history.Kw[row, load])).ToArray();
        if (known.Length == 0)
        {
            return;
        }

        (meanKw, meanKvar) = (known.Average(row => history.Kw[row, load]), known.Average(row => history.Kvar[row, load]));
        double pp = 0, pq = 0, qq = 0;
        foreach (var row in known)
        {
            kw[(rows[row].DaysAgo * Hours) + rows[row].Hour] = history.Kw[row, load];
            var (p, q) = (history.Kw[row, load] - meanKw, history.Kvar[row, load] - meanKvar);
            (pp, pq, qq) = (pp + (p * p), pq + (p * q), qq + (q * q));
        }

        KnownHours = known.Length;
        Delay = Math.Max(1, rows[known[^1]].DaysAgo);
        SpreadKw = Math.Sqrt(pp / known.Length);
        kvarPerKw = SpreadKw > 1e-9 ? pq / pp : 0;
        restKvar = Math.Sqrt(Math.Max(0, qq - (kvarPerKw * pq)) / known.Length);
    }

    public int KnownHours { get; }

    /// <summary>The first day of the history.</summary>
    public int Oldest { get; }

    /// <summary>The newest day with a value. History often arrives days late.</summary>
    public int Delay { get; } = 1;

    /// <summary>The standard deviation over all hours.</summary>
    public double SpreadKw { get; }

    /// <summary>The mean power of an hour, or NaN. Hours wrap around within their day.</summary>
    public double this[int daysAgo, int hour] => kw[(daysAgo * Hours) + ((hour + Hours) % Hours)];

    public static LoadPast[] AllOf(Day day)
    {
        var today = day.Midnight.InZone(day.Zone).Date;
        var rows = Enumerable.Range(0, day.History.Kw.Rows)
            .Select(row => day.History.Kw.TimeOf(row).InZone(day.Zone))
            .Select(time => (Math.Max(0, Period.DaysBetween(time.Date, today)), time.Hour))
            .ToArray();
        return [.. Enumerable.Range(0, day.Feeder.Loads.Length).Select(load => new LoadPast(day.History, load, rows))];
    }

    /// <summary>The mean of an hour over all days, or of all hours where that one was never known.</summary>
    public double UsualKw(int hour) =>
        Enumerable.Range(0, Oldest + 1).Select(day => this[day, hour]).Where(value => !double.IsNaN(value)).DefaultIfEmpty(meanKw)
            .Average();

    /// <summary>Adds the reactive power that the load's own straight line of kvar against kW gives.</summary>
    public LoadPower WithKvar(double expectedKw, double? spreadKw) => new(expectedKw, meanKvar + (kvarPerKw * (expectedKw - meanKw)))
    {
        SpreadKw = spreadKw,
        SpreadKvar = spreadKw is { } spread ? double.Hypot(kvarPerKw * spread, restKvar) : null,
    };
}
