using System.Diagnostics;
using Mslp.Estimation;
using Mslp.Estimation.Auditing;
using Mslp.Estimation.Parts;
using Mslp.Server.Feeders;
using Mslp.Server.Storage;

namespace Mslp.Server.Estimation;

/// <summary>What a day's steps are estimated with.</summary>
internal sealed record DayFit(AuditResult Audit, FittedParts Fitted)
{
    /// <summary>How far the rows of a span may lie outside it, by the clocks of their meters.</summary>
    public static Duration ClockErrorOf(AuditResult audit) =>
        Duration.FromMinutes(audit.Findings.Sum(finding => Math.Abs(finding.Meter?.LateMinutes ?? 0)));
}

/// <summary>Fits a stored case's days. The audit, and what plugins learn once a week, come from the store where it has them.</summary>
internal sealed class DayFitter(StoredCase stored, WeekStore weeks, PartsPool parts, ServerMetrics metrics)
{
    private readonly Timetable timetable = stored.Definition.Timetable;
    private (WeekKey Key, Dictionary<string, object> Learned)? held;

    /// <summary>Notes that rows have changed from a time on.</summary>
    public void Outdate(Instant changedFrom) => held = changedFrom < held?.Key.Midnight ? null : held;

    /// <param name="withNext">Asks for the next day too, which is given if it has the same week and audit and can be fitted.</param>
    public async Task<List<DayFit>> Fit(LocalDate date, bool withNext, Ledger ledger)
    {
        var (began, monday, next) = (Stopwatch.GetTimestamp(), FittedWeek.MondayOf(date), date.PlusDays(1));
        var last = withNext && FittedWeek.MondayOf(next) == monday ? next : date;
        var past = await Load(date, last, Duration.Zero, ledger);
        var auditDate = CaseAudit.DateFor(past, date);
        var audit = await Audit(past, auditDate, ledger);
        if (DayFit.ClockErrorOf(audit) is var margin && margin > Duration.Zero)
        {
            past = await Load(date, last, margin, ledger);
        }

        var key = KeyOf(monday, ledger);
        held = held?.Key == key ? held : (key, []);
        var (corrected, learned) = (new CaseParts(AuditedCase.Of(past, audit).Case), await weeks.FindLearned(key));
        var week = new LearnedWeek(learned, held.Value.Learned);
        List<DayFit> made = [new(audit, Fit(corrected, date, week))];
        try
        {
            made.AddRange(last != date && CaseAudit.DateFor(past, last) == auditDate ? [new(audit, Fit(corrected, last, week))] : []);
        }
        catch (Exception failure) when (failure is PluginFaultException or BadInputException)
        {
            // It fails again when its own steps are due, and is reported then.
        }

        if (week.HasGrown)
        {
            metrics.Weeks.Inc();
            await weeks.Save(key, learned, ledger);
        }

        metrics.FitSeconds.Observe(Stopwatch.GetElapsedTime(began).TotalSeconds / made.Count, made.Count);
        return made;
    }

    private FittedParts Fit(CaseParts past, LocalDate date, LearnedWeek week) =>
        parts.Use(stored.Id, stored.Definition, week, lent => FittedParts.Fit(past, date, lent));

    private Task<Case> Load(LocalDate date, LocalDate last, Duration margin, Ledger ledger)
    {
        var (first, end) = (timetable.Ceiling(timetable.MidnightOf(date)), timetable.Ceiling(timetable.MidnightOf(last)) + timetable.Step);
        return stored.Load(timetable.PastOf(first), first, end + margin, ledger, isForFit: true);
    }

    private async Task<AuditResult> Audit(Case past, LocalDate date, Ledger ledger)
    {
        if (stored.Definition.Pipeline.Chosen<IAudit>().Info.Name == "none")
        {
            return Run();
        }

        if (await weeks.FindAudit(KeyOf(date, ledger)) is { } known)
        {
            return known;
        }

        var result = Run();
        metrics.Audits.Inc();
        await weeks.Save(KeyOf(date, ledger), result, ledger);
        return result;

        AuditResult Run() => AuditJson.WithoutPlots(parts.Use(stored.Id, stored.Definition, null, lent => CaseAudit.Run(past, date, lent)));
    }

    private WeekKey KeyOf(LocalDate date, Ledger ledger) =>
        new(stored.Id, timetable.MidnightOf(date), $"{stored.Definition.Fingerprint} {ledger.ChannelCount}");
}
