using System.Runtime.CompilerServices;
using Mslp.Plugins.Screening.Model;

namespace Mslp.Plugins.Screening.Detection;

/// <summary>
/// Finds the faults that show in a channel's own readings: impossible values, and repeats that rounding does not explain.
/// </summary>
internal sealed class ChannelChecks(ExpectedDay day, DetectorState state, RowFaults found)
{
    // Shares of the expected voltage, and standard deviations of a flow.
    private const double DeadBelow = 0.1;
    private const double ImpossibleAbove = 1.5;
    private const double ImpossibleSpreads = 100;

    // When nothing at all changes, the readings may only be slower than the steps. After so many quarter hours they are frozen.
    private const double MostStillRows = 8;
    private const double HealthyLogRatio = -3;
    private const double FaultyLogRatio = 100;

    private readonly ChannelTraits[] channels = day.Channels;
    private readonly double[] surprisals = new double[day.Channels.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Check(ReadOnlySpan<double> readings, int step)
    {
        var (expected, period, states) = (day.ReadingsAt(step), day.Periods[day.PeriodAt(step)], state.Channels);
        var (anyRepeats, anyMoves) = (false, false);
        for (var channel = 0; channel < states.Length; channel++)
        {
            var reading = readings[channel];
            if (double.IsNaN(reading))
            {
                continue;
            }

            ref var own = ref states[channel];
            var fault = channels[channel].IsVoltage ? VoltageFault(reading, expected[channel])
                : Math.Abs(reading - expected[channel]) > ImpossibleSpreads * period.Spreads[channel] ? Fault.Scale
                : reading == 0 && HasNoVoltage(readings, channels[channel].Channel) ? Fault.Dead
                : Fault.None;
            if (fault != Fault.None || own.OutOfRange.Sum > 0)
            {
                CheckRange(ref own, channel, fault, step);
            }

            if (fault == Fault.None)
            {
                own.Movement.Add(reading, step);
                anyMoves |= own.Movement.Run == 1;
                anyRepeats |= own.Movement.Run > 1 || own.Stuck.Sum > 0;
            }
        }

        state.StillRows = anyMoves ? 0 : state.StillRows + 1;
        if (anyRepeats)
        {
            CheckRepeats(readings, expected, period, step);
        }
    }

    private static Fault VoltageFault(double reading, double expected)
    {
        var share = reading / expected;
        var isKilovolts = share is > 5e-4 and < 2e-3;
        return share > ImpossibleAbove || isKilovolts ? Fault.Scale : share < DeadBelow ? Fault.Dead : Fault.None;
    }

    /// <summary>A meter that has lost a voltage cannot measure the power that goes with it.</summary>
    private bool HasNoVoltage(ReadOnlySpan<double> readings, Channel flow)
    {
        for (var other = 0; other < channels.Length; other++)
        {
            if (readings[other] == 0 && channels[other].Channel is { IsVoltage: true } voltage
                && voltage.Meter == flow.Meter && (flow.Phase == 0 || flow.Phase == voltage.Phase))
            {
                return true;
            }
        }

        return false;
    }

    private void CheckRange(ref ChannelState own, int channel, Fault fault, int step)
    {
        own.OutOfRange.Add(fault == Fault.None ? HealthyLogRatio : FaultyLogRatio, day.RowWeight, step);
        own.RangeFault = fault == Fault.None ? own.RangeFault : fault;
        if (own.OutOfRange.IsAtThreshold)
        {
            own.OutOfRange.Raise();
        }

        if (own.OutOfRange.IsRaised || fault == Fault.Dead)
        {
            found.Add(channel, own.RangeFault, own.OutOfRange.Since);
        }
        else if (fault != Fault.None)
        {
            found.Add(channel, Fault.Spike, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckRepeats(ReadOnlySpan<double> readings, double[] expected, Period period, int step)
    {
        var states = state.Channels;
        var isInformative = state.StillRows == 0 || state.StillRows * day.RowWeight > MostStillRows;
        for (var channel = 0; channel < states.Length; channel++)
        {
            var repeats = isInformative && states[channel].Movement.Run > 1 && readings[channel] == states[channel].Movement.Last;
            surprisals[channel] = repeats ? Surprisal(channel, expected[channel], period) : 0;
        }

        for (var channel = 0; channel < states.Length; channel++)
        {
            ref var own = ref states[channel];
            if (readings[channel] != own.Movement.Last || (own.Movement.Run == 1 && own.Stuck.Sum == 0))
            {
                continue;
            }

            var together = own.Movement.Run > 1 ? surprisals[channel] + SurprisalOfFrozenMeter(readings, channel) : 0;

            // An idle flow never moves to clear itself, so it is cleared when the rest of its meter does.
            var isHealthy = own.Movement.Run == 1 || (isInformative && together == 0 && IsIdle(channel, period));
            own.Stuck.Add(isHealthy ? HealthyLogRatio : together, day.RowWeight, own.Movement.RunStart);
            if (own.Stuck.IsAtThreshold)
            {
                own.Stuck.Raise();
            }

            if (own.Stuck.IsRaised || together > 2 * Cusum.MostInOneRow)
            {
                own.RangeFault = own.Movement.Run == 1 ? own.RangeFault : own.Movement.Last == 0 ? Fault.Dead : Fault.Stuck;
                found.Add(channel, own.RangeFault, own.Stuck.Since);
            }
        }
    }

    /// <summary>What the meter's other channels add when all of its channels of this kind repeat at once.</summary>
    private double SurprisalOfFrozenMeter(ReadOnlySpan<double> readings, int channel)
    {
        var sum = 0.0;
        for (var other = 0; other < channels.Length; other++)
        {
            if (other != channel && channels[other].Channel.Meter == channels[channel].Channel.Meter && !double.IsNaN(readings[other]))
            {
                if (channels[other].IsVoltage == channels[channel].IsVoltage && state.Channels[other].Movement.Run == 1)
                {
                    return 0;
                }

                sum += channels[other].IsVoltage || !channels[channel].IsVoltage ? surprisals[other] : 0;
            }
        }

        return sum;
    }

    /// <summary>A plant may be idle, and so may the few loads of one building, or a phase that has none.</summary>
    private bool IsIdle(int channel, Period period) => channels[channel] is { IsVoltage: false, SumsManyLoads: false }
        && Math.Abs(state.Channels[channel].Movement.Last) < 0.1 * period.Spreads[channel];

    /// <summary>Minus the logarithm of the chance that a healthy channel repeats, less a margin for quiet hours.</summary>
    private double Surprisal(int channel, double expected, Period period)
    {
        ref var movement = ref state.Channels[channel].Movement;
        var (traits, spread) = (channels[channel], period.PriorSpreads[channel]);
        var change = movement.UsualChange;
        if (double.IsNaN(change))
        {
            change = state.StillRows > 0 ? 0 : traits.IsVoltage ? 2e-3 * traits.NominalVolts : 0.3 * spread;
        }

        // A plant may hold a set point.
        if (IsIdle(channel, period) || (!traits.IsVoltage && Math.Abs(movement.Last - expected) < 0.02 * Math.Abs(expected)))
        {
            return 0;
        }

        // A change that is normal with mean size m is within half a resolution q of zero with a chance of q / (π m).
        return Math.Max(Math.Log(Math.PI * Math.Min(change, spread) / movement.Resolution) - 1, 0);
    }
}
