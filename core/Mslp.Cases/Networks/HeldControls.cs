using Mslp.Networks;

namespace Mslp.Cases.Networks;

/// <summary>Warns that a network's controls do not act by themselves.</summary>
internal static class HeldControls
{
    private const string HeldTap =
        "is held at its written tap, unless the pipeline's topology or \"mslp powerflow --controls\" follows it.";

    private const string HeldCapacitor = "is held in its capacitor's written state, unless \"mslp powerflow --controls\" follows it.";

    public static IEnumerable<InputFault> Of(NetworkDescription network) => NetworkDoubt.Summarise(
    [
        .. network.TapControls.Select(control => new NetworkDoubt($"regcontrol.{control.Name}", HeldTap, control.Origin)),
        .. network.CapacitorControls.Select(control => new NetworkDoubt($"capcontrol.{control.Name}", HeldCapacitor, control.Origin)),
    ]);
}
