namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>
/// Some channels of one meter are wrong. These hypotheses only keep a fault from passing for an event: screening rejects it.
/// </summary>
internal abstract class MeterFault(int[] channels, double rarity) : Disturbance(rarity)
{
    public override int[] Spoils => channels;

    protected int[] Channels => channels;

    public override bool MayBegin(RowTest test)
    {
        foreach (var channel in channels)
        {
            if (!double.IsNaN(test.Readings[channel]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>One standard deviation of a channel's fault: a few per cent of a voltage, and the whole of a flow.</summary>
    protected static double SizeOf(RowTest test, int channel) =>
        double.IsNaN(test.Readings[channel]) ? 0
        : test.Day.Observed.IsVoltage(channel) ? 0.04 * test.Day.Observed.NominalVolts[channel]
        : test.Model.ExpectedAt(test.Row.Step)[channel];
}

/// <summary>The channels share a wrong factor, which may be negative.</summary>
internal sealed class WrongScale(int[] channels, double rarity) : MeterFault(channels, rarity)
{
    private const double FlowScatter = 0.2;

    public override void Allow(RowTest test)
    {
        var direction = test.NewDirection();
        foreach (var channel in Channels)
        {
            direction[channel] = SizeOf(test, channel);
        }

        test.Misfit.Allow(direction, 1);
        foreach (var channel in Channels)
        {
            // The factor is also on what a flow differs from the expected one by.
            if (!test.Day.Observed.IsVoltage(channel) && Math.Abs(test.Residuals[channel]) > 0)
            {
                test.Misfit.Allow(channel, FlowScatter * Math.Abs(test.Residuals[channel]));
            }
        }
    }
}

/// <summary>Each of the channels is wrong in its own way.</summary>
internal sealed class WrongValues(int[] channels, double rarity) : MeterFault(channels, rarity)
{
    public override void Allow(RowTest test)
    {
        foreach (var channel in Channels)
        {
            if (!double.IsNaN(test.Readings[channel]))
            {
                var size = Math.Max(Math.Abs(SizeOf(test, channel)), Math.Abs(test.Residuals[channel]));
                test.Misfit.Allow(channel, size + test.Day.Observed.Floors[channel]);
            }
        }
    }
}

/// <summary>The channels are each other's.</summary>
/// <param name="channels">Those that are exchanged.</param>
/// <param name="readBy">For each, the channel that has its reading, or -1 where the meter has no such channel.</param>
internal sealed class WrongPhases(int[] channels, int[] readBy) : MeterFault(channels, 9)
{
    public override bool HasKnownSize => true;

    public override void Undo(RowTest test)
    {
        var read = test.NewDirection();
        test.Readings.CopyTo(read, 0);
        for (var i = 0; i < readBy.Length; i++)
        {
            if (readBy[i] >= 0 && !double.IsNaN(read[Channels[i]] + read[readBy[i]]))
            {
                test.Readings[Channels[i]] = read[readBy[i]];
            }
        }
    }
}
