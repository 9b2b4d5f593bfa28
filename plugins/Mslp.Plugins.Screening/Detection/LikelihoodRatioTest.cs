using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;
using Mslp.Plugins.Screening.Model;

namespace Mslp.Plugins.Screening.Detection;

/// <summary>Tests hypotheses on one row: by how much does undoing the fault lower the misfit?</summary>
/// <param name="baseline">The model.</param>
/// <param name="leastNoise">The smallest multiple of the modelled variance that a quiet row may be taken to have.</param>
internal sealed class LikelihoodRatioTest(Baseline baseline, double leastNoise)
{
    // The smallest wrong scale that is looked for. The log ratio turns positive at half of it.
    private const double LeastVoltageShare = 0.015;
    private const double UnlearnedVoltageShare = 0.03;
    private const double LeastFlowShare = 0.2;
    private const double LeastSpreads = 6;

    // Degrees of freedom of the Student distribution that stands for heavy-tailed loads.
    private const double Degrees = 4;

    // A flow that contradicts only its forecast says more about the forecast. Only a sum of many loads that is wrong
    // fivefold counts as the meter's fault, and then less so much of the log ratio.
    private const double ImplausibleFactor = 5;
    private const double ForecastDiscount = 25;

    private readonly ExpectedDay day = baseline.Day;
    private readonly ChannelTraits[] channels = baseline.Day.Channels;
    private readonly double[] change = new double[baseline.Offsets.Length];
    private readonly Misfit misfit = new(baseline.Offsets.Length);

    // The misfit of each meter's flows against their forecast alone.
    private Misfit? ownMisfit;
    private double[] expected = [];
    private double widening;

    public double[] Readings { get; } = new double[baseline.Offsets.Length];

    /// <summary>NaN for a channel that has no part in the row.</summary>
    public double[] Residuals { get; } = new double[baseline.Offsets.Length];

    public int LeftOut => misfit.LeftOut;

    public bool IsOut(int channel) => misfit.IsOut(channel);

    /// <summary>Starts on the row in <see cref="Readings"/> and <see cref="Residuals"/>. Only swaps can do without own weights.</summary>
    public void Open(double[] weights, double[]? ownWeights, int step, double eventWidening)
    {
        (expected, widening) = (day.ReadingsAt(step), eventWidening);
        misfit.Start(weights, Residuals);
        if (ownWeights is not null)
        {
            (ownMisfit ??= new Misfit(channels.Length)).Start(ownWeights, Residuals);
        }
    }

    public void LeaveOut(int channel)
    {
        misfit.LeaveOut(channel);
        ownMisfit?.LeaveOut(channel);
    }

    public void Restore(int leftOut)
    {
        misfit.Restore(leftOut);
        ownMisfit?.Restore(leftOut);
    }

    /// <summary>The row's variance as a multiple of the modelled one, judged by the misfit that an explanation leaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Noise(double gain, double most = double.MaxValue)
    {
        var noise = ((Degrees * leastNoise) + misfit.Total - (gain > 0 ? gain : 0)) / (Degrees + misfit.Kept - 1);
        return widening * (noise < leastNoise ? leastNoise : noise > most ? most : noise);
    }

    /// <summary>
    /// What the row says of a hypothesis; NaN when it has none of the hypothesis's channels. For one whose sum is still zero,
    /// any negative ratio serves, which saves most of the work.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TestStatistic Test(Hypothesis hypothesis, in Cusum soFar) =>
        soFar.Sum == 0 && misfit.LeftOut == 0 && IsPlainlyRefuted(hypothesis) ? default : TestInFull(hypothesis, soFar);

    /// <summary>The most that a step in one load near a hypothesis, on one of its phases or on all, lowers the misfit.</summary>
    public double GainOfLoadStep(Hypothesis hypothesis)
    {
        var (best, phases, tried) = (0.0, 0, 0);
        foreach (var channel in hypothesis.Channels)
        {
            phases |= misfit.IsOut(channel) ? 0 : 1 << channels[channel].Channel.Phase;
        }

        // A meter's flows of one phase are moved by the loads behind it, and its voltage by those around it too.
        var meter = channels[hypothesis.Channels[0]].Channel.Meter;
        for (var channel = 0; channel < channels.Length; channel++)
        {
            var (traits, phase) = (channels[channel], 1 << channels[channel].Channel.Phase);
            var kind = traits.IsVoltage ? phase << 4 : phase;
            if (traits.Channel.Meter == meter && (phases & (phase | 1)) != 0 && (tried & kind) == 0 && !misfit.IsOut(channel))
            {
                tried |= kind;
                foreach (var load in traits.StepLoads)
                {
                    best = Math.Max(best, GainOfLoadStep(load, channel));
                }
            }
        }

        return best;
    }

    private static double GainOf(double share, (double Score, double Weight) along) => share * ((2 * along.Score) - (share * along.Weight));

