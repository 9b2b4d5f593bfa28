using Mslp.Plugins.Audit.Model;

namespace Mslp.Plugins.Audit.Searches;

/// <summary>Holds one live meter's readings, corrected in any way, against what the records and all other meters give for it.</summary>
internal sealed class MeterTest
{
    // The phases' sum decides on a scale where it halves the misfit, and then counts for two signals.
    private const double DecisiveGain = 0.7;
    private const double SignalsOfTotal = 2;

    private readonly Fit fit;
    private readonly int[] channels;
    private readonly double[] floors;
    private readonly Func<int, double[]>? voltsAt;

    public MeterTest(Fit fit, int meter, int[] signals)
    {
        (this.fit, Signals, channels, Present) = (fit, signals, fit.Past.ChannelsOf(meter), fit.Hypothesis.Meters[meter]);
        var (left, variances) = (fit.Noise.LeaveOut(signals), fit.Noise.Precision.Block(signals).Inverse());
        Replayed = Array.ConvertAll(signals, signal => Series.ZeroGaps(fit.Past.Hours.Centred(fit.Replay.Computed[signal])));
        Predicted = [.. signals.Select((signal, index) =>
            Series.Plus(Series.Plus(Replayed[index], 1, fit.Noise.Residuals[signal]), -1, left[index]))];
        Measured = [.. signals.Select((signal, index) => Series.Plus(Replayed[index], 1, fit.Noise.Centred[signal]))];

        // Where nothing else measures the source, the prediction is the meter's own doing, and its doubt must keep it from counting.
        floors = [.. signals.Select((signal, index) =>
        {
            var doubt = Math.Max(variances[index, index] - fit.Noise.OwnVariances[signal], 0);
            return (0.1 * (IsVoltage(index) ? doubt : Math.Min(doubt, Series.MeanSquare(Replayed[index]))))
                + Math.Pow(1e-4 * fit.Replay.SizeOf(signal), 2);
        })];
        voltsAt = IsOnePhase(fit.Past.Metering, channels) ? fit.Field.Without(signals) : null;
    }

    public int[] Signals { get; }

    public MeterCorrection Present { get; }

    /// <summary>Centred, for each of <see cref="Signals"/>.</summary>
    public double[][] Predicted { get; }

    /// <inheritdoc cref="Predicted"/>
    public double[][] Measured { get; }

    /// <summary>What the records alone give, centred, without the other meters' say.</summary>
    public double[][] Replayed { get; }

    /// <summary>The indices into <see cref="Signals"/> of one kind of flow; of kvar only where there is no other.</summary>
    public int[] Flows => field ??= [.. Enumerable.Range(0, Signals.Length).Where(index => !IsVoltage(index))
        .GroupBy(index => fit.Replay.Signals[Signals[index]].Channel.Quantity).MinBy(kind => kind.Key == Quantity.Kvar)?.ToArray() ?? []];

    /// <summary>Whether it gives one phase's volts, and nothing of another phase.</summary>
    public bool HasOnePhase => voltsAt is not null;

    public static bool IsOnePhase(Metering metering, int[] channels) =>
        channels.Select(channel => metering.Channels[channel]).Where(channel => channel.Phase != 0).ToArray() is var own
        && Array.Exists(own, channel => channel.Quantity == Quantity.Volts)
        && Array.TrueForAll(own, channel => channel.Phase == own[0].Phase && channel.Quantity != Quantity.LineVolts);

    /// <summary>
    /// The log likelihood ratio per observation of another correction against the present one: over all hours, or over the latest
    /// quarter of them if that is against it. Negative infinity where it cannot be tried.
    /// </summary>
    public double Gain(MeterCorrection other)
    {
        if (Under(other) is not { } trial)
        {
            return double.NegativeInfinity;
        }

        var isScale = other.FlowFactor != Present.FlowFactor && Math.Abs(GainOfTotal(other, trial, 0)) > DecisiveGain;
        double Over(int first) => isScale ? SignalsOfTotal * GainOfTotal(other, trial, first) : GainOfSignals(other, trial, first);
        var (whole, latest) = (Over(0), Over(3 * fit.Past.Hours.Count / 4));
        return latest < 0 ? Math.Min(whole, latest) : whole;
    }

