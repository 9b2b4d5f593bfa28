namespace Mslp.Plugins.Screening.Detection;

internal enum Fault
{
    None,
    Spike,
    Stuck,
    Dead,
    Scale,
    Sign,
    Swap,
}

/// <summary>A reading that is left out, and the step at which its fault began.</summary>
internal readonly record struct ChannelFault(int Channel, Fault Fault, int Since)
{
    public string Reason => Fault switch
    {
        Fault.Spike => "spike",
        Fault.Stuck => "stuck value",
        Fault.Dead => "dead channel",
        Fault.Scale => "wrong scale",
        Fault.Sign => "wrong sign",
        _ => "swapped phases",
    };
}
