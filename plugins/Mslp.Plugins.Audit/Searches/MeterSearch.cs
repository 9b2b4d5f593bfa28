using Mslp.Grid.Measuring;
using Mslp.Plugins.Audit.Model;
using NodaTime;

namespace Mslp.Plugins.Audit.Searches;

/// <summary>Finds live meters whose phases, clock or scale are wrong.</summary>
internal sealed class MeterSearch(Fit fit)
{
    // A meter's faults are gross, so a small gain is some other error however many hours show it.
    private const double MostObservations = 24;
    private const double LogPriorOfFault = -7;
    private const double MostObservationsOfPhase = 60;
    private const double LogPriorOfPhase = -1.5;
    private const double LeastScaleError = 0.12;

    // Readings that are samples, and not means, gain a little from some shift. A wrong clock at least halves each variance.
    private const double LeastGainOfClock = 0.35;

    public MeterTest[] Tests { get; } = [..
        from meter in Enumerable.Range(0, fit.Past.Metering.Meters.Length)
        let signals = Array.FindAll(fit.Replay.SignalsWhere(signal => signal.Channel.Meter == meter), signal => !fit.Replay.IsDead(signal))
        where signals.Length > 0
        select new MeterTest(fit, meter, signals)];

    /// <summary>Voltages in another unit, or between phases where they should be to neutral, are plain without any model.</summary>
    public static MeterCorrection WithVoltsFactor(Past past, MeterCorrection meter)
    {
        double[] ratios = [.. past.ChannelsOf(meter.Meter).Where(channel => past.Metering.Channels[channel].IsVoltage).Select(channel =>
            StatedAccuracy.NominalVolts(past.Day.Feeder, past.Metering, past.Metering.Channels[channel])
                / Series.Median(past.Readings(channel, 0)))];
        var factor = new[] { 1e-3, 0.01, 0.1, 1 / Math.Sqrt(3), Math.Sqrt(3), 10, 100, 1000 }
            .FirstOrDefault(factor => ratios.Length > 0 && Array.TrueForAll(ratios, ratio => Math.Abs((ratio / factor) - 1) < 0.1), 1);
        return meter with { VoltsFactor = factor };
    }

    /// <summary>The log odds of another correction against the present one.</summary>
    public double LogOdds(MeterTest test, MeterCorrection other)
    {
        var isPhase = test.HasOnePhase && !other.Phases.SequenceEqual(test.Present.Phases);
        return (Math.Min(fit.Past.Hours.Observations, isPhase ? MostObservationsOfPhase : MostObservations) * test.Gain(other))
            + LogPrior(test, other) - LogPrior(test, test.Present);
    }

    /// <summary>
    /// One-phase meters are put right together. Of a transformer's others only the surest is, since each is a witness of the rest.
    /// </summary>
    public Hypothesis? Improved()
    {
        var better = Tests.Select(test => Orders(test).Concat(Clocks(test)).Concat(Scales(test))
            .Select(other => new Trial(test, other, LogOdds(test, other))).Where(trial => trial.LogOdds > 0.5)
            .MaxBy(trial => trial.LogOdds)).OfType<Trial>().ToList();
        return better.Count == 0 ? null : better.OrderByDescending(trial => trial.LogOdds)
            .GroupBy(trial => fit.Network.Graph.HeadOf(fit.Past.Metering.Meters[trial.Other.Meter].Bus))
            .SelectMany(zone => zone.Where((trial, rank) => rank == 0 || (trial.Test.HasOnePhase && zone.First().Test.HasOnePhase)))
            .Aggregate(fit.Hypothesis, (hypothesis, trial) => hypothesis.With(trial.Other));
    }

    /// <summary>The other orders of a meter's phases. For a meter of one phase the rotations are enough.</summary>
    public static IEnumerable<MeterCorrection> Orders(MeterTest test) => PhaseOrders.All.Take(test.HasOnePhase ? 3 : 6)
        .Where(order => !order.SequenceEqual(test.Present.Phases))
        .Select(order => test.Present with { Phases = [.. order] });

    private double LogPrior(MeterTest test, MeterCorrection meter)
    {
        var isAsWritten = meter.Phases is [1, 2, 3] || fit.Past.Metering.Meters[meter.Meter].HasUnknownPhase;
        var phases = isAsWritten ? 0 : test.HasOnePhase ? LogPriorOfPhase : LogPriorOfFault;
        return phases + (meter.LateMinutes == 0 ? 0 : LogPriorOfFault) + (meter.FlowFactor == 1 ? 0 : LogPriorOfFault);
    }

