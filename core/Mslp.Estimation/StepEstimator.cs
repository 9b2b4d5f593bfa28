using System.Diagnostics;
using Mslp.Grid.Measuring;
using NodaTime;

namespace Mslp.Estimation;

/// <summary>Estimates the steps of one fitted day, in any order, on one worker.</summary>
internal sealed class StepEstimator : IDisposable
{
    /// <summary>How much of the latest readings a step may look at.</summary>
    public static readonly Duration Window = Duration.FromHours(24);

    private readonly TimeTable table;
    private readonly int firstRow;
    private readonly FittedDay day;
    private readonly Action<string> warn;
    private readonly ScreenedReadings readings;
    private readonly MeteredFeeder model;
    private readonly SolvedPrior start;
    private readonly RecentSteps? recent;
    private readonly StageLoop loop;
    private readonly ErrorBands? bands;
    private readonly EstimateBuilder estimates;

    /// <param name="pool">Where estimates take their arrays from; without one each has its own.</param>
    public StepEstimator(Case source, FittedDay day, PipelineParts parts, StageSettings stages, EstimatePool? pool = null)
    {
        (table, this.day, warn) = (source.Estimation.Readings, day, parts.Context.Warn);
        firstRow = table.RowOf(day.Times[0]);
        readings = new ScreenedReadings(table, day, parts.Screening);
        var phases = new PhaseVoltages(day.Feeder);
        var correction = parts.Correction.Call(plugin => plugin.Prepare(new CorrectionSetup(day.Feeder, day.Metering)));
        bands = parts.Correction.Call(_ => correction.UsesSpreads)
            ? new ErrorBands(day, parts.Networks.Reduce(day.Feeder, []), phases)
            : null;
        var recentSteps = Math.Min(stages.RecentSteps, (int)(Window / table.Step) - 1);
        recent = bands is not null && recentSteps > 0 ? new RecentSteps(day, table, recentSteps) : null;
        model = new MeteredFeeder(day.Feeder, day.Metering, parts);
        start = new SolvedPrior(model);
        loop = new StageLoop(model, parts.Correction, correction, stages);
        estimates = new EstimateBuilder(model.Meters, new MeterModel(day.Feeder, source.Evaluation.Metering), phases, pool);
        try
        {
            model.Prepare();
        }
        catch
        {
            model.Dispose();
            throw;
        }
    }

    /// <summary>Estimates one of the day's steps. A plugin's fault fails the step, and is told to the user.</summary>
    public StepEstimate Estimate(Instant time)
    {
        var began = Stopwatch.GetTimestamp();
        StepEstimate estimate;
        try
        {
            estimate = EstimateStep(time);
        }
        catch (PluginFaultException fault)
        {
            warn(fault.Message);
            estimate = new StepEstimate(time, StepStatus.Failed) { Feeder = day.Feeder, Note = fault.Message };
        }

        return estimate with { Seconds = (double)(Stopwatch.GetTimestamp() - began) / Stopwatch.Frequency };
    }

    public void Dispose() => model.Dispose();

    /// <summary>Screen the readings, solve the prior, run the stages, and give the voltages their bands.</summary>
    private StepEstimate EstimateStep(Instant time)
    {
        var row = table.RowOf(time);
        var step = row - firstRow;
        readings.MoveTo(step, row);
        start.MoveTo(day.Priors[step]);
        var outcome = RunStages(row);
        var spreadVolts = bands is null || outcome.Status == StepStatus.Failed ? [] : bands.Of(start, readings.Measured);
        return estimates.Build(time, outcome, readings.Rejections, start, spreadVolts);
    }

    private StagesOutcome RunStages(int row)
    {
        if (start.Failure is { } failure)
        {
            return StagesOutcome.Failed(0, $"with the expected demand, {failure}");
        }

        if (readings.IsEmpty)
        {
            return new(StepStatus.PriorOnly, 0, "no meter gave a usable reading", start.Point);
        }

        var prior = recent?.Shift(start, row, readings.Rejections) ?? start.Prior;
        return loop.Run(start, prior, readings.Measured, readings.Spreads);
    }
}
