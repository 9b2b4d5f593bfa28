using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>load</c>: by kW, by kVA, by its share of a transformer or by billed energy.</summary>
internal sealed class LoadObject : InjectionObject
{
    public const string Properties = """
        phases bus1 kv kw pf model yearly daily duty growth conn kvar rneut xneut status class vminpu vmaxpu vminnorm vminemerg xfkva
        allocationfactor kva %mean %stddev cvrwatts cvrvars kwh kwhdays cfactor cvrcurve numcust zipv %seriesrl relweight vlowpu puxharm
        xrharm
        """;

    private (Given By, double Kw, double Kvar, double Kva, double PowerFactor) power = (Given.KwAndPowerFactor, 10, 0, 0, 0.88);
    private (double Kva, double Share) transformer = (0, 0.5);
    private (double Kwh, double Days, double PeakOverMean) billed = (0, 30, 4);
    private (LoadModel Model, double Low, double Watts, double Vars, ImmutableArray<double> Zip) response =
        (LoadModel.ConstantPower, 0.5, 1, 2, []);
    private bool followsMultiplier = true;
    private bool hasPowerFactor;
    private bool hasNeutralImpedance;

    public LoadObject(Definition definition)
        : base(definition)
    {
        Band = (0.95, 1.05);
        EndEdit();
    }

    private enum Given
    {
        KwAndPowerFactor,
        KwAndKvar,
        KvaAndPowerFactor,
        Allocated,
    }

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "kw": (power.Kw, power.By) = (value.Number(), Given.KwAndPowerFactor); break;
            case "kvar": (power.Kvar, power.By, hasPowerFactor) = (value.Number(), Given.KwAndKvar, false); break;
            case "kva": (power.Kva, power.By) = (value.Number(), Given.KvaAndPowerFactor); break;
            case "pf": (power.PowerFactor, hasPowerFactor) = (value.PowerFactor(), true); break;
            case "xfkva" or "allocationfactor":
                transformer = value.Property == "xfkva" ? (value.Number(), transformer.Share) : (transformer.Kva, value.Number());
                (power.Kw, power.By) =
                    (transformer.Kva > 0 ? transformer.Kva * transformer.Share * Math.Abs(power.PowerFactor) : power.Kw, Given.Allocated);
                break;
            case "kwh": Bill(billed with { Kwh = value.Number() }); break;
            case "kwhdays": Bill(billed with { Days = value.Positive() }); break;
            case "cfactor": Bill(billed with { PeakOverMean = value.Number() }); break;
            case "yearly" or "daily" or "duty" when ActualPeak(value) is { } peak:
                (power.Kw, power.Kvar, power.By) = (peak.Real, peak.Imaginary, hasPowerFactor ? Given.KwAndPowerFactor : Given.KwAndKvar);
                break;
            case "model": response.Model = (LoadModel)value.Integer(1, 8); break;
            case "vlowpu": response.Low = value.NotNegative(); break;
            case "cvrwatts": response.Watts = value.Number(); break;
            case "cvrvars": response.Vars = value.Number(); break;
            case "zipv":
                response.Zip = value.Numbers() is { Count: 6 or 7 } zip
                    ? [.. zip, 0]
                    : throw value.Expected("seven numbers: Z, I and P shares of kW, of kvar, and a cut-off");
                break;
            case "status": followsMultiplier = value.Choice("variable", "fixed", "exempt") == "variable"; break;
            case "rneut": hasNeutralImpedance = value.Number() >= 0; break;
            default:
                base.Set(value);

                BaseVolts = value.Property is not ("kv" or "conn" or "phases") ? BaseVolts : IsDelta ? Kv * 1000 : WyeVolts;
                break;
        }
    }

    public override void EndEdit()
    {
        power.Kw = power.By == Given.KvaAndPowerFactor ? power.Kva * Math.Abs(power.PowerFactor) : power.Kw;
        power.Kvar = power.By == Given.KwAndKvar ? power.Kvar : KvarAt(power.Kw, power.PowerFactor);
        power.Kva = power.By == Given.KvaAndPowerFactor ? power.Kva : double.Hypot(power.Kw, power.Kvar);
        power.PowerFactor = power.By == Given.KwAndKvar && power.Kva > 0 ? PowerFactorOf(new(power.Kw, power.Kvar)) : power.PowerFactor;
    }

    public override void Build()
    {
        if (!IsEnabled)
        {
            return;
        }

        if (response.Model == LoadModel.Zip && response.Zip.IsEmpty)
        {
            throw new DssFaultException("model=8 needs zipv.");
        }

        if (hasNeutralImpedance && !IsDelta && Connect(0).Conductors[^1] != 0)
        {
            throw new DssFaultException(
                "rneut on a neutral that is not earthed is not supported. Write the earthing as a reactor from that conductor to 0.");
        }

        // No multiplier scales a fixed reactive power.
        var multiplier = followsMultiplier ? Circuit.LoadMultiplier : 1;
        var isKvarFixed = response.Model is LoadModel.FixedReactivePower or LoadModel.FixedReactance;
        var kva = new Complex(power.Kw * multiplier, power.Kvar * (isKvarFixed ? 1 : multiplier));
        AddLoad(LoadKind.Load, kva, new VoltageDependence(response.Model, BaseVolts)
        {
            MinPerUnit = Band.Min,
            MaxPerUnit = Band.Max,
            LowPerUnit = response.Low,
            Exponents = (response.Watts, response.Vars),
            Zip = response.Zip,
        });
    }

    protected override void CopyFrom(CircuitElement other)
    {
        base.CopyFrom(other);
        var load = (LoadObject)other;
        (power, transformer, response) = (load.power, load.transformer, load.response);
        (followsMultiplier, hasNeutralImpedance) = (load.followsMultiplier, load.hasNeutralImpedance);
    }

    private void Bill((double Kwh, double Days, double PeakOverMean) energy) =>
        (billed, power.Kw, power.By) = (energy, energy.Kwh / (energy.Days * 24) * energy.PeakOverMean, Given.Allocated);
}
