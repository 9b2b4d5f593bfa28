using Mslp.Networks;

namespace Mslp.Cases.Networks;

/// <summary>Warns that a network's controls do not act by themselves.</summary>
internal static class HeldControls
{
    public static IEnumerable<InputFault> Of(NetworkDescription network) =>
    [
        .. Once(
            [.. network.TapControls.Select(control => ($"regcontrol.{control.Name}", control.Origin))],
            "is held at its written tap, unless the pipeline's topology or \"mslp powerflow --controls\" follows it."),
        .. Once(
            [.. network.CapacitorControls.Select(control => ($"capcontrol.{control.Name}", control.Origin))],
            "is held in its capacitor's written state, unless \"mslp powerflow --controls\" follows it."),
    ];

    private static IEnumerable<InputFault> Once(List<(string Name, (string File, int? Line)? Origin)> controls, string doubt) =>
        controls.Take(1).Select(first =>
            new InputFault($"{first.Name} {doubt}{(controls.Count == 1 ? "" : $" The same holds for {controls.Count - 1} more.")}")
            {
                File = first.Origin?.File,
                Line = first.Origin?.Line,
            });
}
