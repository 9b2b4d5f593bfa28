using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>pvsystem</c>: panels at their written irradiance and temperature, behind an inverter.</summary>
internal sealed class PvSystemObject(Definition definition) : InverterObject(definition, kva: 500, cutPercent: 20)
{
    public const string Properties = """
        phases bus1 kv irradiance pmpp %pmpp temperature pf conn kvar kva %cutin %cutout effcurve p-tcurve %r %x model vminpu vmaxpu
        balanced limitcurrent yearly daily duty tyearly tdaily tduty class usermodel userdata debugtrace varfollowinverter dutystart
        wattpriority pfpriority %pminnovars %pminkvarmax kvarmax kvarmaxabs kvdc kp pitol safevoltage safemode dynamiceq dynout
        controlmode amplimit amplimitgain
        """;

    private (double PeakKw, double LimitPercent, double Irradiance, double Celsius, CurveObject? Derating) panels = (500, 100, 1, 25, null);

    private double PanelKw => panels.PeakKw * panels.Irradiance * (panels.Derating?.At(panels.Celsius) ?? 1);

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "pmpp": panels.PeakKw = value.NotNegative(); break;
            case "%pmpp": panels.LimitPercent = value.NotNegative(); break;
            case "irradiance": panels.Irradiance = value.NotNegative(); break;
            case "temperature": panels.Celsius = value.Number(); break;
            case "p-tcurve": panels.Derating = Curve(value); break;
            default:
                base.Set(value);
                BaseVolts = value.Property == "phases" ? WyeVolts : BaseVolts;
                break;
        }
    }

    public override void EndEdit() => Offer(PanelKw);

    public override void Build()
    {
        if (IsEnabled)
        {
            var kw = Offer(PanelKw) ? PanelKw * (Efficiency?.At(PanelKw / Inverter.Kva) ?? 1) : 0;
            AddInverter(LoadKind.PvSystem, Math.Min(kw, panels.PeakKw * panels.LimitPercent / 100), panels.PeakKw);
        }
    }

    protected override void CopyFrom(CircuitElement other)
    {
        base.CopyFrom(other);
        panels = ((PvSystemObject)other).panels with { LimitPercent = panels.LimitPercent };
    }
}
