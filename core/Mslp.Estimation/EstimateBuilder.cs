using Mslp.Grid.Measuring;
using NodaTime;

namespace Mslp.Estimation;

/// <summary>Copies a solved step out of its worker's memory into an estimate, on arrays from the pool if there are any.</summary>
/// <param name="used">The estimation meters.</param>
/// <param name="withheld">The evaluation meters.</param>
internal sealed class EstimateBuilder(MeterModel used, MeterModel withheld, PhaseVoltages phases, EstimatePool? pool)
{
    private double[] withheldFromPrior = [];
    private Prior? evaluatedPrior;

    /// <param name="start">The step's prior, solved.</param>
    /// <param name="spreadVolts">Empty without error bands.</param>
    public StepEstimate Build(
        Instant time, StagesOutcome outcome, ImmutableArray<Rejection> rejections, SolvedPrior start, ReadOnlySpan<double> spreadVolts)
    {
        var (status, stages, note, last) = outcome;
        var estimate = new StepEstimate(time, status) { Feeder = used.Feeder, Stages = stages, Note = note, Rejections = rejections };
        if (status == StepStatus.Failed)
        {
            return estimate;
        }

        if (!ReferenceEquals(evaluatedPrior, start.Prior))
        {
            (withheldFromPrior, evaluatedPrior) = (Evaluate(withheld, start.Point, withheldFromPrior), start.Prior);
        }

        var old = pool?.TryTake();
        return estimate with
        {
            NodeVolts = Copy(last.Volts.Span, old?.NodeVolts),
            Volts = phases.Of(last.Volts.Span, ArrayOf(phases.Ports.Length, old?.Volts)),
            SpreadVolts = Copy(spreadVolts, old?.SpreadVolts),
            State = Copy(last.State.Span, old?.State),
            Estimated = Evaluate(used, last, old?.Estimated),
            Withheld = Evaluate(withheld, last, old?.Withheld),
            WithheldFromPrior = Copy(withheldFromPrior, old?.WithheldFromPrior),
        };
    }

    private static T[] ArrayOf<T>(int length, T[]? reusable) => reusable?.Length == length ? reusable : new T[length];

    private static T[] Copy<T>(ReadOnlySpan<T> values, T[]? reusable)
    {
        var copy = ArrayOf(values.Length, reusable);
        values.CopyTo(copy);
        return copy;
    }

    private static double[] Evaluate(MeterModel meters, SolvedState point, double[]? reusable)
    {
        var channels = ArrayOf(meters.Metering.Channels.Length, reusable);
        meters.Evaluate(point.Volts.Span, point.State.Span, channels);
        return channels;
    }
}
