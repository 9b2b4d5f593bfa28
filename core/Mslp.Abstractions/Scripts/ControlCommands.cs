using Mslp.Networks;
using static Mslp.Scripts.DssText;

namespace Mslp.Scripts;

/// <summary>Writes controls. With instrument ratios of 1, a relay's volts and amperes are the network's own.</summary>
internal static class ControlCommands
{
    public static string Of(TapControl control) =>
        $"new {Object("regcontrol", control.Name)} transformer={Bare(control.Transformer)} "
        + $"winding={control.Winding + 1} tapwinding={control.TappedWinding + 1} vreg={Number(control.TargetVolts)} "
        + $"band={Number(control.BandVolts)} ptratio=1 ctprim=1 ptphase={Phase(control.Choice, control.Coil)}"
        + Unless(0, "r", control.CompensationOhms.Real) + Unless(0, "x", control.CompensationOhms.Imaginary)
        + Unless(0, "vlimit", control.LimitVolts ?? 0) + Unless(15, "delay", control.DelaySeconds)
        + Unless(16, "maxtapchange", control.StepsAtOnce) + (control.Remote is { } remote ? $" bus={Bus(remote)}" : "");

    public static string Of(CapacitorControl control)
    {
        var kind = control.Quantity switch
        {
            ControlQuantity.Amps => "current",
            ControlQuantity.Volts => "voltage",
            ControlQuantity.Kvar => "kvar",
            _ => "pf",
        };
        string Setting(double value) => Number(control.Quantity == ControlQuantity.PowerFactor && value > 1 ? value - 2 : value);
        return $"new {Object("capcontrol", control.Name)} element={Token(Name(control.Branch, isBus: false))} "
            + $"terminal={control.Terminal + 1} capacitor={Bare(control.Capacitor)} type={kind} ptratio=1 ctratio=1 "
            + $"onsetting={Setting(control.On)} offsetting={Setting(control.Off)} "
            + $"{(control.Quantity == ControlQuantity.Amps ? "ctphase" : "ptphase")}={Phase(control.Choice, control.Conductor)}"
            + Unless(15, "delay", control.DelaySeconds.On) + Unless(15, "delayoff", control.DelaySeconds.Off)
            + (control.OverrideVolts is var (least, most) ? $" voltoverride=yes vmin={Number(least)} vmax={Number(most)}" : "");
    }

    private static string Bare(string fullName) => Token(Name(fullName.Split('.', 2)[^1], isBus: false));

    private static string Phase(PhaseChoice choice, int index) => choice switch
    {
        PhaseChoice.Highest => "max",
        PhaseChoice.Lowest => "min",
        PhaseChoice.Mean => "avg",
        _ => Number(index + 1),
    };
}
