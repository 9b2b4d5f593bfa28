using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;
using Mslp.Plugins.Screening.Model;

namespace Mslp.Plugins.Screening.Judging;

/// <summary>Weighs suspects against one row: by how much does undoing the fault lower the misfit?</summary>
/// <param name="baseline">The model.</param>
/// <param name="leastNoise">The smallest multiple of the modelled variance that a quiet row may be taken to have.</param>
internal sealed class Hearing(Baseline baseline, double leastNoise)
{
    // The smallest wrong scale that is looked for. The evidence turns positive at half of it.
    private const double LeastVoltageShare = 0.015;
    private const double UnlearnedVoltageShare = 0.03;
    private const double LeastFlowShare = 0.2;
    private const double LeastSpreads = 6;

    // Degrees of freedom of the Student distribution that stands for heavy-tailed loads.
    private const double Freedom = 4;

    // A flow that contradicts only its forecast says more about the forecast. Only a sum of many loads that is wrong
    // fivefold is held against the meter, and then less so much of the log ratio.
    private const double Absurd = 5;
    private const double ForecastDoubt = 25;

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
        var noise = ((Freedom * leastNoise) + misfit.Total - (gain > 0 ? gain : 0)) / (Freedom + misfit.Kept - 1);
        return widening * (noise < leastNoise ? leastNoise : noise > most ? most : noise);
    }

    /// <summary>
    /// What the row says of a suspect; NaN when it has none of the suspect's channels. Against one that has no evidence yet,
    /// any negative ratio serves, which saves most of the work.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Weighing Weigh(Suspect suspect, in Evidence soFar) =>
        soFar.Sum == 0 && misfit.LeftOut == 0 && IsPlainlyCleared(suspect) ? default : WeighInFull(suspect, soFar);

    /// <summary>The most that a step in one load near a suspect, on one of its phases or on all, lowers the misfit.</summary>
    public double GainOfLoadStep(Suspect suspect)
    {
        var (best, phases, tried) = (0.0, 0, 0);
        foreach (var channel in suspect.Channels)
        {
            phases |= misfit.IsOut(channel) ? 0 : 1 << channels[channel].Channel.Phase;
        }

        // A meter's flows of one phase are moved by the loads behind it, and its voltage by those around it too.
        var meter = channels[suspect.Channels[0]].Channel.Meter;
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

    private static double GainOf(double share, (double Pull, double Weight) along) => share * ((2 * along.Pull) - (share * along.Weight));

    /// <summary>What the full weighing comes to for most suspects on most rows: one channel or one pair, and none left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPlainlyCleared(Suspect suspect)
    {
        switch (suspect.Channels)
        {
            case [var one, var other] when suspect.Fault == Fault.Swap:
                var apart = Readings[one] - Readings[other];
                var weight = misfit.WeightOf(one, one) + misfit.WeightOf(other, other) - (2 * misfit.WeightOf(other, one));
                return 2 * apart * (misfit.PullOf(one) - misfit.PullOf(other)) < apart * apart * weight;
            case [var only] when suspect.Fault == Fault.Sign:
                return Readings[only] * misfit.PullOf(only) < Readings[only] * Readings[only] * misfit.WeightOf(only, only);
            case [var only] when suspect.Fault == Fault.Scale:
                return IsVoltageInScale(only, misfit.PullOf(only), misfit.WeightOf(only, only));
            default:
                return false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsVoltageInScale(int channel, double pull, double weight) =>
        channels[channel].IsVoltage && pull * pull < 0.25 * LeastSpreads * LeastSpreads * leastNoise * weight;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Weighing WeighInFull(Suspect suspect, in Evidence soFar)
    {
        var (own, readings, first, nonzero) = (suspect.Channels, Readings, -1, 0);
        for (var i = own.Length - 1; i >= 0; i--)
        {
            var channel = own[i];
            var isIn = !misfit.IsOut(channel) && (suspect.Fault != Fault.Swap || !double.IsNaN(Residuals[own[i ^ 1]]));
            change[i] = !isIn ? 0 : suspect.Fault == Fault.Swap ? readings[channel] - readings[own[i ^ 1]] : readings[channel];
            first = isIn ? channel : first;
            nonzero += change[i] != 0 ? 1 : 0;
        }

        if (first < 0)
        {
            return new Weighing(double.NaN, double.NaN);
        }

        // No factor undoes a zero, so the expected readings show the way.
        for (var i = 0; nonzero == 0 && suspect.Fault == Fault.Scale && i < own.Length; i++)
        {
            change[i] = misfit.IsOut(own[i]) ? 0 : -expected[own[i]];
        }

        var (pull, weight) = misfit.Along(own, change);
        var share = suspect.Fault == Fault.Sign ? 2 : 1;
        var isCleared = suspect.Fault != Fault.Scale ? 2 * pull < share * weight : IsVoltageInScale(first, pull, weight);
        return !(weight > 0) || (isCleared && soFar.Sum == 0) ? default
            : suspect.Fault == Fault.Scale ? WeighScale(own, first, pull, weight, nonzero, soFar.IsRaised)
            : WeighExact(own, share, pull, weight, suspect.Fault == Fault.Swap || channels[first].HasKnownSign);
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
    private Weighing WeighExact(int[] own, double share, double pull, double weight, bool trustsForecast)
    {
        var gain = GainOf(share, (pull, weight));
        var (before, noise) = (pull * pull / weight, Noise(pull * pull / weight));
        var logRatio = 0.5 * (Freedom + 1) * Math.Log(((Freedom * noise) + before) / ((Freedom * noise) + Math.Max(before - gain, 0)));
        if (trustsForecast || gain < 0)
        {
            return new Weighing(gain, logRatio);
        }

        gain -= Math.Max(GainOf(share, ownMisfit!.Along(own, change)), 0);
        return new Weighing(gain, Math.Min(logRatio, 0.5 * gain / noise));
    }

    /// <summary>A wrong scale takes the share of the readings that fits best, but no less than can be told from noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Weighing WeighScale(int[] own, int first, double pull, double weight, int nonzero, bool isRaised)
    {
        var (traits, fitted) = (channels[first], pull / weight);
        var noise = Noise(pull * fitted);
        var least = LeastSpreads * Math.Sqrt(noise / weight);
        var twofold = fitted > 0 && nonzero > 0 ? 0.5 : 1;
        least = traits.SumsManyLoads && least > twofold ? Math.Max(twofold, least / 2) : least;
        var floor = !traits.IsVoltage
            ? LeastFlowShare : LeastVoltageShare + (isRaised ? 0 : UnlearnedVoltageShare * baseline.Doubts[first]);
        least = (least > floor ? least : floor) * (isRaised ? 0.7 : 1);

        // Taking off more than the whole reading would be a wrong sign.
        var share = fitted > 0 ? Math.Max(nonzero > 0 ? Math.Min(fitted, 1) : fitted, least) : Math.Min(fitted, -least);
        var gain = GainOf(share, (pull, weight));
        var canGrow = traits.SumsManyLoads && nonzero >= 3;
        if (traits.IsVoltage || (gain < 0 && (share > 0 || !canGrow)))
        {
            return new Weighing(gain, 0.5 * gain / noise);
        }

        // The Jacobian: shrinking any readings shrinks their noise, which is no evidence. Fewer than three can be grown to fit anything.
        var stretch = share > 0 || canGrow ? nonzero * Math.Log(Math.Max(1 - share, 0.1)) : 0;
        var byForecast = (0.5 * GainOf(share, ownMisfit!.Along(own, change)) / noise) + stretch;
        var isAbsurd = traits.SumsManyLoads && (1 - share > Absurd || 1 - share < 1 / Absurd);
        var doubted = Math.Clamp(byForecast, 0, isAbsurd ? ForecastDoubt : double.MaxValue);
        return new Weighing(gain + (2 * noise * Math.Min(stretch - doubted, 0)), (0.5 * gain / noise) + stretch - doubted);
    }
}
