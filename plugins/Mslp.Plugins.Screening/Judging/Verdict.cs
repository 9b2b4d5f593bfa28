namespace Mslp.Plugins.Screening.Judging;

/// <summary>The findings of one row. The first that is made for a channel stands.</summary>
internal sealed class Verdict(int channels)
{
    private readonly Finding[] findings = new Finding[channels];
    private readonly Fault[] faults = new Fault[channels];
    private int count;

    public ReadOnlySpan<Finding> Findings => findings.AsSpan(0, count);

    public Fault this[int channel] => faults[channel];

    public void Clear()
    {
        while (count > 0)
        {
            faults[findings[--count].Channel] = Fault.None;
        }
    }

    public void Add(int channel, Fault fault, int since)
    {
        if (faults[channel] == Fault.None)
        {
            (findings[count++], faults[channel]) = (new Finding(channel, fault, since), fault);
        }
    }
}