    /// <summary>The nearest power of ten or ratio of current transformers, if the factor is within a few per cent of one.</summary>
    private static double Rounded(double factor)
    {
        var (size, decade) = (Math.Abs(factor), Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(factor)))));
        var round = new[] { 1, 10, 2, 5, 3, 10 / 3.0, 4, 2.5, 8, 1.25 }.Select(digits => digits * decade)
            .Where((candidate, rank) => Math.Abs((size / candidate) - 1) < (rank < 2 ? 0.1 : 0.03));
        return Math.Sign(factor) * round.FirstOrDefault(Math.Round(size / decade, 2) * decade);
    }

    /// <summary>The sum of the signals' correlations with their predictions, were the stamps so many hours late.</summary>
    private static double Likeness(MeterTest test, int lateHours)
    {
        var sum = 0.0;
        for (var index = 0; index < test.Signals.Length; index++)
        {
            var count = Math.Max(test.Measured[index].Length - Math.Abs(lateHours), 0);
            var measured = lateHours > 0 ? test.Measured[index].AsSpan(^count) : test.Measured[index].AsSpan(..count);
            var predicted = lateHours > 0 ? test.Predicted[index].AsSpan(..count) : test.Predicted[index].AsSpan(^count);
            sum += Series.Dot(measured, predicted) / Math.Sqrt((Series.Dot(measured, measured) * Series.Dot(predicted, predicted)) + 1e-12);
        }

        return sum;
    }

    /// <summary>
    /// A small shift of the clock leaves a misfit that follows the readings' slope; a large one leaves most of their variance.
    /// </summary>
    private IEnumerable<MeterCorrection> Clocks(MeterTest test)
    {
        double misfit = 0, following = 0;
        foreach (var (measured, predicted) in test.Measured.Zip(test.Predicted))
        {
            var (error, slope) = (Series.Plus(measured, -1, predicted), Series.Plus(predicted.AsSpan(2), -1, predicted));
            var inner = error.AsSpan(1, slope.Length);
            misfit += Series.MeanSquare(error) / (Series.MeanSquare(measured) + 1e-12) / test.Signals.Length;
            following += Series.Dot(inner, slope) / Math.Sqrt((Series.Dot(inner, inner) * Series.Dot(slope, slope)) + 1e-12)
                / test.Signals.Length;
        }

        var step = Math.Max((int)(fit.Past.Day.Readings.Step / Duration.FromMinutes(1)), 1);
        var toBeat = test.Present.LateMinutes == 0 ? Likeness(test, 0) : double.NegativeInfinity;
        int[] hours = misfit > 0.3 ? [.. Enumerable.Range(-14, 29).Where(shift => Likeness(test, shift) > toBeat)] : [];
        var isNear = Math.Abs(following) > 0.25 || Array.Exists(hours, shift => Math.Abs(shift) <= 2);
        var minutes = Enumerable.Range(-24, isNear ? 49 : 0).Select(fives => 5 * fives).Concat(hours.Select(shift => 60 * shift));
        return minutes.Append(0).Distinct().Where(late => late % step == 0 && late != test.Present.LateMinutes)
            .Select(late => test.Present with { LateMinutes = late })
            .Where(other => other.LateMinutes == 0 || test.Gain(other) > LeastGainOfClock * test.Signals.Length);
    }

    /// <summary>
    /// A flow that is off by a factor follows the history hour by hour, and one that also feeds other streets does not. The sum of the
    /// phases is used, since that does not depend on which phase each home is on.
    /// </summary>
    private IEnumerable<MeterCorrection> Scales(MeterTest test)
    {
        if (test.Flows.Length == 0)
        {
            yield break;
        }

        Signal SignalOf(int index) => fit.Replay.Signals[test.Signals[index]];
        static double Ratio(double[] model, double[] measured) =>
            Series.Dot(model, Series.Plus(model, 0, measured)) / Series.Dot(model, measured);

        // Wrong loads bias the ratio of the means more than the slope of the centred series, so the slope refines it where it can.
        var ratio = Ratio(
            test.Total(index => fit.Replay.Computed[test.Signals[index]].ToArray()), test.Total(index => SignalOf(index).Measured));
        var slope = Ratio(test.Total(index => test.Replayed[index]), test.Total(index => test.Measured[index]));
        var factor = Math.Abs((slope / ratio) - 1) < 0.15 && test.Present.FlowFactor != 1 ? slope : ratio;
        if (!double.IsNormal(factor) || (test.Present.FlowFactor == 1 && Math.Abs(factor - 1) < LeastScaleError))
        {
            yield break;
        }

        var other = test.Present with { FlowFactor = Rounded(test.Present.FlowFactor * factor) };
        if (test.Under(other) is { } trial && test.Total(index => trial[index].Measured) is var measured
            && Series.MeanSquare(Series.Plus(measured, -1, test.Total(index => test.Replayed[index]))) < 0.25 * Series.MeanSquare(measured))
        {
            yield return other;
        }
    }

    private sealed record Trial(MeterTest Test, MeterCorrection Other, double LogOdds);
}
