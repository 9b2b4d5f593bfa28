using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>transformer</c>, which is also what a regulator is made of.</summary>
internal sealed class TransformerObject(Definition definition) : CircuitElement(definition)
{
    public const string Properties = """
        phases windings wdg bus conn kv kva tap %r rneut xneut buses conns kvs kvas taps xhl xht xlt xscarray thermal n m flrise hsrise
        %loadloss %noloadloss normhkva emerghkva sub maxtap mintap numtaps subname %imag ppm_antifloat %rs bank xfmrcode xrconst x12 x13
        x23 leadlag wdgcurrents core rdcohms seasons ratings
        """;

    private readonly TransformerValues values = new();
    private bool leads;
    private bool holdsXOverR;
    private double? normalKva;

    public override int Size => Terminals * Terminals * Conductors * Conductors / 2;

    protected override int Phases
    {
        get => values.Phases;
        set => values.Phases = value;
    }

    protected override int Terminals => values.Windings.Length;

    protected override int Conductors => Phases + 1;

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "bus": SetBus(values.Active, value.Bus()); break;
            case "buses": values.ForEachWinding(value, (winding, item) => SetBus(winding, item.Bus())); break;
            case "xfmrcode":
                values.CopyFrom(Circuit.Find<TransformerCodeObject>("xfmrcode", value).Values, isWhole: true);
                values.EndEdit();
                break;
            case "leadlag": leads = value.Choice("lead", "lag", "ansi", "euro") is "lead" or "euro"; break;
            case "xrconst": holdsXOverR = value.Flag(); break;
            case "normhkva": normalKva = value.NotNegative(); break;
            case "basefreq" or "enabled" or "like": base.Set(value); break;
            default: values.Set(value, Warn); break;
        }
    }

    public override void EndEdit()
    {
        values.EndEdit();
        if (values.HasLatePhases)
        {
            throw new DssFaultException(
                $"{FullName}: its phases are raised after its windings are made. Give phases first, and then windings.");
        }
    }

    public bool HasWinding(int number) => number <= Terminals;

    /// <summary>Puts a winding, counted from 1, so many steps from the middle of its range.</summary>
    public void SetTapStep(int number, int step)
    {
        var winding = values.Windings.ElementAtOrDefault(number - 1) ?? throw new DssFaultException($"{FullName} has no winding {number}.");
        var increment = winding.TapSteps == 0 ? 0 : (winding.MaxTap - winding.MinTap) / winding.TapSteps;
        var tap = Math.Min(Math.Max(((winding.MaxTap + winding.MinTap) / 2) + (step * increment), winding.MinTap), winding.MaxTap);
        values.Windings[number - 1] = winding with { Tap = tap };
    }

    public override void Build()
    {
        if (IsEnabled)
        {
            Add(ToTransformer());
        }
        else
        {
            AddDisabled(ToTransformer);
        }
    }

    protected override void CopyFrom(CircuitElement other)
    {
        var transformer = (TransformerObject)other;
        values.CopyFrom(transformer.values, isWhole: false);
        (holdsXOverR, normalKva) = (transformer.holdsXOverR, transformer.normalKva);
        if (transformer.leads)
        {
            Warn("is like another transformer, but as in OpenDSS it does not take that one's leadlag.");
        }
    }

    private Transformer ToTransformer() =>
        values.ToTransformer(Name, Connect, FrequencyRatio, holdsXOverR) with { Leads = leads, NormalKva = normalKva };
}
