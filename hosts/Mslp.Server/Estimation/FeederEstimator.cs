using System.Diagnostics;
using Mslp.Cases;
using Mslp.Estimation;
using Mslp.Server.Feeders;
using Mslp.Server.Storage;
using Prometheus;

namespace Mslp.Server.Estimation;

/// <summary>
/// Estimates one feeder's owed steps from its stored rows, with the code that a batch run uses. All that it keeps is one fitted day.
/// </summary>
internal sealed class FeederEstimator(
    string id, FeederStore feeders, RowStore rows, EstimateStore estimates, Definitions definitions, PartsPool parts,
    ServerSettings settings, ServerMetrics metrics, IClock clock, ILogger<FeederEstimator> log)
{
    /// <summary>How long a feeder with a backlog estimates before the others get their turn.</summary>
    private static readonly TimeSpan SliceTime = TimeSpan.FromMilliseconds(300);

    private Definition? definition;
    private Ledger? ledger;
    private long claim = -1;
    private (LocalDate Date, FittedDay? Day)? fitted;

    public bool CanFitAhead =>
        ledger is { RetryAt: null, HeardAt: not null } && fitted?.Date != definition!.Timetable.DateOf(ledger.NextStep);

    /// <returns>Whether more is due.</returns>
    public async Task<bool> MakeSlice()
    {
        if (!await TakeWork())
        {
            return false;
        }

        var (from, timetable) = (ledger!.NextStep, definition!.Timetable);
        var until = Instant.Min(ledger.ReadyUntil, timetable.NextDay(from));
        var source = await Load(from - StepEstimator.Window, from, until, withHistory: false);
        var steps = await Estimate(source, [.. Enumerable.Range(0, source.StepCount).Select(step => from + (timetable.Step * step))]);

        var now = clock.GetCurrentInstant();
        var recent = steps.Where(step => step.Time >= ledger.HeardUntil - StepDetails.Life);
        var slice = new Slice(
            definition.Revision,
            claim,
            from,
            steps[^1].Time + timetable.Step,
            steps.ConvertAll(step => StoredEstimate.Of(step, definition.Revision, now)),
            [.. recent.Select(step => (step.Time, StepDetails.Pack(step, source)))],
            LatestStep.Of(steps[^1], source.Estimation.Metering, definition.Pipeline.Limits, now));
        var settled = await estimates.Settle(id, slice);
        Count(steps, settled);
        ledger = settled?.Ledger;
        return ledger?.DueAt <= clock.GetCurrentInstant();
    }

    /// <summary>Fits the next step's day while the cores are idle, so that midnight's round is like any other.</summary>
    public async Task<bool> FitAhead()
    {
        var date = definition!.Timetable.DateOf(ledger!.NextStep);
        fitted = (date, null);
        await Fit(date);
        return true;
    }

    /// <summary>
    /// Catches up with the ledger, and drops a fit that it shows to be out of date. Returns whether there are steps to make.
    /// </summary>
    private async Task<bool> TakeWork()
    {
        var known = ledger;
        ledger = null;
        var now = clock.GetCurrentInstant();
        if (await feeders.Find(id) is not { } feeder || feeder.Ledger.RetryAt > now)
        {
            (definition, fitted) = (null, null);
            return false;
        }

        if (definition?.Revision != feeder.Revision)
        {
            (definition, fitted) = (await definitions.Of(id, feeder.Revision), null);
        }

        var (before, after) = (feeder.Ledger, feeder.Ledger);
        if (before.DueAt <= now || before.ChangedFrom is not null)
        {
            var timetable = definition.Timetable;
            var taken = await feeders.Change(id, feeder.Revision, Durability.Repeatable, old => old.Take(timetable, settings, now));
            if (taken is not { } change)
            {
                return false;
            }

            (before, after) = (change.Before.Ledger, change.After.Ledger);
        }

        // A claim that is not this worker's took the news of changed rows with it.
        if (known is null || before.Claim != claim || before.ChannelCount != known.ChannelCount
            || (fitted is { } fit && before.ChangedFrom < definition.Timetable.MidnightOf(fit.Date)))
        {
            fitted = null;
        }

        (ledger, claim) = (after, after.Claim);
        return after.NextStep < after.ReadyUntil;
    }

    private async Task<List<StepEstimate>> Estimate(Case source, List<Instant> times)
    {
        try
        {
            var date = definition!.Timetable.DateOf(times[0]);
            var day = fitted is { Day: { } known } && fitted.Value.Date == date ? known : await Fit(date);
            return Use(lent =>
            {
                using var estimator = new StepEstimator(source, day, lent, definition.Pipeline.Stages);
                var began = Stopwatch.GetTimestamp();
                return times.TakeWhile((_, index) => index == 0 || Stopwatch.GetElapsedTime(began) < SliceTime)
                    .Select(time => estimator.Estimate(time)).ToList();
            });
        }
        catch (Exception failure) when (failure is PluginFaultException or BadInputException)
        {
            // As in a batch, the day's steps fail with the reason, and the next day gets its own chance.
            log.FeederFailed(null, id, Log.OneLine(failure.Message));
            return times.ConvertAll(time => new StepEstimate(time, StepStatus.Failed) { Feeder = source.Feeder, Note = failure.Message });
        }
    }

    private async Task<FittedDay> Fit(LocalDate date)
    {
        using var timer = metrics.FitSeconds.NewTimer();
        var timetable = definition!.Timetable;
        var first = timetable.Ceiling(timetable.MidnightOf(date));
        var past = await Load(timetable.PastOf(first), first, first + timetable.Step, withHistory: true);
        var day = Use(lent => FittedDay.Fit(past, date, lent));
        fitted = (date, day);
        return day;
    }

    private async Task<Case> Load(Instant since, Instant from, Instant until, bool withHistory)
    {
        var live = definition!.Case;
        var days = await rows.Days(id, RowKind.Readings, live.RowsNeeded(RowKind.Readings, since, until));
        days.AddRange(withHistory ? await rows.Days(id, RowKind.History, live.RowsNeeded(RowKind.History, since, until)) : []);
        return live.Between(since, from, until, ledger!.Meters, days);
    }

    private T Use<T>(Func<PipelineParts, T> work) => parts.Use(id, definition!.Pipeline, definition.PipelineYaml, work);

    private void Count(List<StepEstimate> steps, FeederRecord? settled)
    {
        foreach (var step in steps)
        {
            metrics.Steps.WithLabels(StatusNames.Of(step.Status)).Inc();
            metrics.StepSeconds.Observe(step.Seconds);
        }

        if (settled?.Ledger is { HeardAt: { } heardAt, OwedSteps: 0 } && steps.Count == 1)
        {
            metrics.LatencySeconds.Observe((clock.GetCurrentInstant() - heardAt).TotalSeconds);
        }
    }
}
