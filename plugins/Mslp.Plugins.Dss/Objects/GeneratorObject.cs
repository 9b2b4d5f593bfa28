using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>generator</c>.</summary>
internal sealed class GeneratorObject(Definition definition) : InjectionObject(definition)
{
    public const string Properties = """
        phases bus1 kv kw pf kvar model vminpu vmaxpu yearly daily duty dispmode dispvalue conn status class vpu maxkvar minkvar pvfactor
        forceon kva mva xd xdp xdpp h d usermodel userdata shaftmodel shaftdata dutystart debugtrace balanced xrdp usefuel fuelkwh %fuel
        %reserve refuel dynamiceq dynout
        """;

    private (double Kw, double Kvar, double PowerFactor) power = (1000, 60, 0.88);
    private (int Model, bool IsFixed, bool IsBalanced) behaviour = (1, false, false);
    private (double PerUnit, double LeastKvar, double MostKvar) holding = (1, -120, 120);
    private (bool IsByLevel, double Level, bool IsForcedOn) dispatch;

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "kw" or "pf":
                power = value.Property == "kw" ? power with { Kw = value.Number() } : power with { PowerFactor = value.PowerFactor() };
                power.Kvar = power.PowerFactor == 0 ? power.Kvar : KvarAt(power.Kw, power.PowerFactor);
                holding = (holding.PerUnit, -2 * Math.Abs(power.Kvar), 2 * Math.Abs(power.Kvar));
                break;
            case "kvar": SetPower(new(power.Kw, value.Number())); break;
            case "yearly" or "daily" or "duty" when ActualPeak(value) is { } peak:
                SetPower(peak);
                break;
            case "model":
                behaviour.Model = value.Integer(1, 7) is not 6 and var model
                    ? model
                    : throw value.Unsupported("a model in a program library");
                break;
            case "vpu": holding.PerUnit = value.Positive(); break;
            case "maxkvar": holding.MostKvar = value.Number(); break;
            case "minkvar": holding.LeastKvar = value.Number(); break;
            case "pvfactor": value.Positive(); break;
            case "status": behaviour.IsFixed = value.Choice("variable", "fixed") == "fixed"; break;
            case "balanced": behaviour.IsBalanced = value.Flag(); break;
            case "dispmode": dispatch.IsByLevel = value.Choice("default", "loadlevel", "price") != "default"; break;
            case "dispvalue": dispatch.Level = value.Number(); break;
            case "forceon": dispatch.IsForcedOn = value.Flag(); break;
            default: base.Set(value); break;
        }
    }

    public override void Build()
    {
        if (!IsEnabled)
        {
            return;
        }

        if (dispatch is { IsByLevel: true, Level: > 0, IsForcedOn: false })
        {
            throw new DssFaultException("dispatch by load level or price (dispmode) is not supported. Set forceon=yes or enabled=no.");
        }

        if (behaviour is { Model: 7, IsBalanced: true } && Phases == 3)
        {
            throw new DssFaultException("balanced=yes would change the voltages and is not supported.");
        }

        if (behaviour.Model == 3 && holding.LeastKvar > holding.MostKvar)
        {
            throw new DssFaultException(
                "it holds its voltage (model=3), so minkvar must not be above maxkvar. Give both after kw and kvar.");
        }

        // No multiplier scales a fixed reactive power.
        var multiplier = behaviour.IsFixed ? 1 : Circuit.GenerationMultiplier;
        var kva = new Complex(power.Kw * multiplier, power.Kvar * (behaviour.Model is 4 or 5 ? 1 : multiplier));
        AddLoad(LoadKind.Generator, -kva, behaviour.Model switch
        {
            2 => Generating(LoadModel.ConstantImpedance),
            3 => Holding(),
            4 => Generating(LoadModel.FixedReactivePower),
            5 => Generating(LoadModel.FixedReactance),
            7 => Generating(LoadModel.CurrentLimited),
            _ => Generating(LoadModel.ConstantPower),
        });
    }

    protected override void CopyFrom(CircuitElement other)
    {
        base.CopyFrom(other);
        var generator = (GeneratorObject)other;
        (power, behaviour, dispatch, holding) = (generator.power, generator.behaviour, generator.dispatch, generator.holding);
    }

    private void SetPower(Complex kva)
    {
        power = (kva.Real, kva.Imaginary, kva == 0 ? 1 : PowerFactorOf(kva));
        holding = (holding.PerUnit, -2 * kva.Imaginary, 2 * kva.Imaginary);
    }

    private VoltageDependence Holding() => Generating(LoadModel.HoldsVoltage) with
    {
        RatedVolts = Kv * 1000 * (IsDelta ? Math.Sqrt(3) : 1) / (Phases > 1 ? Math.Sqrt(3) : 1),
        HeldPerUnit = holding.PerUnit,
        GivenKvar = (holding.LeastKvar, holding.MostKvar),
    };
}
