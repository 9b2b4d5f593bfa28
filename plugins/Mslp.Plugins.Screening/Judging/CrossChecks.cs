using System.Runtime.CompilerServices;
using Mslp.Plugins.Screening.Model;

namespace Mslp.Plugins.Screening.Judging;

/// <summary>Finds the faults that show only beside the other channels: spikes, wrong scales and signs, and swapped phases.</summary>
internal sealed class CrossChecks(
    Baseline baseline, Suspect[] suspects, TrackRecord record, Verdict verdict, Hearing levels, Hearing changes)
{
    // Falls in misfit, in units of the row's variance: one that condemns a row alone, and one that a load step may compete for.
    private const double Gross = 64;
    private const double Notable = 12;

    // Two gross faults must not excuse each other as noise.
    private const double MostNoise = 16;

    // Taken off each row's evidence until an alarm.
    private const double ChangeMargin = 0.2;
    private const double LevelMargin = 0.5;
    private const double FewLoadsMargin = 2;
    private const double UnlearnedMargin = 2;

    // The least evidence of a row that a fault and a load step explain about equally: steps end, so after hours it is the fault.
    private const double Persistence = 1.3;

    // Voltages that are rounded to this share of the nominal one double the variance of their changes.
    private const double CoarseRounding = 0.0025;

    private readonly Evidence[] evidence = record.Suspects;
    private readonly double[] gains = new double[suspects.Length];
    private readonly double[] logRatios = new double[suspects.Length];
    private readonly List<int> raised = [];
    private readonly List<int> gross = [];

    public void Check(int step)
    {
        ReviewAlarms(step);
        gross.Clear();
        while (FindGrossFault() is >= 0 and var culprit)
        {
            gross.Add(culprit);
            evidence[culprit].Add(0.5 * gains[culprit] / levels.Noise(gains[culprit], MostNoise), baseline.Day.RowWeight, step);
            LeaveOut(suspects[culprit]);
        }

        if (AddEvidence(step) is >= 0 and var proven)
        {
            Raise(proven);
        }

        foreach (var index in gross)
        {
            // Until it lasts, a wrong scale cannot be told from a spike.
            Report(index, suspects[index].Fault == Fault.Scale ? Fault.Spike : suspects[index].Fault, step);
        }
    }

    private Hearing HearingOf(Suspect suspect) => suspect.OnChanges ? changes : levels;

    /// <summary>Judges each raised suspect by the healthy channels alone, and leaves out those that stay raised.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReviewAlarms(int step)
    {
        raised.Clear();
        for (var index = 0; index < evidence.Length; index++)
        {
            if (evidence[index].IsRaised)
            {
                raised.Add(index);
            }
        }

        foreach (var index in raised)
        {
            var (suspect, hearing) = (suspects[index], HearingOf(suspects[index]));
            var before = hearing.LeftOut;
            foreach (var other in raised)
            {
                foreach (var channel in suspects[other].Channels)
                {
                    if (Array.IndexOf(suspect.Channels, channel) < 0)
                    {
                        hearing.LeaveOut(channel);
                    }
                }
            }

            var (_, logRatio) = hearing.Weigh(suspect, evidence[index]);
            evidence[index].Add(double.IsNaN(logRatio) ? 0 : logRatio, baseline.Day.RowWeight, step);
            hearing.Restore(before);
        }

        foreach (var index in raised)
        {
            if (evidence[index].IsRaised)
            {
                Report(index, suspects[index].Fault, evidence[index].Since);
                LeaveOut(suspects[index]);
            }
        }
    }

    /// <summary>Weighs every suspect on levels, and returns one that this row alone condemns, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindGrossFault()
    {
        var (best, most) = (-1, 0.0);
        for (var index = 0; index < suspects.Length; index++)
        {
            if (!suspects[index].OnChanges)
            {
                (gains[index], logRatios[index]) = levels.Weigh(suspects[index], evidence[index]);
                (best, most) = gains[index] > most ? (index, gains[index]) : (best, most);
            }
        }

        var noise = levels.Noise(most, MostNoise);
        if (most < Notable * noise)
        {
            return -1;
        }

        var rival = levels.GainOfLoadStep(suspects[best]);
        for (var index = 0; rival > 0.5 * most && index < suspects.Length; index++)
        {
            logRatios[index] = BeyondLoadStep(index, rival);
        }

        return most > Gross * noise && most - rival > Notable * noise ? best : -1;
    }

    /// <summary>Where a real step in demand would explain much of the row, a fault counts only by what it explains beyond that.</summary>
    private double BeyondLoadStep(int index, double rival)
    {
        // A flow's gain leaves out what only the forecast says, and the rival's does not, so the two cannot be compared closely.
        var isCredible = gains[index] > 0.5 * rival || !baseline.Day.Channels[suspects[index].Channels[0]].IsVoltage;
        var least = isCredible ? Persistence + (UnlearnedMargin * Doubt(suspects[index])) : 0;
        return Math.Min(logRatios[index], Math.Max(0.5 * (gains[index] - rival) / levels.Noise(gains[index], MostNoise), least));
    }

    /// <summary>Adds the row's evidence, and returns the likeliest suspect of those that have enough, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddEvidence(int step)
    {
        var (proven, rowWeight) = (-1, baseline.Day.RowWeight);
        for (var index = 0; index < suspects.Length; index++)
        {
            var suspect = suspects[index];
            var logRatio = suspect.OnChanges ? changes.Weigh(suspect, evidence[index]).LogRatio : logRatios[index];
            ref var own = ref evidence[index];
            if (!double.IsNaN(logRatio) && !own.IsRaised && (logRatio > 0 || own.Sum > 0))
            {
                // One load that stays high for hours looks like the wrong scale of a flow, even when no single row is notable.
                if (logRatio > Persistence && suspect.Fault == Fault.Scale && !baseline.Day.Channels[suspect.Channels[0]].IsVoltage)
                {
                    logRatio = BeyondLoadStep(index, levels.GainOfLoadStep(suspect));
                }

                own.Add(Discounted(suspect, logRatio), rowWeight, step);
            }

            proven = own.IsEnough && (proven < 0 || own.Sum > evidence[proven].Sum) ? index : proven;
        }

        return proven;
    }

    /// <summary>Changes are nearly independent from row to row. Errors of a level last for hours, and unlearned ones for ever.</summary>
    private double Discounted(Suspect suspect, double logRatio)
    {
        if (suspect.OnChanges)
        {
            var coarsest = 0.0;
            foreach (var channel in suspect.Channels)
            {
                var traits = baseline.Day.Channels[channel];
                coarsest = Math.Max(
                    coarsest, traits.IsVoltage ? record.Channels[channel].Movement.SmallestChange / traits.NominalVolts : 0);
            }

            return (logRatio / (1 + (coarsest * coarsest / (CoarseRounding * CoarseRounding)))) - ChangeMargin;
        }

        var (doubt, isOfFewLoads) = (Doubt(suspect), false);
        foreach (var channel in suspect.Channels)
        {
            isOfFewLoads |= !levels.IsOut(channel) && baseline.Day.Channels[channel] is { IsVoltage: false, SumsManyLoads: false };
        }

        return suspect.Fault == Fault.Swap
            ? (0.5 * logRatio) - LevelMargin - (2 * UnlearnedMargin * doubt)
            : logRatio - (isOfFewLoads ? FewLoadsMargin : LevelMargin) - (UnlearnedMargin * doubt);
    }

    private double Doubt(Suspect suspect)
    {
        var doubt = 1.0;
        foreach (var channel in suspect.Channels)
        {
            doubt = levels.IsOut(channel) ? doubt : Math.Min(doubt, baseline.Doubts[channel]);
        }

        return doubt;
    }

    private void Raise(int proven)
    {
        evidence[proven].Raise();
        Report(proven, suspects[proven].Fault, evidence[proven].Since);

        // A fault makes its neighbours look wrong too, so the case against them starts anew.
        for (var index = 0; index < evidence.Length; index++)
        {
            if (!evidence[index].IsRaised && !gross.Contains(index))
            {
                evidence[index] = default;
            }
        }
    }

    private void LeaveOut(Suspect suspect)
    {
        foreach (var channel in suspect.Channels)
        {
            levels.LeaveOut(channel);
            changes.LeaveOut(channel);
        }
    }

    private void Report(int index, Fault fault, int since)
    {
        var own = suspects[index].Channels;
        for (var i = 0; i < own.Length; i++)
        {
            if (!double.IsNaN(levels.Readings[own[i]]))
            {
                verdict.Add(own[i], fault == Fault.Scale && levels.Readings[own[i]] == 0 ? Fault.Dead : fault, since);
            }
        }
    }
}
