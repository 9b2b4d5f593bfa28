using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>
/// <c>autotrans</c>: a series winding, a common one with an earthed neutral, and perhaps a tertiary. At its terminals that is exactly
/// a wye-wye transformer whose first winding is the series and the common one together, so it becomes that transformer.
/// </summary>
internal sealed class AutotransformerObject : CircuitElement
{
    public const string Properties = """
        phases windings wdg bus conn kv kva tap %r rdcohms core buses conns kvs kvas taps xhx xht xxt xscarray thermal n m flrise hsrise
        %loadloss %noloadloss normhkva emerghkva sub maxtap mintap numtaps subname %imag ppm_antifloat %rs bank xrconst leadlag wdgcurrents
        """;

    private readonly TransformerValues values = new();

    public AutotransformerObject(Definition definition)
        : base(definition)
    {
        Set(Value("kv", "115"));
        Set(Value("xhx", "10"));
    }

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
            case "conn": Connect(values.Active, value); break;
            case "conns": values.ForEachWinding(value, Connect); break;
            case "windings" when value.Integer(2, DssLimits.Windings) > 3: throw value.Unsupported("more than one tertiary");
            case "windings":
                values.Set(value, Warn);
                values.Windings[0] = values.Windings[0] with { Kv = 115 };
                break;
            case "xhx" or "xxt": values.Set(value.As(value.Property == "xhx" ? "xhl" : "xlt"), Warn); break;
            case "basefreq" or "enabled" or "like": base.Set(value); break;
            default: values.Set(value, Warn); break;
        }
    }

    public override void EndEdit() => values.EndEdit();

    public override void Build()
    {
        if (!IsEnabled)
        {
            return;
        }

        var written = values.ToTransformer(Name, Connect, FrequencyRatio, holdsXOverR: false);
        var (series, common) = (written.Windings[0], written.Windings[1]);
        if (common.At.Conductors[^1] != 0 || series.Kv <= common.Kv)
        {
            throw new DssFaultException(
                "an autotransformer needs its first winding's kv above its second's, and its neutral on earth (0).");
        }

        var (seriesKv, commonKv) = (series.Kv - common.Kv, common.Kv);
        var wholeKv = (seriesKv * series.Tap) + (commonKv * common.Tap);
        var pairs = ShortCircuitImpedances(written, commonKv / seriesKv, wholeKv / (seriesKv * series.Tap));
        double[] resistances = pairs is [var hx, var ht, var xt]
            ? [(hx + ht - xt).Real / 2, (hx + xt - ht).Real / 2, (ht + xt - hx).Real / 2]
            : [pairs[0].Real / 2, pairs[0].Real / 2];
        var whole = series with { At = series.At with { Conductors = series.At.Conductors.SetItem(Phases, 0) }, Tap = wholeKv / series.Kv };
        Add(written with
        {
            Windings = [.. written.Windings.SetItem(0, whole).Zip(resistances, (winding, r) => winding with { Resistance = r })],
            Reactances = [.. pairs.Select(z => z.Imaginary)],
        });
    }

    protected override void CopyFrom(CircuitElement other) => values.CopyFrom(((AutotransformerObject)other).values, isWhole: true);

    /// <summary>Between the terminals, from those between the coils as OpenDSS works them out from the rated voltages.</summary>
    /// <param name="ratio">The common winding's rated voltage over the series one's.</param>
    /// <param name="k">The turns of both together over those of the series winding, at their taps.</param>
    private static Complex[] ShortCircuitImpedances(Transformer written, double ratio, double k)
    {
        var x = written.Reactances;
        Complex Pair(int one, int other, double reactance) =>
            new(written.Windings[one].Resistance + written.Windings[other].Resistance, reactance);
        var seriesToCommon = Pair(0, 1, x[0]) * (1 + ratio) * (1 + ratio);
        if (written.Windings.Length == 2)
        {
            return [seriesToCommon / (k * k)];
        }

        var (seriesToTertiary, commonToTertiary) = (Pair(0, 2, (((x[0] * ratio) + x[1]) * (1 + ratio)) - (x[2] * ratio)), Pair(1, 2, x[2]));
        var mutual = (seriesToCommon + commonToTertiary - seriesToTertiary) / (2 * k);
        return [seriesToCommon / (k * k), (seriesToCommon / (k * k)) + commonToTertiary - (2 * mutual), commonToTertiary];
    }

    private DssValue Value(string property, string text) => new(property, new Token(null, text, IsQuoted: false), Circuit.Reading);

    /// <summary>The first two windings are the series and the common one, whatever is written.</summary>
    private void Connect(int winding, DssValue value) =>
        values.Windings[winding] = values.Windings[winding] with { IsDelta = winding > 1 && value.IsDelta() };
}
