using Mslp.Engine.Runs;
using Mslp.Estimation;
using Mslp.Estimation.Scoring;
using Mslp.Reporting;
using Mslp.Results;
using NodaTime;

namespace Mslp.Engine.Studies;

/// <summary>Estimates a case in each variant of a study, and scores it day by day.</summary>
internal sealed class StudyRun
{
    private const int WarmUpSteps = 40;

    private readonly Case source;
    private readonly StudyPlan plan;

    /// <summary>The meters to leave out in turn; empty when the case has something better to score against.</summary>
    private readonly ImmutableArray<int> leftOut = [];

    /// <summary>The case with every meter that is scored as an evaluation meter.</summary>
    private readonly Case scoring;

    private int stepsDone;

    public StudyRun(Case source, StudyPlan plan)
    {
        (this.source, this.plan) = (source, plan);
        if (!HasTruth(source) && source.Evaluation.WithVoltages(source).IsEmpty)
        {
            leftOut = source.Estimation.WithVoltages(source);
            if (leftOut.IsEmpty)
            {
                throw new BadInputException(
                    "No meter has a voltage reading between from and to, and there is no truth, so a study has nothing to score against.");
            }
        }

        scoring = leftOut.IsEmpty ? source : source.ScoredAt(leftOut, []);
    }

    /// <summary>How many steps the whole study estimates.</summary>
    public int StepCount => source.StepCount * plan.Variants.Sum(variant => FoldsOf(variant).Count());

    public StudyResult Run(RunOptions options)
    {
        var (scores, notes) = (new List<VariantScores>(), plan.Notes.ToList());

        // Otherwise the first variant's time per step would include compiling the code that they all share.
        _ = new CaseEstimator(source, plan.Variants[0].Pipeline, 1, options.Warn).Steps(options.Cancellation).Take(WarmUpSteps).Count();
        foreach (var variant in plan.Variants)
        {
            try
            {
                scores.Add(Score(variant, options, notes));
            }
            catch (BadInputException refusal) when (variant.IsOptional)
            {
                notes.Add($"The input \"{variant.Name}\" is skipped: {refusal.Faults[0]}");
            }
        }

        return new StudyResult(plan.Kind, [.. scores], !leftOut.IsEmpty, [.. notes]);
    }

    private static bool HasTruth(Case source) =>
        source.Truth?.Volts.Between(source.From, source.To) is { } volts
        && Enumerable.Range(0, volts.Rows).Any(row => volts.Row(row).IndexOfAnyExcept(double.NaN) >= 0);

    /// <summary>
    /// The cases whose errors are pooled. When meters are left out, every variant is scored at the same ones: at those that it
    /// has removed all at once, and at each of the others in turn.
    /// </summary>
    private IEnumerable<Func<Case>> FoldsOf(Variant variant) => leftOut.IsEmpty
        ? [() => source.Without(variant.Removed)]
        : leftOut.GroupBy(meter => variant.Removed.Contains(meter) ? -1 : meter)
            .Select(scored => (Func<Case>)(() => source.ScoredAt([.. scored], variant.Removed)));

    private VariantScores Score(Variant variant, RunOptions options, List<string> notes)
    {
        var (whole, days) = (new PeriodTally(scoring), new SortedDictionary<LocalDate, PeriodTally>());
        var folds = FoldsOf(variant).ToList();
        StepEstimate? failed = null;
        foreach (var make in folds)
        {
            var fold = make();
            var steps = new CaseEstimator(fold, variant.Pipeline, options.Jobs, options.Warn).PassingSteps(options.Cancellation);
            foreach (var step in steps.Select(step => WithScoredChannels(step, fold)))
            {
                var date = step.Time.InZone(source.Zone).Date;
                (days[date] = days.GetValueOrDefault(date) ?? new PeriodTally(scoring)).Add(step);
                whole.Add(step);
                if (make == folds[^1])
                {
                    days.GetValueOrDefault(date.PlusDays(-1))?.Close();
                }

                failed ??= step.Status == StepStatus.Failed ? step : null;
                options.Progress(++stepsDone);
            }
        }

        if (failed is not null)
        {
            notes.Add($"With {variant.Name}, some steps have no estimate and are not scored, "
                + $"first {CsvWriter.Format(failed.Time)}: {failed.Note}");
        }

        return new VariantScores(variant.Name, whole.Close(), [.. days.Select(day => (day.Key, day.Value.Close()))])
        {
            Removed = [.. variant.Removed.Select(meter => source.Estimation.Metering.Meters[meter].Name)],
        };
    }

    /// <summary>Puts a fold's withheld channels in their places among all that are scored. Both are in the same order.</summary>
    private StepEstimate WithScoredChannels(StepEstimate step, Case fold)
    {
        if (leftOut.IsEmpty || step.Withheld.Length == 0)
        {
            return step;
        }

        var ((meters, channels), next) = (scoring.Evaluation.Metering, 0);
        var isInFold = meters.Select(fold.Evaluation.Metering.Meters.Contains).ToList();
        return step with { Withheld = [.. channels.Select(channel => isInFold[channel.Meter] ? step.Withheld[next++] : double.NaN)] };
    }

    private sealed class PeriodTally(Case scoring)
    {
        private Scorer? scorer = new(scoring);
        private PeriodScores? scores;
        private int steps;
        private int failedSteps;
        private long stages;
        private double seconds;

        public void Add(StepEstimate step)
        {
            scorer!.Add(step);
            (steps, stages, seconds) = (steps + 1, stages + step.Stages, seconds + step.Seconds);
            failedSteps += step.Status == StepStatus.Failed ? 1 : 0;
        }

        /// <summary>Ends the period and lets go of its histograms, which would add up over a year of days.</summary>
        public PeriodScores Close()
        {
            scores ??= new(scorer!.Withheld, scorer.Truth, seconds / steps, (double)stages / steps, steps, failedSteps);
            scorer = null;
            return scores;
        }
    }
}
