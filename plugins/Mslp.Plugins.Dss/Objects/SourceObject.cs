using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>vsource</c>, which is also what <c>new circuit</c> makes.</summary>
internal sealed class SourceObject : CircuitElement
{
    public const string Properties = """
        bus1 basekv pu angle frequency phases mvasc3 mvasc1 x1r1 x0r0 isc3 isc1 r1 x1 r0 x0 scantype sequence bus2 z1 z0 z2 puz1 puz0
        puz2 basemva yearly daily duty model puzideal
        """;

    private SourceImpedance impedance = new();
    private (double Kv, double PerUnit, double Degrees, int Sequence) voltage = (115, 1, 0, 1);
    private bool hasOwnSecondBus;

    public SourceObject(Definition definition)
        : base(definition)
    {
        if (Name == "source")
        {
            SetBus(0, new BusWiring("sourcebus", []));
        }

        EndEdit();
    }

    public static int ReadSequence(DssValue value) =>
        value.Choice("positive", "negative", "zero") switch { "positive" => 1, "negative" => -1, _ => 0 };

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "basekv":
                voltage.Kv = value.Positive();
                break;
            case "pu":
                voltage.PerUnit = value.Positive();
                break;
            case "angle":
                voltage.Degrees = value.Number();
                break;
            case "sequence":
                voltage.Sequence = ReadSequence(value);
                break;
            case "frequency" when !Circuit.Frequency.IsStated:
                Circuit.Frequency.State(value, hasCircuit: true, Circuit.Reading);
                break;
            case "frequency" when value.Positive() != Circuit.Hertz && value.Positive() != Circuit.Frequency.StatedLate:
                throw value.Expected($"the circuit's {DssValue.Format(Circuit.Hertz)} Hz; OpenDSS would give this source no voltage");
            default:
                hasOwnSecondBus |= value.Property == "bus2";
                impedance.Set(value);
                base.Set(value);
                break;
        }
    }

    public override void EndEdit() => impedance.Settle(voltage.Kv, Phases);

    public override void Switch(int terminal, int conductor, bool isOpen)
    {
        if (conductor != 0)
        {
            throw new DssFaultException($"one conductor of {FullName} cannot be switched alone. Switch a line after it.");
        }

        base.Switch(terminal, conductor, isOpen);
    }

    public override void Build()
    {
        if (!IsConnected)
        {
            return;
        }

        var (positive, negative, zero) = impedance.Ohms(voltage.Kv, FrequencyRatio);
        Add(new VoltageSource(Name, Connect(0), voltage.Kv)
        {
            PerUnit = voltage.PerUnit,
            Degrees = voltage.Degrees,
            Sequence = voltage.Sequence,
            PositiveOhms = positive,
            NegativeOhms = negative == positive ? null : negative,
            ZeroOhms = zero,
            Return = hasOwnSecondBus ? Connect(1) : null,
        });
    }

    protected override void CopyFrom(CircuitElement other) =>
        (impedance, voltage) = (((SourceObject)other).impedance with { }, ((SourceObject)other).voltage);
}
