using Mslp.Grid.Measuring;
using NodaTime;

namespace Mslp.Estimation;

/// <summary>Estimates steps on one state of the network, with the plugins prepared for it.</summary>
internal sealed class NetworkEstimator : IDisposable
{
    private readonly FittedDay day;
    private readonly MeteredFeeder model;
    private readonly SolvedPrior start;
    private readonly RecentSteps? recent;
    private readonly StageLoop loop;
    private readonly ErrorBands? bands;
    private readonly UnexplainedResiduals unexplained;
    private readonly EstimateBuilder estimates;
    private readonly SupplyMarks marks;
    private readonly double[] usable;

    /// <param name="day">With that network as its feeder.</param>
    public NetworkEstimator(Case source, FittedDay day, PipelineParts parts, StageSettings stages, EstimatePool? pool)
    {
        (this.day, usable, unexplained) = (day, new double[day.Metering.Channels.Length], new UnexplainedResiduals(day));
        var phases = new PhaseVoltages(day.Feeder);
        var correction = parts.Correction.Call(plugin => plugin.Prepare(new CorrectionSetup(day.Feeder, day.Metering)));
        bands = parts.Correction.Call(_ => correction.UsesSpreads)
            ? new ErrorBands(day, parts.Networks.Reduce(day.Feeder, []), phases)
            : null;
        recent = bands is not null && stages.RecentSteps > 0 ? new RecentSteps(day, source.Estimation.Readings) : null;
        model = new MeteredFeeder(day.Feeder, day.Metering, parts);
        start = new SolvedPrior(model);
        loop = new StageLoop(model, parts.Correction, correction, stages);
        estimates = new EstimateBuilder(model.Meters, new MeterModel(day.Feeder, source.Evaluation.Metering), phases, pool);
        marks = new SupplyMarks(day, source.Evaluation.Metering, phases);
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

    public Feeder Feeder => day.Feeder;

    /// <summary>Solve the prior, run the stages, give the voltages their bands, and mark what has no supply.</summary>
    /// <param name="readings">At the step.</param>
    /// <param name="recentRows">How many rows before it may move the prior.</param>
    public StepEstimate Estimate(Instant time, ScreenedReadings readings, GridState found, int recentRows)
    {
        readings.Measured.CopyTo(usable, 0);
        foreach (var channel in marks.Unusable(found))
        {
            usable[channel] = double.NaN;
        }

        var isCarried = SolvePrior(time, readings, found);
        var widening = 1.0;
        StagesOutcome outcome;
        if (start.Failure is { } failure)
        {
            outcome = StagesOutcome.Failed(0, $"with the expected demand, {failure}");
        }
        else if (usable.AsSpan().IndexOfAnyExcept(double.NaN) < 0)
        {
            // Meters that all read zero for want of supply leave nothing to correct.
            outcome = readings.IsEmpty || !(found.Events.Length > 0 || day.Feeder.Nodes != day.Written.Nodes)
                ? new(StepStatus.PriorOnly, 0, "no meter gave a usable reading", start.Point)
                : new(StepStatus.Converged, 0, "", start.Point);
        }
        else
        {
            widening = bands is null ? 1 : unexplained.Factor(start, usable);
            var prior = recent?.Shift(start, readings.Row, isCarried ? 0 : recentRows, readings.Rejections, marks.Unusable(found));
            outcome = loop.Run(start, prior ?? start.Prior, usable, readings.Spreads);
        }

        var spreadVolts = bands is null || outcome.Status == StepStatus.Failed ? [] : bands.Of(start, usable);
        return marks.Apply(estimates.Build(time, outcome, readings.Rejections, start, spreadVolts), found, readings.Measured, widening);
    }

    public void Dispose() => model.Dispose();

    /// <summary>Returns whether the source's voltage is carried on from earlier readings.</summary>
    private bool SolvePrior(Instant time, ScreenedReadings readings, GridState found)
    {
        var prior = day.Priors[readings.Step];
        start.MoveTo(found.UnusualLoads.IsEmpty ? prior : prior.With(day.Feeder, found.UnusualLoads));
        if (start.Failure is not null)
        {
            start.MoveTo(prior);
        }

        if (bands is null || start.Failure is not null || HasVoltage() || readings.LastVoltages() is not { } last)
        {
            return false;
        }

        start.MoveTo(CarriedSource.Of(start, day, last, time));
        return true;
    }

    private bool HasVoltage()
    {
        for (var channel = 0; channel < usable.Length; channel++)
        {
            if (day.Metering.Channels[channel].IsVoltage && !double.IsNaN(usable[channel]))
            {
                return true;
            }
        }

        return false;
    }
}
