using System.Runtime.CompilerServices;
using Mslp.Plugins.Screening.Model;

namespace Mslp.Plugins.Screening.Detection;

/// <summary>Tests rows of readings in order of time, and carries its state from each to the next.</summary>
internal sealed class FaultDetector
{
    private readonly Baseline baseline;
    private readonly DetectorState state;
    private readonly RowFaults found;
    private readonly ChannelChecks checks;
    private readonly VoltageExcursion excursion;
    private readonly LikelihoodRatioTest levels;
    private readonly LikelihoodRatioTest changes;
    private readonly CrossChecks crossChecks;
    private readonly double[] judged;

    public FaultDetector(Baseline baseline, Hypothesis[] hypotheses, DetectorState state)
    {
        (this.baseline, this.state, found) = (baseline, state, new RowFaults(state.Channels.Length));
        (checks, excursion) = (new ChannelChecks(Day, state, found), new VoltageExcursion(Day.Channels));
        (levels, changes) = (new LikelihoodRatioTest(baseline, leastNoise: 0.7), new LikelihoodRatioTest(baseline, leastNoise: 0.3));
        judged = new double[state.Channels.Length];
        crossChecks = new CrossChecks(baseline, hypotheses, state, found, levels, changes);
    }

    public ExpectedDay Day => baseline.Day;

    /// <summary>The readings to leave out of a row. They are valid until the next call. A row without readings changes nothing.</summary>
    /// <param name="readings">As the usual network would have given them.</param>
    /// <param name="asRead">As the meters gave them, which is where zeros and repeats show.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<ChannelFault> Detect(ReadOnlySpan<double> readings, ReadOnlySpan<double> asRead, int step)
    {
        found.Clear();
        for (var channel = 0; channel < judged.Length; channel++)
        {
            judged[channel] = double.IsNaN(readings[channel]) ? double.NaN : asRead[channel];

            // The grid explains this reading, and so those before it that were taken for a dead channel.
            if (double.IsNaN(readings[channel]) && !double.IsNaN(asRead[channel]))
            {
                state.Channels[channel].OutOfRange = state.Channels[channel].Stuck = default;
            }
        }

        if (IsEmpty(readings))
        {
            return [];
        }

        checks.Check(judged, step);
        var (expected, period, states) = (Day.ReadingsAt(step), Day.PeriodAt(step), state.Channels);
        for (var channel = 0; channel < states.Length; channel++)
        {
            levels.Readings[channel] = readings[channel];
            levels.Residuals[channel] =
                found[channel] == Fault.None ? readings[channel] - expected[channel] - baseline.Offsets[channel] : double.NaN;
        }

        foreach (var channel in Day.Periods[period].Undirected)
        {
            levels.Residuals[channel] = double.NaN;
        }

        var widening = excursion.TakeOff(levels.Residuals);
        for (var channel = 0; channel < states.Length; channel++)
        {
            ref var own = ref states[channel];
            var residual = levels.Residuals[channel] + baseline.Offsets[channel];
            changes.Readings[channel] = readings[channel] - own.PreviousReading;
            changes.Residuals[channel] = own.HasPrevious ? residual - own.PreviousResidual : double.NaN;
            (own.HasPrevious, own.PreviousReading, own.PreviousResidual) = (!double.IsNaN(residual), readings[channel], residual);
        }

        levels.Open(baseline.Weights[period], baseline.OwnWeights[period], step, widening);
        changes.Open(Day.Periods[period].Weights, null, step, widening);
        crossChecks.Check(step);
        foreach (var rejected in found.All)
        {
            states[rejected.Channel].HasPrevious &= rejected.Fault != Fault.Spike;
        }

        return found.All;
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
