namespace Mslp.Plugins.Screening.Detection;

/// <summary>The faults of one row. The first that is found for a channel stands.</summary>
internal sealed class RowFaults(int channels)
{
    private readonly ChannelFault[] faults = new ChannelFault[channels];
    private readonly Fault[] kinds = new Fault[channels];
    private int count;

    public ReadOnlySpan<ChannelFault> All => faults.AsSpan(0, count);

    public Fault this[int channel] => kinds[channel];

    public void Clear()
    {
        while (count > 0)
        {
            kinds[faults[--count].Channel] = Fault.None;
        }
    }

    public void Add(int channel, Fault fault, int since)
    {
        if (kinds[channel] == Fault.None)
        {
            (faults[count++], kinds[channel]) = (new ChannelFault(channel, fault, since), fault);
        }
    }
}
