using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>What a solar system and a battery share.</summary>
internal abstract class InverterObject(Definition definition, double kva, double cutPercent) : InjectionObject(definition)
{
    private (bool Given, bool Taken) hasOwnKvarLimit;
    private (double NoVars, double FullVars) leastPercent;
    private (double In, double Out) cut = (cutPercent, cutPercent);
    private (bool IsImpedance, bool LimitsCurrent, bool IsBalanced, bool VarsNeedWatts) behaviour;
    private bool isOn = true;

    protected Inverter Inverter { get; set; } = new(kva);

    protected CurveObject? Efficiency { get; private set; }

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "kva":
                var rating = value.Positive();
                Inverter = Inverter with
                {
                    Kva = rating,
                    MaxKvarGiven = hasOwnKvarLimit.Given ? Inverter.MaxKvarGiven : rating,
                    MaxKvarTaken = hasOwnKvarLimit.Given || hasOwnKvarLimit.Taken ? Inverter.MaxKvarTaken : rating,
                };
                break;
            case "kvarmax":
                var limit = Math.Abs(value.Number());
                Inverter = Inverter with { MaxKvarGiven = limit, MaxKvarTaken = hasOwnKvarLimit.Taken ? Inverter.MaxKvarTaken : limit };
                hasOwnKvarLimit.Given = true;
                break;
            case "kvarmaxabs": (Inverter, hasOwnKvarLimit.Taken) = (Inverter with { MaxKvarTaken = Math.Abs(value.Number()) }, true); break;
            case "pf": Inverter = Inverter with { PowerFactor = value.PowerFactor(), Kvar = null }; break;
            case "kvar": Inverter = Inverter with { Kvar = value.Number() }; break;
            case "wattpriority": Inverter = Inverter with { KeepsWatts = value.Flag() }; break;
            case "pfpriority": Inverter = Inverter with { KeepsPowerFactor = value.Flag() }; break;
            case "%pminnovars": leastPercent.NoVars = value.Number(); break;
            case "%pminkvarmax": leastPercent.FullVars = value.Number(); break;
            case "%cutin": cut.In = value.Number(); break;
            case "%cutout": cut.Out = value.Number(); break;
            case "effcurve": Efficiency = Curve(value); break;
            case "model": behaviour.IsImpedance = value.Integer(1, 2) == 2; break;
            case "limitcurrent": behaviour.LimitsCurrent = value.Flag(); break;
            case "balanced": behaviour.IsBalanced = value.Flag(); break;
            case "varfollowinverter": behaviour.VarsNeedWatts = value.Flag(); break;
            case "controlmode" when !value.Text.Equals("gfl", StringComparison.OrdinalIgnoreCase):
                throw value.Unsupported("a grid-forming inverter");
            default: base.Set(value); break;
        }
    }

    protected CurveObject? Curve(DssValue name) => name.Text.Length == 0 ? null : Circuit.Find<CurveObject>("xycurve", name);

    /// <summary>Switches the inverter by the power that it is offered, and tells whether it is then on.</summary>
    protected bool Offer(double kw) => isOn = kw >= (isOn ? cut.Out : cut.In) * Inverter.Kva / 100;

    /// <summary>Adds the inverter, given its active output and the rated power that the least powers for vars refer to.</summary>
    protected void AddInverter(LoadKind kind, double kw, double ratedKw)
    {
        if (behaviour.IsBalanced && Phases == 3)
        {
            throw new DssFaultException("balanced=yes would change the voltages and is not supported.");
        }

        var limited =
            Inverter with { NoVarsBelowKw = leastPercent.NoVars * ratedKw / 100, FullVarsFromKw = leastPercent.FullVars * ratedKw / 100 };
        var output = !isOn && behaviour.VarsNeedWatts ? kw : limited.Output(kw);
        AddLoad(kind, -output, Generating(
            behaviour.IsImpedance
                ? LoadModel.ConstantImpedance : behaviour.LimitsCurrent ? LoadModel.CurrentLimited : LoadModel.ConstantPower));
    }

    protected override void CopyFrom(CircuitElement other)
    {
        base.CopyFrom(other);
        var like = (InverterObject)other;

        // OpenDSS copies neither a set reactive power nor the priorities.
        Inverter =
            like.Inverter with { Kvar = Inverter.Kvar, KeepsWatts = Inverter.KeepsWatts, KeepsPowerFactor = Inverter.KeepsPowerFactor };
        (Efficiency, hasOwnKvarLimit) = (like.Efficiency, like.hasOwnKvarLimit);
        (leastPercent, cut, behaviour) = (like.leastPercent, like.cut, like.behaviour);
    }
}
