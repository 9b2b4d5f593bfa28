using Mslp.Networks;

namespace Mslp.Cases.Networks;

/// <summary>Warns that a network's controls do not act by themselves.</summary>
internal static class HeldControls
{
    public static IEnumerable<InputFault> Of(NetworkDescription network) =>
    [
        .. network.TapControls is not [var tap, ..] ? [] : Once(
            $"regcontrol.{tap.Name}", tap.Origin, network.TapControls.Length,
            "is held at its written tap, unless the pipeline's topology or \"mslp powerflow --controls\" follows it."),
        .. network.CapacitorControls is not [var capacitor, ..] ? [] : Once(
            $"capcontrol.{capacitor.Name}", capacitor.Origin, network.CapacitorControls.Length,
            "is held in its capacitor's written state, unless \"mslp powerflow --controls\" follows it."),
    ];

    private static InputFault[] Once(string first, (string File, int? Line)? origin, int count, string doubt) =>
    [
        new($"{first} {doubt}{(count == 1 ? "" : $" The same holds for {count - 1} more.")}") { File = origin?.File, Line = origin?.Line },
    ];
}
