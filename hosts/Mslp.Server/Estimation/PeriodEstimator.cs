using System.Diagnostics;
using Mslp.Estimation;
using Mslp.Estimation.Auditing;
using Mslp.Estimation.Parts;
using Mslp.Server.Feeders;

namespace Mslp.Server.Estimation;

/// <summary>
/// Fits and estimates one of a feeder's definitions from the stored rows, with the code that a batch run uses. It keeps the fit of the
/// newest day, and of one earlier day while that is revised.
/// </summary>
internal sealed class PeriodEstimator(StoredCase stored, DayFitter fitter, PartsPool parts, ILogger<PeriodEstimator> log)
{
    /// <summary>How long a feeder with a backlog estimates before the others get their turn.</summary>
    private static readonly TimeSpan SliceTime = TimeSpan.FromMilliseconds(300);

    private readonly Dictionary<LocalDate, (DayFit Day, bool IsCurrent)> fits = [];
    private readonly Definition definition = stored.Definition;

    public Definition Definition => definition;

    public bool HasCurrentFit(LocalDate date) => fits.GetValueOrDefault(date).IsCurrent;

    /// <summary>Notes that rows have changed from a time on, so that the days after it must be fitted again.</summary>
    public void Outdate(Instant changedFrom)
    {
        fitter.Outdate(changedFrom);
        foreach (var date in fits.Keys.Where(date => changedFrom < definition.Timetable.MidnightOf(date)).ToList())
        {
            fits[date] = (fits[date].Day, false);
        }
    }

    /// <summary>Estimates the first steps of a span within one day, for as long as a slice lasts.</summary>
    /// <param name="isProvisional">Whether a fit from before the last change of rows will do.</param>
    public async Task<(Case Source, List<StepEstimate> Steps)> Estimate(Instant from, Instant until, Ledger ledger, bool isProvisional)
    {
        var step = definition.Timetable.Step;
        List<Instant> times = [.. Enumerable.Range(0, (int)Math.Ceiling((until - from) / step)).Select(index => from + (step * index))];
        try
        {
            var date = definition.Timetable.DateOf(from);
            var day = fits.TryGetValue(date, out var fit) && (fit.IsCurrent || isProvisional) ? fit.Day : await Fit(date, ledger);
            var margin = DayFit.ClockErrorOf(day.Audit);
            var source = await stored.Load(from - StepEstimator.Window - margin, from, until + margin, ledger, isForFit: false);
            return (source, parts.Use(stored.Id, definition, null, lent =>
            {
                var audited = AuditedCase.Of(source, day.Audit);
                using var estimator = new PartsEstimator(audited.Case, day.Fitted, lent, definition.Pipeline.Stages);
                var began = Stopwatch.GetTimestamp();
                return estimator.Estimate(times.TakeWhile((_, index) => index == 0 || Stopwatch.GetElapsedTime(began) < SliceTime))
                    .Select(audited.Finish).ToList();
            }));
        }
        catch (Exception failure) when (failure is PluginFaultException or BadInputException)
        {
            // As in a batch, the day's steps fail with the reason, and the next day gets its own chance.
            log.FeederFailed(null, stored.Id, Log.OneLine(failure.Message));
            var source = await stored.Load(from, from, until, ledger, isForFit: false);
            return (source, times.ConvertAll(time => new StepEstimate(time, StepStatus.Failed)
            {
                Feeder = source.Feeder,
                Note = failure.Message,
            }));
        }
    }

    /// <summary>Fits a day. Where a revision will go on to the next, that is fitted too while the rows are at hand.</summary>
    public async Task<DayFit> Fit(LocalDate date, Ledger ledger)
    {
        var made = await fitter.Fit(date, withNext: fits.TryGetValue(date.PlusDays(1), out var next) && !next.IsCurrent, ledger);
        fits.Keys.Where(other => other < date || other < fits.Keys.Max()).ToList().ForEach(other => fits.Remove(other));
        foreach (var (later, day) in made.Index())
        {
            fits[date.PlusDays(later)] = (day, true);
        }

        return made[0];
    }

    /// <summary>Lets go of the fits of the days before one.</summary>
    public void ForgetBefore(LocalDate date) => fits.Keys.Where(other => other < date).ToList().ForEach(other => fits.Remove(other));
}
