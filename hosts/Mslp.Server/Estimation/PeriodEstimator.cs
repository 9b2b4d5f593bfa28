using System.Diagnostics;
using Mslp.Cases;
using Mslp.Estimation;
using Mslp.Estimation.Auditing;
using Mslp.Estimation.Parts;
using Mslp.Server.Feeders;
using Mslp.Server.Rows;
using Mslp.Server.Storage;
using Mslp.Server.Trust;
using Prometheus;

namespace Mslp.Server.Estimation;

/// <summary>What a day's steps are estimated with.</summary>
internal sealed record DayFit(AuditResult Audit, FittedParts Fitted)
{
    /// <summary>How far the rows of a span may lie outside it, by the clocks of their meters.</summary>
    public static Duration ClockErrorOf(AuditResult audit) =>
        Duration.FromMinutes(audit.Findings.Sum(finding => Math.Abs(finding.Meter?.LateMinutes ?? 0)));
}

/// <summary>
/// Fits and estimates one of a feeder's definitions from the stored rows, with the code that a batch run uses. It keeps the fit of the
/// newest day, and of one earlier day while that is revised.
/// </summary>
internal sealed class PeriodEstimator(
    string id, Definition definition, NetworkPeriod period, RowStore rows, AuditStore audits, PartsPool parts, ServerMetrics metrics,
    ILogger<PeriodEstimator> log)
{
    /// <summary>How long a feeder with a backlog estimates before the others get their turn.</summary>
    private static readonly TimeSpan SliceTime = TimeSpan.FromMilliseconds(300);

    private readonly Dictionary<LocalDate, (DayFit Day, bool IsCurrent)> fits = [];
    private (long Version, List<SwitchingRow> Rows) switching = (0, []);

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
        var step = definition.Timetable.Step;
        List<Instant> times = [.. Enumerable.Range(0, (int)Math.Ceiling((until - from) / step)).Select(index => from + (step * index))];
        try
        {
            var date = definition.Timetable.DateOf(from);
            var day = fits.TryGetValue(date, out var fit) && (fit.IsCurrent || isProvisional) ? fit.Day : await Fit(date, ledger);
            var margin = DayFit.ClockErrorOf(day.Audit);
            var source = await Load(from - StepEstimator.Window - margin, from, until + margin, ledger, withHistory: false);
            return (source, Use(lent =>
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
            log.FeederFailed(null, id, Log.OneLine(failure.Message));
            var source = await Load(from, from, until, ledger, withHistory: false);
            return (source, times.ConvertAll(time => new StepEstimate(time, StepStatus.Failed)
            {
                Feeder = source.Feeder,
                Note = failure.Message,
            }));
        }
    }

    public async Task<DayFit> Fit(LocalDate date, Ledger ledger)
    {
        using var timer = metrics.FitSeconds.NewTimer();
        var timetable = definition.Timetable;
        var first = timetable.Ceiling(timetable.MidnightOf(date));
        var past = await Load(timetable.PastOf(first), first, first + timetable.Step, ledger, withHistory: true);
        var audit = await Audit(past, CaseAudit.DateFor(past, date), ledger);
        if (DayFit.ClockErrorOf(audit) is var margin && margin > Duration.Zero)
        {
            past = await Load(timetable.PastOf(first), first, first + timetable.Step + margin, ledger, withHistory: true);
        }

        var day = new DayFit(audit, Use(lent => FittedParts.Fit(AuditedCase.Of(past, audit).Case, date, lent)));
        fits[date] = (day, true);
        fits.Keys.Order().SkipLast(1).Where(other => other != date).ToList().ForEach(other => fits.Remove(other));
        return day;
    }

    /// <summary>Lets go of the fits of the days before one.</summary>
    public void ForgetBefore(LocalDate date) => fits.Keys.Where(other => other < date).ToList().ForEach(other => fits.Remove(other));

    private async Task<AuditResult> Audit(Case past, LocalDate date, Ledger ledger)
    {
        var (midnight, plugin) = (definition.Timetable.MidnightOf(date), definition.Pipeline.Chosen<IAudit>().Info);
        if (plugin.Name == "none")
        {
            return Run();
        }

        Type[] makers = [plugin.Type, typeof(Finding), typeof(Case), typeof(PeriodEstimator)];
        var builds = makers.Select(type => type.Module.ModuleVersionId);
        var basis = Token.HashOf($"{definition.Revision} {ledger.ChannelCount} {string.Join(' ', builds)} {definition.PipelineYaml}");
        if (await audits.Find(id, midnight, basis) is { } stored)
        {
            return stored;
        }

        var result = Run();
        metrics.Audits.Inc();
        await audits.Save(id, midnight, basis, result, ledger);
        return result;

        AuditResult Run() => AuditJson.WithoutPlots(Use(lent => CaseAudit.Run(past, date, lent)));
    }

    private async Task<Case> Load(Instant since, Instant from, Instant until, Ledger ledger, bool withHistory)
    {
        var live = definition.Case;
        var stored = new StoredRows(
            await rows.Blocks(id, TableKind.Readings, live.RowsNeeded(TableKind.Readings, since, until)),
            withHistory ? await rows.Blocks(id, TableKind.History, live.RowsNeeded(TableKind.History, since, until)) : []);
        switching = switching.Version == ledger.SwitchingVersion ? switching : (ledger.SwitchingVersion, await rows.Switching(id));
        return live.Told(live.Between(since, from, until, ledger.Meters, stored, period), switching.Rows);
    }

    private T Use<T>(Func<PipelineParts, T> work) => parts.Use(id, definition.Pipeline, definition.PipelineYaml, work);
}
