using Mslp.Estimation;

namespace Mslp.Tests.Events;

/// <summary>A case estimated, and held against its truth.</summary>
internal sealed class EventRun
{
    public EventRun(Case source, Pipeline pipeline, int jobs = 1)
    {
        var estimator = new CaseEstimator(source, pipeline, jobs, _ => { });
        (Steps, SecondsFitting) = ([.. estimator.Steps(default)], estimator.SecondsFitting);
        double values = 0, known = 0, live = 0, readings = 0;
        foreach (var step in Steps)
        {
            var truth = source.Truth!.Volts.RowAt(step.Time);
            for (var column = 0; column < truth.Length; column++)
            {
                var index = (3 * source.Truth.Buses[column / 3]) + (column % 3);
                var (volts, spread) = (step.Volts.ElementAtOrDefault(index), step.SpreadVolts.ElementAtOrDefault(index));
                var error = Math.Abs(volts - truth[column]);
                values += double.IsNaN(truth[column]) ? 0 : 1;
                if (step.Status != StepStatus.Failed && !double.IsNaN(error) && spread <= 5)
                {
                    (known, MeanError) = (known + 1, MeanError + error);
                    ConfidentlyWrong += error > 5 && error > 4 * spread ? 1 : 0;
                    (live, InBand) = truth[column] > 50 ? (live + 1, InBand + (error <= 1.96 * spread ? 1 : 0)) : (live, InBand);
                }
            }

            readings += source.Estimation.Readings.RowAt(step.Time).ToArray().Count(double.IsFinite);
        }

        (Unknown, MeanError, ConfidentlyWrong, InBand) =
            (1 - (known / values), MeanError / known, ConfidentlyWrong / values, InBand / live);
        Rejected = Steps.Sum(step => step.Rejections.Length) / readings;
    }

    public List<StepEstimate> Steps { get; }

    public double SecondsFitting { get; }

    /// <summary>The share of the values that are empty, or have a standard deviation over 5 V.</summary>
    public double Unknown { get; }

    /// <summary>The share that are off by more than 5 V and more than 4 standard deviations.</summary>
    public double ConfidentlyWrong { get; }

    /// <summary>Of the known values, in volts.</summary>
    public double MeanError { get; }

    /// <summary>The share of the known live values that the 95% band holds.</summary>
    public double InBand { get; }

    /// <summary>The share of the readings.</summary>
    public double Rejected { get; }

    public IEnumerable<GridEvent> Events => Steps.SelectMany(step => step.Events);

    public GridEventKind[] Kinds => [.. Events.Select(each => each.Kind).Distinct().Order()];

    /// <summary>The steps at which an event of a kind holds.</summary>
    public int[] StepsWith(GridEventKind kind) =>
        [.. Steps.Index().Where(step => step.Item.Events.Any(each => each.Kind == kind)).Select(step => step.Index)];
}
