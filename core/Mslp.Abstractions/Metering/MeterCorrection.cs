namespace Mslp;

/// <summary>What puts a live meter's readings right. As it is made, it changes nothing.</summary>
/// <param name="Meter">Index into <see cref="Metering.Meters"/>.</param>
public sealed record MeterCorrection(int Meter)
{
    /// <summary>The true phase of the meter's phases 1, 2 and 3.</summary>
    public ImmutableArray<int> Phases { get; init; } = [1, 2, 3];

    /// <summary>How much later than the truth its stamps are. It is a whole number of steps.</summary>
    public int LateMinutes { get; init; }

    /// <summary>What its voltages are to be multiplied by.</summary>
    public double VoltsFactor { get; init; } = 1;

    /// <summary>What its powers and currents are to be multiplied by.</summary>
    public double FlowFactor { get; init; } = 1;

    /// <summary>The least <see cref="Mslp.Meter.FlowErrorPercent"/> that its corrected readings deserve.</summary>
    public double FlowErrorPercent { get; init; }

    /// <summary>What one of the meter's channels truly measures.</summary>
    public Channel Corrected(Channel channel)
    {
        if (channel.Phase == 0)
        {
            return channel;
        }

        var (own, next) = (Phases[channel.Phase - 1], Phases[channel.Phase % 3]);
        return channel with { Phase = channel.Quantity == Quantity.LineVolts && next != (own % 3) + 1 ? next : own };
    }
}
