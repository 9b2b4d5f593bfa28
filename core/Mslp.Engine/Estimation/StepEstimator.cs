using System.Diagnostics;
using Mslp.Engine.Pipelines;
using Mslp.Formats.Cases;
using Mslp.Formats.Results;
using Mslp.Grid.Measuring;
using NodaTime;

namespace Mslp.Engine.Estimation;

/// <summary>Estimates the steps of one fitted day, in any order, on one worker.</summary>
internal sealed class StepEstimator : IDisposable
{
    /// <summary>How much of the latest readings a step may look at.</summary>
    public static readonly Duration Window = Duration.FromHours(24);

    private readonly TimeTable readings;
    private readonly int firstRow;
    private readonly FittedDay day;
    private readonly PipelineParts parts;
    private readonly MeteredFeeder model;
    private readonly MeterModel withheld;
    private readonly PhaseVoltages phases;
    private readonly SolvedPrior start;
    private readonly StageLoop loop;
    private readonly IStepScreen screen;
    private readonly ErrorBands? bands;
    private readonly RecentSteps? recent;
    private readonly double[] measured;
    private readonly double[] spreads;
    private double[] withheldFromPrior = [];

    public StepEstimator(Case source, FittedDay day, PipelineParts parts, StageSettings stages)
    {
        (readings, this.day, this.parts) = (source.Estimation.Readings, day, parts);
        firstRow = readings.RowOf(day.Times[0]);
        withheld = new MeterModel(day.Feeder, source.Evaluation.Metering);
        phases = new PhaseVoltages(day.Feeder);
        (measured, spreads) = (new double[readings.Columns], new double[readings.Columns]);
        screen = parts.Screening.Call(_ => day.Screening.Open());
        var correction = parts.Correction.Call(plugin => plugin.Prepare(new CorrectionSetup(day.Feeder, day.Metering)));
        bands = parts.Correction.Call(_ => correction.UsesSpreads)
            ? new ErrorBands(day, parts.Networks.Reduce(day.Feeder, []), phases) : null;
        var recentSteps = Math.Min(stages.RecentSteps, (int)(Window / readings.Step) - 1);
        recent = bands is not null && recentSteps > 0 ? new RecentSteps(day, readings, recentSteps) : null;
        model = new MeteredFeeder(day.Feeder, day.Metering, parts);
        start = new SolvedPrior(model);
        loop = new StageLoop(model, parts.Correction, correction, stages);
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
    /// <param name="time">The step.</param>
    /// <param name="spent">An estimate that nobody reads any more, whose arrays are written over.</param>
    public StepEstimate Estimate(Instant time, StepEstimate? spent = null)
    {
        var began = Stopwatch.GetTimestamp();
        try
        {
            return EstimateStep(time, spent, began);
        }
        catch (PluginFaultException fault)
        {
            parts.Context.Warn(fault.Message);
            return new StepEstimate(time, StepStatus.Failed) { Feeder = day.Feeder, Note = fault.Message, Seconds = SecondsSince(began) };
        }
    }

    public void Dispose() => model.Dispose();

    private static double SecondsSince(long timestamp) => (double)(Stopwatch.GetTimestamp() - timestamp) / Stopwatch.Frequency;

    private static T[] Room<T>(T[]? spent, int length) => spent?.Length == length ? spent : new T[length];

    private static T[] Copy<T>(ReadOnlySpan<T> values, T[]? spent)
    {
        var copy = Room(spent, values.Length);
        values.CopyTo(copy);
        return copy;
    }

    private static double[] Evaluate(MeterModel meters, SolvedState point, double[]? spent)
    {
        var channels = Room(spent, meters.Gauges.Length);
        meters.Evaluate(point.Volts.Span, point.State.Span, channels);
        return channels;
    }

    private StepEstimate EstimateStep(Instant time, StepEstimate? spent, long began)
    {
        var row = readings.RowOf(time);
        var step = row - firstRow;
        var rejections = Read(step, row);
        if (start.MoveTo(day.Priors[step]))
        {
            withheldFromPrior = start.Failure is null ? Evaluate(withheld, start.Point, withheldFromPrior) : [];
        }

        var (status, stages, note, last) =
            start.Failure is { } failure ? new(StepStatus.Failed, 0, $"with the expected demand, {failure}", default)
            : measured.AsSpan().IndexOfAnyExcept(double.NaN) < 0
                ? new(StepStatus.PriorOnly, 0, "no meter gave a usable reading", start.Point)
            : loop.Run(start, recent?.Shift(start, row, rejections) ?? start.Prior, measured, spreads);
        if (status == StepStatus.Failed)
        {
            var failed = new StepEstimate(time, status) { Feeder = day.Feeder, Stages = stages, Note = note, Rejections = rejections };
            return failed with { Seconds = SecondsSince(began) };
        }

        return new(time, status)
        {
            Feeder = day.Feeder,
            Stages = stages,
            Note = note,
            Rejections = rejections,
            NodeVolts = Copy(last.Volts.Span, spent?.NodeVolts),
            Volts = phases.Of(last.Volts.Span, Room(spent?.Volts, phases.Ports.Length)),
            State = Copy(last.State.Span, spent?.State),
            Estimated = Evaluate(model.Meters, last, spent?.Estimated),
            Withheld = Evaluate(withheld, last, spent?.Withheld),
            WithheldFromPrior = Copy(withheldFromPrior, spent?.WithheldFromPrior),

            // After the others, because it may solve power flows, which spends the memory of the last one.
            SpreadVolts = bands is null ? [] : Copy(bands.Of(start, measured), spent?.SpreadVolts),
            Seconds = SecondsSince(began),
        };
    }

    /// <summary>Takes a step's readings, less their constant errors and without those that screening rejects.</summary>
    private ImmutableArray<Rejection> Read(int step, int row)
    {
        var values = readings.Row(row);
        for (var channel = 0; channel < measured.Length; channel++)
        {
            measured[channel] = values[channel] - day.Errors.Offsets[channel];
            spreads[channel] = day.Errors.Spread(channel, double.IsNaN(values[channel]) ? 0 : values[channel]);
        }

        var end = readings.TimeOf(row + 1);
        var latest = new StepReadings(step, readings.Between(end - Duration.Max(Window, readings.Step), end));
        var rejections = parts.Screening.Call(_ => screen.Screen(latest));
        if (rejections.IsDefaultOrEmpty)
        {
            return [];
        }

        var applied = ImmutableArray.CreateBuilder<Rejection>();
        foreach (var rejection in rejections)
        {
            if (rejection is null || (uint)rejection.Channel >= measured.Length)
            {
                throw parts.Screening.Fault("rejected a channel that does not exist");
            }

            if (!double.IsNaN(measured[rejection.Channel]))
            {
                measured[rejection.Channel] = double.NaN;
                applied.Add(rejection);
            }
        }

        return applied.ToImmutable();
    }
}
