namespace Mslp.Plugins.Screening.Detection;

/// <summary>All that one row leaves for the next.</summary>
internal sealed class DetectorState(ChannelState[] channels, Cusum[] sums)
{
    public DetectorState(int channels, int hypotheses)
        : this(new ChannelState[channels], new Cusum[hypotheses])
    {
    }

    public ChannelState[] Channels => channels;

    public Cusum[] Sums => sums;

    /// <summary>The number of rows since any reading changed.</summary>
    public int StillRows { get; set; }

    public DetectorState Copy() => new((ChannelState[])channels.Clone(), (Cusum[])sums.Clone()) { StillRows = StillRows };

    /// <summary>A copy for a day that starts so many steps later.</summary>
    public DetectorState Earlier(int steps)
    {
        var copy = Copy();
        foreach (ref var sum in copy.Sums.AsSpan())
        {
            sum.MoveBack(steps);
        }

        foreach (ref var channel in copy.Channels.AsSpan())
        {
            channel.Stuck.MoveBack(steps);
            channel.OutOfRange.MoveBack(steps);
            channel.Movement.MoveBack(steps);

            // That residual was from another day's expected readings.
            channel.HasPrevious &= steps == 0;
        }

        return copy;
    }
}

/// <summary>One channel's part of a <see cref="DetectorState"/>.</summary>
internal struct ChannelState
{
    public Cusum Stuck;
    public Cusum OutOfRange;
    public Fault RangeFault;
    public Movement Movement;

    /// <summary>Whether the row before had a plausible reading, which the next two fields then describe.</summary>
    public bool HasPrevious;
    public double PreviousReading;
    public double PreviousResidual;
}
