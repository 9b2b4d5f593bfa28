using Mslp.Formats.Dss.Syntax;

namespace Mslp.Formats.Dss.Objects;

/// <summary><c>regcontrol</c>, which is held. Its <c>tapnum</c> is one way of writing the tap.</summary>
internal sealed class RegulatorObject(Definition definition) : ControlObject(definition)
{
    public const string Properties = """
        transformer winding vreg band ptratio ctprim r x bus delay reversible revvreg revband revr revx tapdelay debugtrace maxtapchange
        inversetime tapwinding vlimit ptphase revthreshold revdelay revneutral eventlog remoteptratio tapnum reset ldc_z rev_z cogen
        basefreq enabled like
        """;

    private (DssValue? Transformer, int Winding) tapped = (null, 1);

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "transformer": tapped.Transformer = value; break;
            case "winding" or "tapwinding": tapped.Winding = value.Integer(1, DssLimits.Windings); break;
            case "like": tapped = Like<RegulatorObject>(value).tapped; break;
            case "tapnum":
                Circuit.Find<TransformerObject>("transformer", tapped.Transformer ?? throw value.Expected("given after the transformer"))
                    .SetTapStep(tapped.Winding, value.Integer(-1000, 1000));
                break;
            default: base.Set(value); break;
        }
    }

    public override void Build()
    {
        if (IsEnabled)
        {
            Warn("is not followed: its transformer is held at its written tap.");
        }
    }
}
