using Mslp.Estimation;
using Mslp.Server.Events;
using Mslp.Server.Feeders;
using Mslp.Server.Storage;

namespace Mslp.Server.Estimation;

/// <summary>Picks a feeder's next owed steps, has them estimated on the definition of their time, and stores them.</summary>
internal sealed class FeederEstimator(
    string id, IServiceProvider services, FeederStore feeders, EstimateStore estimates, Definitions definitions,
    ServerSettings settings, ServerMetrics metrics, IClock clock)
{
    private readonly Dictionary<long, PeriodEstimator> periods = [];
    private FeederRecord? feeder;
    private Timetable? timetable;
    private long claim = -1;
    private LocalDate? triedAhead;

    public Instant? GraceEnds => feeder?.Ledger.GraceEnds;

    public bool CanFitAhead => feeder?.Ledger is { RetryAt: null, HeardAt: not null } ledger
        && timetable!.DateOf(ledger.NextStep) is var date && date != triedAhead
        && periods.GetValueOrDefault(feeder.PeriodAt(ledger.NextStep).Revision)?.HasCurrentFit(date) != true;

    /// <summary>
    /// A revision waits for the backlog's turn. New steps do not wait for it: they are made at once on the fit in hand, and again when
    /// the revision reaches them.
    /// </summary>
    /// <returns>Whether more is due.</returns>
    public async Task<bool> MakeSlice(Urgency urgency)
    {
        if (!await TakeWork())
        {
            return false;
        }

        var ledger = feeder!.Ledger;
        if (feeder.Latest?.Time is not { } newest || ledger.NextStep >= newest)
        {
            return await Make(ledger.NextStep, isProvisional: false);
        }

        var unmade = timetable!.Ceiling(newest.PlusTicks(1));
        return unmade < ledger.ReadyUntil && ledger.ReadyUntil - unmade <= ledger.StaleAfter ? await Make(unmade, isProvisional: true)
            : urgency == Urgency.Live || await Make(ledger.NextStep, isProvisional: false);
    }

    /// <summary>Fits the next step's day while the cores are idle, so that midnight's round is like any other.</summary>
    public async Task<bool> FitAhead()
    {
        var ledger = feeder!.Ledger;
        triedAhead = timetable!.DateOf(ledger.NextStep);
        await (await PeriodAt(ledger.NextStep)).Fit(triedAhead.Value, ledger);
        return true;
    }

    private async Task<bool> Make(Instant from, bool isProvisional)
    {
        var (ledger, period) = (feeder!.Ledger, await PeriodAt(from));
        var until = Instant.Min(Instant.Min(ledger.ReadyUntil, timetable!.NextDay(from)), feeder.PeriodEnd(from) ?? Instant.MaxValue);
        var (source, steps) = await period.Estimate(from, until, ledger, isProvisional);
        if (!isProvisional)
        {
            period.ForgetBefore(timetable.DateOf(from));
        }

        var (now, definition) = (clock.GetCurrentInstant(), period.Definition);
        var recent = steps.Where(step => step.Time >= ledger.HeardUntil - StepDetails.Life);
        var (made, news) = await Mark(steps, definition.Revision, now);
        var latest = LatestStep.Of(steps[^1], source.Estimation.Metering, definition.Pipeline.Limits, now);
        ImmutableArray<FindingRow> findings = [.. steps[^1].Findings.Select(FindingRow.Of)];
        var slice = new Slice(
            feeder.Revision,
            claim,
            from,
            steps[^1].Time + timetable.Step,
            made,
            [.. recent.Select(step => (step.Time, StepDetails.Pack(step, source)))],
            latest with
            {
                Events = made[^1].Marks.Holding,

                // A step that failed may have had no audit, which does not put the records right.
                Findings = steps[^1].Status == StepStatus.Failed ? feeder.Latest?.Findings : FindingsBrief.Of(findings),
            })
        {
            IsProvisional = isProvisional,
            Findings = findings,
            LateMinutes = steps[^1].Status == StepStatus.Failed ? null : LateMeters(steps[^1], source.Estimation.Metering),
            News = news,
        };
        var isNew = !(steps[^1].Time <= feeder.Latest?.Time);
        feeder = await estimates.Settle(id, slice);
        Count(steps, feeder is null ? [] : news, isNew);
        return feeder?.Ledger.DueAt <= clock.GetCurrentInstant();
    }

    private static ImmutableDictionary<string, int> LateMeters(StepEstimate step, Metering metering) =>
        step.Findings.Where(finding => finding is { IsApplied: true, Meter.LateMinutes: > 0 })
            .GroupBy(finding => metering.Meters[finding.Meter!.Meter].Name)
            .ToImmutableDictionary(meter => meter.Key, meter => meter.Sum(finding => finding.Meter!.LateMinutes));

    /// <summary>Carries the stored events on through new steps. The claim keeps others from changing those meanwhile.</summary>
    private async Task<(List<StoredEstimate> Made, List<EventNews> News)> Mark(List<StepEstimate> steps, long revision, Instant now)
    {
        var old = await estimates.MarksAround(id, steps[0].Time, steps[^1].Time.PlusTicks(NodaConstants.TicksPerSecond));
        var marks = old.FirstOrDefault(pair => pair.Key < steps[0].Time).Value ?? StepMarks.Quiet;
        var (made, news) = (new List<StoredEstimate>(), new List<EventNews>());
        foreach (var step in steps)
        {
            marks = marks.Next(step);
            made.Add(StoredEstimate.Of(step, revision, now) with { Marks = marks });
            news.AddRange(EventNews.Between(id, step.Time, old.GetValueOrDefault(step.Time, StepMarks.Quiet), marks));
        }

        return (made, news);
    }

    /// <summary>Catches up with the ledger and the fits that it shows to be out of date. Returns whether there are steps to make.</summary>
    private async Task<bool> TakeWork()
    {
        var known = feeder;
        feeder = null;
        var now = clock.GetCurrentInstant();
        if (await feeders.Find(id) is not { } found || found.Ledger.RetryAt > now)
        {
            periods.Clear();
            return false;
        }

        var steps = known?.Revision == found.Revision ? timetable! : (await definitions.Of(id, found.Revision)).Timetable;
        var (before, after) = (found.Ledger, found);
        if (before.DueAt <= now || before.ChangedFrom is not null)
        {
            if (await feeders.Change(id, found.Revision, Durability.Repeatable, old => old.Take(steps, settings, now)) is not { } change)
            {
                return false;
            }

            (before, after) = (change.Before.Ledger, change.After);
        }

        // A claim that is not this worker's took the news of changed rows with it.
        if (known?.Revision != found.Revision || before.Claim != claim || before.ChannelCount != known.Ledger.ChannelCount)
        {
            periods.Clear();
            triedAhead = null;
        }
        else if (before.ChangedFrom is { } changed)
        {
            periods.Values.ToList().ForEach(period => period.Outdate(changed));
            triedAhead = triedAhead is { } date && changed < steps.MidnightOf(date) ? null : triedAhead;
        }

        (feeder, timetable, claim) = (after, steps, after.Ledger.Claim);
        return after.Ledger.NextStep < after.Ledger.ReadyUntil;
    }

    private async Task<PeriodEstimator> PeriodAt(Instant step)
    {
        var period = feeder!.PeriodAt(step);
        if (!periods.TryGetValue(period.Revision, out var estimator))
        {
            periods.Keys.Where(revision => revision != feeder.Revision).ToList().ForEach(revision => periods.Remove(revision));
            var stored = new StoredCase(id, await definitions.Of(id, period.Revision), period, services.GetRequiredService<RowStore>());
            var fitter = ActivatorUtilities.CreateInstance<DayFitter>(services, stored);
            periods[period.Revision] = estimator = ActivatorUtilities.CreateInstance<PeriodEstimator>(services, stored, fitter);
        }

        return estimator;
    }

    private void Count(List<StepEstimate> steps, List<EventNews> news, bool isNew)
    {
        news.ForEach(item => metrics.Events.WithLabels(item.Event.Kind, Api.ApiJson.NameOf(item.Change)).Inc());
        foreach (var step in steps)
        {
            metrics.Steps.WithLabels(StatusNames.Of(step.Status)).Inc();
            metrics.StepSeconds.Observe(step.Seconds);
        }

        if (isNew && steps is [var only] && feeder?.Ledger is { HeardAt: { } heardAt } ledger
            && only.Time + timetable!.Step == ledger.HeardUntil)
        {
            metrics.LatencySeconds.Observe((clock.GetCurrentInstant() - heardAt).TotalSeconds);
        }
    }
}
