using System.Runtime.CompilerServices;
using Mslp.Plugins.Screening.Model;

namespace Mslp.Plugins.Screening.Judging;

/// <summary>Judges rows of readings in order of time, and keeps their track record.</summary>
internal sealed class Inspector
{
    private readonly Baseline baseline;
    private readonly TrackRecord record;
    private readonly Verdict verdict;
    private readonly ChannelChecks checks;
    private readonly GridEvent gridEvent;
    private readonly Hearing levels;
    private readonly Hearing changes;
    private readonly CrossChecks crossChecks;

    public Inspector(Baseline baseline, Suspect[] suspects, TrackRecord record)
    {
        (this.baseline, this.record, verdict) = (baseline, record, new Verdict(record.Channels.Length));
        (checks, gridEvent) = (new ChannelChecks(Day, record, verdict), new GridEvent(Day.Channels));
        (levels, changes) = (new Hearing(baseline, leastNoise: 0.7), new Hearing(baseline, leastNoise: 0.3));
        crossChecks = new CrossChecks(baseline, suspects, record, verdict, levels, changes);
    }

    public ExpectedDay Day => baseline.Day;

    /// <summary>The readings to leave out of a row. They are valid until the next call. A row without readings changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Finding> Inspect(ReadOnlySpan<double> readings, int step)
    {
        verdict.Clear();
        if (IsEmpty(readings))
        {
            return [];
        }

        checks.Check(readings, step);
        var (expected, period, records) = (Day.ReadingsAt(step), Day.PeriodAt(step), record.Channels);
        for (var channel = 0; channel < records.Length; channel++)
        {
            levels.Readings[channel] = readings[channel];
            levels.Residuals[channel] =
                verdict[channel] == Fault.None ? readings[channel] - expected[channel] - baseline.Offsets[channel] : double.NaN;
        }

        var widening = gridEvent.TakeOff(levels.Residuals);
        for (var channel = 0; channel < records.Length; channel++)
        {
            ref var own = ref records[channel];
            var residual = levels.Residuals[channel] + baseline.Offsets[channel];
            changes.Readings[channel] = readings[channel] - own.PreviousReading;
            changes.Residuals[channel] = own.HasPrevious ? residual - own.PreviousResidual : double.NaN;
            (own.HasPrevious, own.PreviousReading, own.PreviousResidual) = (!double.IsNaN(residual), readings[channel], residual);
        }

        levels.Open(baseline.Weights[period], baseline.OwnWeights[period], step, widening);
        changes.Open(Day.Periods[period].Weights, null, step, widening);
        crossChecks.Check(step);
        foreach (var finding in verdict.Findings)
        {
            records[finding.Channel].HasPrevious &= finding.Fault != Fault.Spike;
        }

        return verdict.Findings;
    }

    private static bool IsEmpty(ReadOnlySpan<double> readings)
    {
        foreach (var reading in readings)
        {
            if (!double.IsNaN(reading))
            {
                return false;
            }
        }

        return true;
    }
}
