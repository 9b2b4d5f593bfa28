using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>
/// <c>isource</c>. It becomes a generator of fixed current, or with several phases one for each: <c>NAME_1</c> and so on.
/// </summary>
internal sealed class CurrentSourceObject(Definition definition) : CircuitElement(definition)
{
    public const string Properties = "bus1 amps angle frequency phases scantype sequence yearly daily duty bus2";

    private (double Amps, double Degrees, int Sequence, double? Hertz) current = (0, 0, 1, null);

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "amps": current.Amps = value.Number(); break;
            case "angle": current.Degrees = value.Number(); break;
            case "frequency": current.Hertz = value.Positive(); break;
            case "sequence": current.Sequence = SourceObject.ReadSequence(value); break;
            default: base.Set(value); break;
        }
    }

    public override void Build()
    {
        if (!IsConnected)
        {
            return;
        }

        var (at, back) = (Connect(0), BusOf(1) is null ? null : Connect(1));
        if (back is not null && back.Bus != at.Bus && back.Conductors.Any(conductor => conductor != 0))
        {
            throw new DssFaultException("a current source between two buses is not supported. Write one to earth at each.");
        }

        // One of another frequency gives nothing at the network's own.
        var amps = (current.Hertz ?? Circuit.Hertz) == Circuit.Hertz ? current.Amps : 0;
        for (var phase = 0; phase < Phases; phase++)
        {
            var radians = double.DegreesToRadians(current.Degrees - (current.Sequence * phase * 360.0 / Math.Max(Phases, 3)));
            var across = new Connection(at.Bus, [at.Conductors[phase], back?.Conductors[phase] ?? 0]);
            Add(new LoadElement(Phases == 1 ? Name : $"{Name}_{phase + 1}", across, Kw: 0, Kvar: 0)
            {
                Kind = LoadKind.Generator,
                Dependence = new(LoadModel.FixedCurrent, RatedVolts: 1) { Amps = -Complex.FromPolarCoordinates(amps, radians) },
            });
        }
    }

    protected override void CopyFrom(CircuitElement other) => current = ((CurrentSourceObject)other).current;
}