    /// <summary>For each of <see cref="Signals"/>, the centred readings and their prediction under another correction.</summary>
    public (double[] Measured, double[] Predicted)[]? Under(MeterCorrection other)
    {
        var (replay, trial) = (fit.Replay, new (double[], double[])[Signals.Length]);
        foreach (var (index, signal) in Signals.Index())
        {
            var own = replay.Signals[signal];
            var live = HasOnePhase ? own.Live : channels.FirstOrDefault(channel =>
                other.Corrected(fit.Past.Metering.Channels[channel]) == own.Channel, -1);
            var slot = (3 * fit.Past.Sites.Of(replay.BusOf(signal))) + other.Corrected(fit.Past.Metering.Channels[own.Live]).Phase - 1;
            var isMoved = HasOnePhase && own.Channel.Quantity == Quantity.Volts && (slot % 3) + 1 != own.Channel.Phase;
            if (live < 0 || (isMoved && fit.Network.VariableOf(slot) < 0))
            {
                return null;
            }

            var residuals = Series.WithoutOutliers(
                Series.Plus(fit.Past.Readings(live, other), -1, replay.Computed[signal]), replay.OutlierFloor(signal));
            trial[index] =
                (Series.Plus(Replayed[index], 1, fit.Past.Hours.Centred(residuals)), isMoved ? voltsAt!(slot) : Predicted[index]);
        }

        return trial;
    }

    public bool IsVoltage(int index) => fit.Replay.Signals[Signals[index]].Channel.IsVoltage;

    /// <summary>The sum of some series over <see cref="Flows"/>.</summary>
    public double[] Total(Func<int, double[]> series) =>
        Flows.Aggregate(new double[fit.Past.Hours.Count], (sum, index) => Series.Plus(sum, 1, series(index)));

    private double GainOfSignals(MeterCorrection other, (double[] Measured, double[] Predicted)[] trial, int first)
    {
        var sum = 0.0;
        for (var index = 0; index < Signals.Length; index++)
        {
            var stretch = IsVoltage(index) ? other.VoltsFactor / Present.VoltsFactor : other.FlowFactor / Present.FlowFactor;
            var (now, then) = (Misfit(Measured[index], Predicted[index], index, first),
                Misfit(trial[index].Measured, trial[index].Predicted, index, first));
            sum += double.IsNaN(now / then) ? 0 : 0.5 * Math.Log(now / then * stretch * stretch);
        }

        return sum;
    }

    /// <summary>Three-phase homes' uneven phases hide a wrong scale in each phase's flow, but not in their sum.</summary>
    private double GainOfTotal(MeterCorrection other, (double[] Measured, double[] Predicted)[] trial, int first)
    {
        var replayed = Total(index => Replayed[index]);
        double MisfitOf(double[] measured) =>
            Series.MeanSquare(Series.Plus(measured.AsSpan(first), -1, replayed.AsSpan(first))) + (1e-4 * Series.MeanSquare(replayed));
        var ratio = MisfitOf(Total(index => Measured[index])) / MisfitOf(Total(index => trial[index].Measured));
        return double.IsNormal(ratio) ? 0.5 * Math.Log(ratio * Math.Pow(other.FlowFactor / Present.FlowFactor, 2)) : 0;
    }

    private double Misfit(double[] measured, double[] predicted, int index, int first)
    {
        var difference = Series.Plus(measured.AsSpan(first), -1, predicted.AsSpan(first));
        return Series.Known(difference) < Past.FewestHours ? double.NaN : Series.MeanSquare(difference) + floors[index];
    }
}
