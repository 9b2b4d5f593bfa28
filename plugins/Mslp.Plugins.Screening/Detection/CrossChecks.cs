using System.Runtime.CompilerServices;
using Mslp.Plugins.Screening.Model;

namespace Mslp.Plugins.Screening.Detection;

/// <summary>Finds the faults that show only beside the other channels: spikes, wrong scales and signs, and swapped phases.</summary>
internal sealed class CrossChecks(
    Baseline baseline,
    Hypothesis[] hypotheses,
    DetectorState state,
    RowFaults found,
    LikelihoodRatioTest levels,
    LikelihoodRatioTest changes)
{
    // Falls in misfit, in units of the row's variance: one that rejects a row alone, and one that is also tested as a load step.
    private const double Gross = 64;
    private const double Notable = 12;

    // Two gross faults must not mask each other as noise.
    private const double MostNoise = 16;

    // Taken off each row's log ratio until an alarm.
    private const double ChangeMargin = 0.2;
    private const double LevelMargin = 0.5;
    private const double FewLoadsMargin = 2;
    private const double UnlearnedMargin = 2;

    // The least log ratio of a row that a fault and a load step explain about equally: steps end, so after hours it is the fault.
    private const double Persistence = 1.3;

    // Voltages that are rounded to this share of the nominal one double the variance of their changes.
    private const double CoarseRounding = 0.0025;

    private readonly Cusum[] sums = state.Sums;
    private readonly double[] gains = new double[hypotheses.Length];
    private readonly double[] logRatios = new double[hypotheses.Length];
    private readonly List<int> raised = [];
    private readonly List<int> gross = [];

    public void Check(int step)
    {
        ReviewAlarms(step);
        gross.Clear();
        while (FindGrossFault() is >= 0 and var worst)
        {
            gross.Add(worst);
            sums[worst].Add(0.5 * gains[worst] / levels.Noise(gains[worst], MostNoise), baseline.Day.RowWeight, step);
            LeaveOut(hypotheses[worst]);
        }

        if (Accumulate(step) is >= 0 and var detected)
        {
            Raise(detected);
        }

        foreach (var index in gross)
        {
            // Until it lasts, a wrong scale cannot be told from a spike.
            Report(index, hypotheses[index].Fault == Fault.Scale ? Fault.Spike : hypotheses[index].Fault, step);
        }
    }

    private LikelihoodRatioTest TestOf(Hypothesis hypothesis) => hypothesis.OnChanges ? changes : levels;

    /// <summary>Tests each raised hypothesis by the healthy channels alone, and leaves out those that stay raised.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReviewAlarms(int step)
    {
        raised.Clear();
        for (var index = 0; index < sums.Length; index++)
        {
            if (sums[index].IsRaised)
            {
                raised.Add(index);
            }
        }

        foreach (var index in raised)
        {
            var (hypothesis, test) = (hypotheses[index], TestOf(hypotheses[index]));
            var before = test.LeftOut;
            foreach (var other in raised)
            {
                foreach (var channel in hypotheses[other].Channels)
                {
                    if (Array.IndexOf(hypothesis.Channels, channel) < 0)
                    {
                        test.LeaveOut(channel);
                    }
                }
            }

            var (_, logRatio) = test.Test(hypothesis, sums[index]);
            sums[index].Add(double.IsNaN(logRatio) ? 0 : logRatio, baseline.Day.RowWeight, step);
            test.Restore(before);
        }

        foreach (var index in raised)
        {
            if (sums[index].IsRaised)
            {
                Report(index, hypotheses[index].Fault, sums[index].Since);
                LeaveOut(hypotheses[index]);
            }
        }
    }

    /// <summary>Tests every hypothesis on levels, and returns one that this row alone establishes, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindGrossFault()
    {
        var (best, most) = (-1, 0.0);
        for (var index = 0; index < hypotheses.Length; index++)
        {
            if (!hypotheses[index].OnChanges)
            {
                (gains[index], logRatios[index]) = levels.Test(hypotheses[index], sums[index]);
                (best, most) = gains[index] > most ? (index, gains[index]) : (best, most);
            }
        }

        var noise = levels.Noise(most, MostNoise);
        if (most < Notable * noise)
        {
            return -1;
        }

        var loadStep = levels.GainOfLoadStep(hypotheses[best]);
        for (var index = 0; loadStep > 0.5 * most && index < hypotheses.Length; index++)
        {
            logRatios[index] = BeyondLoadStep(index, loadStep);
        }

        return most > Gross * noise && most - loadStep > Notable * noise ? best : -1;
    }

    /// <summary>Where a real step in demand would explain much of the row, a fault counts only by what it explains beyond that.</summary>
    private double BeyondLoadStep(int index, double loadStep)
    {
        // A flow's gain leaves out what only the forecast says, and the load step's does not, so the two cannot be compared closely.
        var isCredible = gains[index] > 0.5 * loadStep || !baseline.Day.Channels[hypotheses[index].Channels[0]].IsVoltage;
        var least = isCredible ? Persistence + (UnlearnedMargin * UnlearnedShare(hypotheses[index])) : 0;
        return Math.Min(logRatios[index], Math.Max(0.5 * (gains[index] - loadStep) / levels.Noise(gains[index], MostNoise), least));
    }

    /// <summary>Adds the row's log ratios, and returns the likeliest hypothesis of those at the threshold, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Accumulate(int step)
    {
        var (detected, rowWeight) = (-1, baseline.Day.RowWeight);
        for (var index = 0; index < hypotheses.Length; index++)
        {
            var hypothesis = hypotheses[index];
            var logRatio = hypothesis.OnChanges ? changes.Test(hypothesis, sums[index]).LogRatio : logRatios[index];
            ref var own = ref sums[index];
            if (!double.IsNaN(logRatio) && !own.IsRaised && (logRatio > 0 || own.Sum > 0))
            {
                // One load that stays high for hours looks like the wrong scale of a flow, even when no single row is notable.
                if (logRatio > Persistence && hypothesis.Fault == Fault.Scale && !baseline.Day.Channels[hypothesis.Channels[0]].IsVoltage)
                {
                    logRatio = BeyondLoadStep(index, levels.GainOfLoadStep(hypothesis));
                }

                own.Add(Discounted(hypothesis, logRatio), rowWeight, step);
            }

            detected = own.IsAtThreshold && (detected < 0 || own.Sum > sums[detected].Sum) ? index : detected;
        }

        return detected;
    }

    /// <summary>Changes are nearly independent from row to row. Errors of a level last for hours, and unlearned ones for ever.</summary>
    private double Discounted(Hypothesis hypothesis, double logRatio)
    {
        if (hypothesis.OnChanges)
        {
            var coarsest = 0.0;
            foreach (var channel in hypothesis.Channels)
            {
                var traits = baseline.Day.Channels[channel];
                coarsest = Math.Max(
                    coarsest, traits.IsVoltage ? state.Channels[channel].Movement.SmallestChange / traits.NominalVolts : 0);
            }

            return (logRatio / (1 + (coarsest * coarsest / (CoarseRounding * CoarseRounding)))) - ChangeMargin;
        }

        var (unlearned, isOfFewLoads) = (UnlearnedShare(hypothesis), false);
        foreach (var channel in hypothesis.Channels)
        {
            isOfFewLoads |= !levels.IsOut(channel) && baseline.Day.Channels[channel] is { IsVoltage: false, SumsManyLoads: false };
        }

        return hypothesis.Fault == Fault.Swap
            ? (0.5 * logRatio) - LevelMargin - (2 * UnlearnedMargin * unlearned)
            : logRatio - (isOfFewLoads ? FewLoadsMargin : LevelMargin) - (UnlearnedMargin * unlearned);
    }

    private double UnlearnedShare(Hypothesis hypothesis)
    {
        var unlearned = 1.0;
        foreach (var channel in hypothesis.Channels)
        {
            unlearned = levels.IsOut(channel) ? unlearned : Math.Min(unlearned, baseline.UnlearnedShares[channel]);
        }

        return unlearned;
    }

    private void Raise(int detected)
    {
        sums[detected].Raise();
        Report(detected, hypotheses[detected].Fault, sums[detected].Since);

        // A fault makes its neighbours look wrong too, so their sums start anew.
        for (var index = 0; index < sums.Length; index++)
        {
            if (!sums[index].IsRaised && !gross.Contains(index))
            {
                sums[index] = default;
            }
        }
    }

    private void LeaveOut(Hypothesis hypothesis)
    {
        foreach (var channel in hypothesis.Channels)
        {
            levels.LeaveOut(channel);
            changes.LeaveOut(channel);
        }
    }

    private void Report(int index, Fault fault, int since)
    {
        var own = hypotheses[index].Channels;
        for (var i = 0; i < own.Length; i++)
        {
            if (!double.IsNaN(levels.Readings[own[i]]))
            {
                found.Add(own[i], fault == Fault.Scale && levels.Readings[own[i]] == 0 ? Fault.Dead : fault, since);
            }
        }
    }
}
