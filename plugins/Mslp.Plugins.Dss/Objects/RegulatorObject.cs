using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>regcontrol</c>, which is held. Its <c>tapnum</c> is one way of writing the tap.</summary>
internal sealed class RegulatorObject(Definition definition) : ControlObject(definition)
{
    public const string Properties = """
        transformer winding vreg band ptratio ctprim r x bus delay reversible revvreg revband revr revx tapdelay debugtrace maxtapchange
        inversetime tapwinding vlimit ptphase revthreshold revdelay revneutral eventlog remoteptratio tapnum reset ldc_z rev_z cogen
        basefreq enabled like
        """;

    private (DssValue? Transformer, int Winding, int TappedWinding) tapped = (null, 1, 1);
    private (double Volts, double Band, double VoltageRatio, double PrimaryAmps, Complex Drop, int Phase, BusWiring? Bus) relay =
        (120, 3, 60, 300, 0, 1, null);

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "transformer": tapped.Transformer = value; break;
            case "winding": tapped.Winding = tapped.TappedWinding = value.Integer(1, DssLimits.Windings); break;
            case "tapwinding": tapped.TappedWinding = value.Integer(1, DssLimits.Windings); break;
            case "vreg": relay.Volts = value.Number(); break;
            case "band": relay.Band = value.Number(); break;
            case "ptratio": relay.VoltageRatio = value.Number(); break;
            case "ctprim": relay.PrimaryAmps = value.Number(); break;
            case "r": relay.Drop = new(value.Number(), relay.Drop.Imaginary); break;
            case "x": relay.Drop = new(relay.Drop.Real, value.Number()); break;
            case "ptphase" when InlineArithmetic.TryNumber(value.Text, out _): relay.Phase = value.Integer(1, DssLimits.Conductors); break;
            case "bus": relay.Bus = value.Text.Length == 0 ? null : value.Bus(); break;
            case "like": (tapped, relay) = (Like<RegulatorObject>(value).tapped, Like<RegulatorObject>(value).relay); break;
            case "tapnum":
                Circuit.Find<TransformerObject>("transformer", tapped.Transformer ?? throw value.Expected("given after the transformer"))
                    .SetTapStep(tapped.TappedWinding, value.Integer(-1000, 1000));
                break;
            default: base.Set(value); break;
        }
    }

    public override void Build()
    {
        if (!IsEnabled)
        {
            return;
        }

        Warn("is not followed: its transformer is held at its written tap.");
        if (Circuit.TryFind("transformer", tapped.Transformer?.Name() ?? "") is TransformerObject transformer
            && transformer.HasWinding(Math.Max(tapped.Winding, tapped.TappedWinding)))
        {
            var (ratio, amps) = (relay.VoltageRatio, relay.PrimaryAmps);
            Circuit.TapControls.Add(new(Name, transformer.FullName, tapped.Winding - 1, relay.Volts * ratio, relay.Band * ratio)
            {
                TappedWinding = tapped.TappedWinding - 1,
                Coil = relay.Phase - 1,
                CompensationOhms = amps == 0 ? 0 : relay.Drop * ratio / amps,
                Remote = relay.Bus is { } bus ? new Connection(bus.Bus, bus.Conductors) : null,
            });
        }
    }
}
