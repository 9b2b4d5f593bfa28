using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>storage</c>: a battery, as the injection of its written state.</summary>
internal sealed class StorageObject(Definition definition) : InverterObject(definition, kva: 25, cutPercent: 0)
{
    public const string Properties = """
        phases bus1 kv conn kw kvar pf kva %cutin %cutout effcurve varfollowinverter kvarmax kvarmaxabs wattpriority pfpriority
        %pminnovars %pminkvarmax kwrated %kwrated kwhrated kwhstored %stored %reserve state %discharge %charge %effcharge %effdischarge
        %idlingkw %idlingkvar %r %x model vminpu vmaxpu balanced limitcurrent yearly daily duty dispmode dischargetrigger chargetrigger
        timechargetrig class dynadll dynadata usermodel userdata debugtrace kvdc kp pitol safevoltage safemode dynamiceq dynout
        controlmode amplimit amplimitgain
        """;

    private (double RatedKw, double Limit, double Discharge, double Charge, double Idling) percent = (25, 100, 100, 100, 1);
    private (double Rated, double Stored, double Reserve, double ReservePercent) kwh = (50, 50, 0, 20);

    // 1 while it discharges, −1 while it charges and 0 while it idles.
    private int direction;
    private bool hasOwnKva;

    private double ActiveKw => percent.RatedKw * (direction > 0 ? percent.Discharge : percent.Charge) / 100;

    public override void Set(DssValue value)
    {
        hasOwnKva |= value.Property == "kva";
        switch (value.Property)
        {
            case "kw":
                direction = Math.Sign(value.Number());
                var share = Math.Abs(value.Number()) / percent.RatedKw * 100;
                (percent.Discharge, percent.Charge) = (direction > 0 ? share : percent.Discharge, direction < 0 ? share : percent.Charge);
                break;
            case "state":
                direction = value.Choice("charging", "discharging", "idling") switch { "charging" => -1, "discharging" => 1, _ => 0 };
                break;
            case "kwrated":
                percent.RatedKw = value.Positive();
                Inverter = hasOwnKva ? Inverter : Inverter with { Kva = percent.RatedKw };
                break;
            case "%kwrated": percent.Limit = value.NotNegative(); break;
            case "%discharge": percent.Discharge = value.NotNegative(); break;
            case "%charge": percent.Charge = value.NotNegative(); break;
            case "%idlingkw": percent.Idling = value.Number(); break;
            case "kwhrated":
                kwh = (value.Positive(), value.Positive(), value.Positive() * kwh.ReservePercent / 100, kwh.ReservePercent);
                break;
            case "kwhstored": kwh.Stored = value.Number(); break;
            case "%stored": kwh.Stored = value.Number() * kwh.Rated / 100; break;
            case "%reserve": (kwh.Reserve, kwh.ReservePercent) = (value.Number() * kwh.Rated / 100, value.Number()); break;
            case "dispmode" when value.Choice("default", "follow", "external", "loadlevel", "price") is not ("default" or "external"):
                Warn("is held in its written state; its dispatch is not followed.");
                break;
            default: base.Set(value); break;
        }
    }

    public override void EndEdit()
    {
        var isAble = direction > 0 ? kwh.Stored > kwh.Reserve : kwh.Stored < kwh.Rated;
        direction = isAble && direction != 0 && Offer(ActiveKw) ? direction : 0;
    }

    public override void Build()
    {
        if (IsEnabled)
        {
            var idlingKw = percent.RatedKw * percent.Idling / 100;
            var kw = direction == 0
                ? -idlingKw / (Efficiency?.At(idlingKw / Inverter.Kva) ?? 1)
                : direction * Math.Min(ActiveKw, percent.RatedKw * percent.Limit / 100);
            AddInverter(LoadKind.Storage, kw, direction == 0 ? 0 : percent.RatedKw);
        }
    }

    protected override void CopyFrom(CircuitElement other)
    {
        base.CopyFrom(other);
        var battery = (StorageObject)other;
        (percent, kwh, direction) = (battery.percent with { Limit = percent.Limit }, battery.kwh, battery.direction);
    }
}
