using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>A reactor or a capacitor: to earth unless it is given a second bus or connected in delta.</summary>
internal abstract class ShuntOrSeriesObject(Definition definition) : CircuitElement(definition)
{
    private bool leadsToAnotherBus;

    protected bool IsDelta { get; set; }

    protected double Kv { get; set; } = 12.47;

    protected override int Terminals => IsDelta ? 1 : 2;

    protected override int Conductors => IsDelta && Phases < 3 ? Phases + 1 : Phases;

    /// <summary>The rated voltage across one phase.</summary>
    protected double PhaseVolts => Kv * 1000 / (!IsDelta && Phases is 2 or 3 ? Math.Sqrt(3) : 1);

    public override void Set(DssValue value)
    {
        base.Set(value);
        switch (value.Property)
        {
            case "bus1" when !leadsToAnotherBus: SetBus(1, BusOf(0)!.Earthed(Phases)); break;
            case "bus2" when IsDelta: throw value.Expected("left out, since a delta has one terminal");
            case "bus2": leadsToAnotherBus |= BusOf(0)?.Bus != BusOf(1)!.Bus; break;
            case "conn": IsDelta = value.IsDelta(); break;
            case "kv": Kv = value.Positive(); break;
        }
    }

    /// <summary>Its second terminal; null for a delta.</summary>
    protected Connection? OtherEnd() => IsDelta ? null : Connect(1);

    protected void RequireWye(string way)
    {
        if (IsDelta)
        {
            throw new DssFaultException($"it is given by {way}, which cannot be connected in delta.");
        }
    }
}
