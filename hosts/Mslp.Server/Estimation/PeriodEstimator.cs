using System.Diagnostics;
using Mslp.Cases;
using Mslp.Estimation;
using Mslp.Server.Feeders;
using Mslp.Server.Storage;
using Prometheus;

namespace Mslp.Server.Estimation;

/// <summary>
/// Fits and estimates one of a feeder's definitions from the stored rows, with the code that a batch run uses. It keeps the fit of the
/// newest day, and of one earlier day while that is revised.
/// </summary>
internal sealed class PeriodEstimator(
    string id, Definition definition, NetworkPeriod period, RowStore rows, PartsPool parts, ServerMetrics metrics,
    ILogger<PeriodEstimator> log)
{
    /// <summary>How long a feeder with a backlog estimates before the others get their turn.</summary>
    private static readonly TimeSpan SliceTime = TimeSpan.FromMilliseconds(300);

    private readonly Dictionary<LocalDate, (FittedDay Day, bool IsCurrent)> fits = [];

    public Definition Definition => definition;

    public bool HasCurrentFit(LocalDate date) => fits.GetValueOrDefault(date).IsCurrent;

    /// <summary>Notes that rows have changed from a time on, so that the days after it must be fitted again.</summary>
    public void Outdate(Instant changedFrom)
    {
        foreach (var date in fits.Keys.Where(date => changedFrom < definition.Timetable.MidnightOf(date)).ToList())
        {
            fits[date] = (fits[date].Day, false);
        }
    }

    /// <summary>Estimates the first steps of a span within one day, for as long as a slice lasts.</summary>
    /// <param name="isProvisional">Whether a fit from before the last change of rows will do.</param>
    public async Task<(Case Source, List<StepEstimate> Steps)> Estimate(Instant from, Instant until, Ledger ledger, bool isProvisional)
    {
        var source = await Load(from - StepEstimator.Window, from, until, ledger, withHistory: false);
        List<Instant> times = [.. Enumerable.Range(0, source.StepCount).Select(step => from + (definition.Timetable.Step * step))];
        try
        {
            var date = definition.Timetable.DateOf(from);
            var day = fits.TryGetValue(date, out var fit) && (fit.IsCurrent || isProvisional) ? fit.Day : await Fit(date, ledger);
            return (source, Use(lent =>
            {
                using var estimator = new StepEstimator(source, day, lent, definition.Pipeline.Stages);
                var began = Stopwatch.GetTimestamp();
                return times.TakeWhile((_, index) => index == 0 || Stopwatch.GetElapsedTime(began) < SliceTime)
                    .Select(time => estimator.Estimate(time)).ToList();
            }));
        }
        catch (Exception failure) when (failure is PluginFaultException or BadInputException)
        {
            // As in a batch, the day's steps fail with the reason, and the next day gets its own chance.
            log.FeederFailed(null, id, Log.OneLine(failure.Message));
            return (source, times.ConvertAll(time => new StepEstimate(time, StepStatus.Failed)
            {
                Feeder = source.Feeder,
                Note = failure.Message,
            }));
        }
    }

    public async Task<FittedDay> Fit(LocalDate date, Ledger ledger)
    {
        using var timer = metrics.FitSeconds.NewTimer();
        var timetable = definition.Timetable;
        var first = timetable.Ceiling(timetable.MidnightOf(date));
        var past = await Load(timetable.PastOf(first), first, first + timetable.Step, ledger, withHistory: true);
        var day = Use(lent => FittedDay.Fit(past, date, lent));
        fits[date] = (day, true);
        fits.Keys.Order().SkipLast(1).Where(other => other != date).ToList().ForEach(other => fits.Remove(other));
        return day;
    }

    /// <summary>Lets go of the fits of the days before one.</summary>
    public void ForgetBefore(LocalDate date) => fits.Keys.Where(other => other < date).ToList().ForEach(other => fits.Remove(other));

    private async Task<Case> Load(Instant since, Instant from, Instant until, Ledger ledger, bool withHistory)
    {
        var live = definition.Case;
        var days = await rows.Days(id, RowKind.Readings, live.RowsNeeded(RowKind.Readings, since, until));
        days.AddRange(withHistory ? await rows.Days(id, RowKind.History, live.RowsNeeded(RowKind.History, since, until)) : []);
        return live.Between(since, from, until, ledger.Meters, days.ConvertAll(period.Own));
    }

    private T Use<T>(Func<PipelineParts, T> work) => parts.Use(id, definition.Pipeline, definition.PipelineYaml, work);
}