    /// <summary>What the full test comes to for most hypotheses on most rows: one channel or one pair, and none left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPlainlyRefuted(Hypothesis hypothesis)
    {
        switch (hypothesis.Channels)
        {
            case [var one, var other] when hypothesis.Fault == Fault.Swap:
                var apart = Readings[one] - Readings[other];
                var weight = misfit.WeightOf(one, one) + misfit.WeightOf(other, other) - (2 * misfit.WeightOf(other, one));
                return 2 * apart * (misfit.ScoreOf(one) - misfit.ScoreOf(other)) < apart * apart * weight;
            case [var only] when hypothesis.Fault == Fault.Sign:
                return Readings[only] * misfit.ScoreOf(only) < Readings[only] * Readings[only] * misfit.WeightOf(only, only);
            case [var only] when hypothesis.Fault == Fault.Scale:
                return IsVoltageInScale(only, misfit.ScoreOf(only), misfit.WeightOf(only, only));
            default:
                return false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsVoltageInScale(int channel, double score, double weight) =>
        channels[channel].IsVoltage && score * score < 0.25 * LeastSpreads * LeastSpreads * leastNoise * weight;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TestStatistic TestInFull(Hypothesis hypothesis, in Cusum soFar)
    {
        var (own, readings, first, nonzero) = (hypothesis.Channels, Readings, -1, 0);
        for (var i = own.Length - 1; i >= 0; i--)
        {
            var channel = own[i];
            var isIn = !misfit.IsOut(channel) && (hypothesis.Fault != Fault.Swap || !double.IsNaN(Residuals[own[i ^ 1]]));
            change[i] = !isIn ? 0 : hypothesis.Fault == Fault.Swap ? readings[channel] - readings[own[i ^ 1]] : readings[channel];
            first = isIn ? channel : first;
            nonzero += change[i] != 0 ? 1 : 0;
        }

        if (first < 0)
        {
            return new TestStatistic(double.NaN, double.NaN);
        }

        // No factor undoes a zero, so the expected readings show the way.
        for (var i = 0; nonzero == 0 && hypothesis.Fault == Fault.Scale && i < own.Length; i++)
        {
            change[i] = misfit.IsOut(own[i]) ? 0 : -expected[own[i]];
        }

        var (score, weight) = misfit.Along(own, change);
        var share = hypothesis.Fault == Fault.Sign ? 2 : 1;
        var isRefuted = hypothesis.Fault != Fault.Scale ? 2 * score < share * weight : IsVoltageInScale(first, score, weight);
        return !(weight > 0) || (isRefuted && soFar.Sum == 0) ? default
            : hypothesis.Fault == Fault.Scale ? TestScale(own, first, score, weight, nonzero, soFar.IsRaised)
            : TestExact(own, share, score, weight, hypothesis.Fault == Fault.Swap || channels[first].HasKnownSign);
    }

    private double GainOfLoadStep(int load, int channel)
    {
        var (first, count) = day.Feeder.PhasesOf(load);
        var (strongest, size) = (first, channels.Length);
        var slopes = day.Slopes.Values.Span;
        Array.Clear(change);
        for (var phase = first; phase < first + count; phase++)
        {
            Kernels.AddScaled(1, slopes.Slice(phase * size, size), change);
            strongest = Math.Abs(slopes[(phase * size) + channel]) > Math.Abs(slopes[(strongest * size) + channel]) ? phase : strongest;
        }

        var onAll = misfit.BestGain(change, day.LargestStepKw);
        return count == 1 ? onAll : Math.Max(onAll, misfit.BestGain(slopes.Slice(strongest * size, size), day.LargestStepKw));
    }

    /// <summary>A fault whose change is known. Its own direction has heavy tails too, because one load may lie along it.</summary>
    private TestStatistic TestExact(int[] own, double share, double score, double weight, bool trustsForecast)
    {
        var gain = GainOf(share, (score, weight));
        var (before, noise) = (score * score / weight, Noise(score * score / weight));
        var logRatio = 0.5 * (Degrees + 1) * Math.Log(((Degrees * noise) + before) / ((Degrees * noise) + Math.Max(before - gain, 0)));
        if (trustsForecast || gain < 0)
        {
            return new TestStatistic(gain, logRatio);
        }

        gain -= Math.Max(GainOf(share, ownMisfit!.Along(own, change)), 0);
        return new TestStatistic(gain, Math.Min(logRatio, 0.5 * gain / noise));
    }

    /// <summary>A wrong scale takes the share of the readings that fits best, but no less than can be told from noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TestStatistic TestScale(int[] own, int first, double score, double weight, int nonzero, bool isRaised)
    {
        var (traits, fitted) = (channels[first], score / weight);
        var noise = Noise(score * fitted);
        var least = LeastSpreads * Math.Sqrt(noise / weight);
        var twofold = fitted > 0 && nonzero > 0 ? 0.5 : 1;
        least = traits.SumsManyLoads && least > twofold ? Math.Max(twofold, least / 2) : least;
        var floor = !traits.IsVoltage
            ? LeastFlowShare : LeastVoltageShare + (isRaised ? 0 : UnlearnedVoltageShare * baseline.UnlearnedShares[first]);
        least = (least > floor ? least : floor) * (isRaised ? 0.7 : 1);

        // Taking off more than the whole reading would be a wrong sign.
        var share = fitted > 0 ? Math.Max(nonzero > 0 ? Math.Min(fitted, 1) : fitted, least) : Math.Min(fitted, -least);
        var gain = GainOf(share, (score, weight));
        var canGrow = traits.SumsManyLoads && nonzero >= 3;
        if (traits.IsVoltage || (gain < 0 && (share > 0 || !canGrow)))
        {
            return new TestStatistic(gain, 0.5 * gain / noise);
        }

        // The Jacobian: shrinking any readings shrinks their noise, which says nothing. Fewer than three can be grown to fit anything.
        var logJacobian = share > 0 || canGrow ? nonzero * Math.Log(Math.Max(1 - share, 0.1)) : 0;
        var byForecast = (0.5 * GainOf(share, ownMisfit!.Along(own, change)) / noise) + logJacobian;
        var isImplausible = traits.SumsManyLoads && (1 - share > ImplausibleFactor || 1 - share < 1 / ImplausibleFactor);
        var discount = Math.Clamp(byForecast, 0, isImplausible ? ForecastDiscount : double.MaxValue);
        return new TestStatistic(gain + (2 * noise * Math.Min(logJacobian - discount, 0)), (0.5 * gain / noise) + logJacobian - discount);
    }
}
