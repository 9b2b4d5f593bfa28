using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>Anything that draws or gives power at one bus.</summary>
internal abstract class InjectionObject(Definition definition) : CircuitElement(definition)
{
    protected bool IsDelta { get; private set; }

    protected double Kv { get; private set; } = 12.47;

    /// <summary>The voltage that per-unit values refer to. It is worked out when a property is set, so their order counts.</summary>
    protected double BaseVolts { get; set; } = 7200;

    protected (double Min, double Max) Band { get; set; } = (0.9, 1.1);

    protected override int Terminals => 1;

    protected override int Conductors => IsDelta && Phases > 2 ? Phases : Phases + 1;

    /// <summary>Volts from phase to neutral, taking <see cref="Kv"/> as between phases when there are two or three.</summary>
    protected double WyeVolts => Kv * 1000 / (Phases is 2 or 3 ? Math.Sqrt(3) : 1);

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "kv":
                Kv = value.Positive();
                BaseVolts = WyeVolts;
                break;
            case "conn":
                IsDelta = value.IsDelta();
                BaseVolts = WyeVolts;
                break;
            case "vminpu": Band = Band with { Min = value.NotNegative() }; break;
            case "vmaxpu": Band = Band with { Max = value.Positive() }; break;
            case "usermodel" or "shaftmodel" or "dynadll" when value.Text.Length > 0:
                throw value.Unsupported("a model in a program library");
            case "like" when this is not LoadObject && Like<InjectionObject>(value).Phases != Phases:
                base.Set(value);
                BaseVolts = WyeVolts;
                Warn("is like one with other phases, where OpenDSS alone loses its neutral. Give phases before like.");
                break;
            default: base.Set(value); break;
        }
    }

    public override void Switch(int terminal, int conductor, bool isOpen)
    {
        if (conductor != 0 && Phases > 1)
        {
            throw new DssFaultException($"one conductor of {FullName} cannot be switched alone. Write it as one element for each phase.");
        }

        Set(new DssValue("enabled", new Token(null, isOpen ? "no" : "yes", IsQuoted: false), Circuit.Reading));
    }

    protected static double KvarAt(double kw, double powerFactor) =>
        powerFactor == 0 ? 0 : kw * Math.Sqrt(Math.Max(0, (1 / (powerFactor * powerFactor)) - 1)) * Math.Sign(powerFactor);

    /// <summary>Negative when active and reactive power have opposite signs.</summary>
    protected static double PowerFactorOf(Complex power) =>
        Math.Abs(power.Real) / power.Magnitude * (power.Real * power.Imaginary < 0 ? -1 : 1);

    protected override void CopyFrom(CircuitElement other)
    {
        var injection = (InjectionObject)other;
        (IsDelta, Kv, BaseVolts, Band) = (injection.IsDelta, injection.Kv, injection.BaseVolts, injection.Band);
    }

    /// <summary>The peak kW + j kvar of a shape in actual values, which replaces the written power even in a snapshot.</summary>
    protected Complex? ActualPeak(DssValue shapeName)
    {
        var name = shapeName.Text.ToLowerInvariant();
        var shape = (LoadShapeObject?)Circuit.TryFind("loadshape", name);
        if (shape is null && name is not ("" or "none" or "default"))
        {
            Warn("names a load shape that has not been defined; it is skipped.");
        }

        return shape?.ActualPeak();
    }

    /// <param name="kva">The power that all phases draw.</param>
    protected void AddLoad(LoadKind kind, Complex kva, VoltageDependence dependence) =>
        Add(new LoadElement(Name, Connect(0), kva.Real, kva.Imaginary)
        {
            Kind = kind,
            Wiring = !IsDelta ? LoadWiring.Wye : Phases == 2 ? LoadWiring.OpenDelta : LoadWiring.Delta,
            Dependence = Circuit.AreLoadsImpedances ? dependence with { Model = LoadModel.ConstantImpedance } : dependence,
        });

    /// <summary>A generator's model. Outside its band it is the impedance at the band's edge.</summary>
    protected VoltageDependence Generating(LoadModel model) =>
        new(model, BaseVolts * (IsDelta && Phases is 2 or 3 ? Math.Sqrt(3) : 1)) { MinPerUnit = Band.Min, MaxPerUnit = Band.Max };
}
