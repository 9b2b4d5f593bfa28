using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>capcontrol</c>.</summary>
internal sealed class CapacitorControlObject(Definition definition) : ControlObject(definition)
{
    public const string Properties = """
        element terminal capacitor type ptratio ctratio onsetting offsetting delay voltoverride vmax vmin delayoff deadtime ctphase
        ptphase vbus eventlog usermodel userdata pctminkvar reset controlsignal basefreq enabled like
        """;

    private (string Element, int Terminal, string Capacitor, string Type) wiring = ("", 1, "", "current");
    private (double Volts, double Amps) ratios = (60, 60);
    private (double? On, double? Off) settings;
    private (double On, double Off) delays = (15, 15);
    private (bool IsOn, double Least, double Most, bool IsRemote) overriding = (false, 115, 126, false);
    private ((PhaseChoice, int) Volts, (PhaseChoice, int) Amps) phases;

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "element": wiring.Element = value.Name(); break;
            case "terminal": wiring.Terminal = value.Integer(1, DssLimits.Windings); break;
            case "capacitor": wiring.Capacitor = value.Name(); break;
            case "type": wiring.Type = value.Choice("current", "voltage", "kvar", "pf", "powerfactor", "time", "follow"); break;
            case "ptratio": ratios.Volts = value.Number(); break;
            case "ctratio": ratios.Amps = value.Number(); break;
            case "onsetting": settings.On = value.Number(); break;
            case "offsetting": settings.Off = value.Number(); break;
            case "delay": delays.On = value.Number(); break;
            case "delayoff": delays.Off = value.Number(); break;
            case "voltoverride": overriding.IsOn = value.Flag(); break;
            case "vmin": overriding.Least = value.Number(); break;
            case "vmax": overriding.Most = value.Number(); break;
            case "vbus": overriding.IsRemote = value.Text.Length > 0; break;
            case "ptphase": phases.Volts = PhaseOf(value); break;
            case "ctphase": phases.Amps = PhaseOf(value); break;
            case "usermodel" when value.Text.Length > 0: wiring.Type = "user"; break;
            case "like":
                var other = Like<CapacitorControlObject>(value);
                (wiring, ratios, settings, delays) = (other.wiring, other.ratios, other.settings, other.delays);
                (overriding, phases) = (other.overriding, other.phases);
                break;
            default: base.Set(value); break;
        }
    }

    public override void Build()
    {
        (ControlQuantity Quantity, double Ratio)? measured = wiring.Type switch
        {
            "current" => (ControlQuantity.Amps, ratios.Amps),
            "voltage" => (ControlQuantity.Volts, ratios.Volts),
            "kvar" => (ControlQuantity.Kvar, 1),
            "pf" or "powerfactor" => (ControlQuantity.PowerFactor, 1),
            _ => null,
        };
        if (!IsEnabled)
        {
            return;
        }

        if (measured is not var (quantity, ratio) || overriding is { IsOn: true, IsRemote: true }
            || Circuit.TryFind("capacitor", wiring.Capacitor) is not CircuitElement { IsInService: true } bank
            || wiring.Element.Split('.', 2) is not [("line" or "transformer" or "reactor" or "capacitor") and var kind, var name]
            || Circuit.TryFind(kind, name) is null)
        {
            Warn("is not followed: its capacitor is held in its written state.");
            return;
        }

        double Setting(double? given, double usual, double usualPowerFactor) => quantity != ControlQuantity.PowerFactor
            ? (given ?? usual) * ratio
            : given < 0 ? 2 + given.Value : given ?? usualPowerFactor;
        var (choice, conductor) = quantity == ControlQuantity.Amps ? phases.Amps : phases.Volts;
        Circuit.CapacitorControls.Add(
            new(Name, bank.FullName, wiring.Element, quantity, Setting(settings.On, 300, 0.95), Setting(settings.Off, 200, 1.05))
            {
                Terminal = wiring.Terminal - 1,
                Conductor = conductor,
                Choice = choice,
                OverrideVolts = overriding.IsOn ? (overriding.Least * ratios.Volts, overriding.Most * ratios.Volts) : null,
                DelaySeconds = delays,
                Origin = (Place.File, Place.Line),
            });
    }
}
