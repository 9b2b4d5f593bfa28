namespace Mslp.Plugins.Screening.Judging;

/// <summary>All that one inspection leaves for the next.</summary>
internal sealed class TrackRecord(ChannelRecord[] channels, Evidence[] suspects)
{
    public TrackRecord(int channels, int suspects)
        : this(new ChannelRecord[channels], new Evidence[suspects])
    {
    }

    public ChannelRecord[] Channels => channels;

    public Evidence[] Suspects => suspects;

    /// <summary>The number of rows since any reading changed.</summary>
    public int StillRows { get; set; }

    public TrackRecord Copy() => new((ChannelRecord[])channels.Clone(), (Evidence[])suspects.Clone()) { StillRows = StillRows };
}

/// <summary>One channel's part of a <see cref="TrackRecord"/>.</summary>
internal struct ChannelRecord
{
    public Evidence Stuck;
    public Evidence OutOfRange;
    public Fault RangeFault;
    public Movement Movement;

    /// <summary>Whether the row before had a plausible reading, which the next two fields then describe.</summary>
    public bool HasPrevious;
    public double PreviousReading;
    public double PreviousResidual;
}
