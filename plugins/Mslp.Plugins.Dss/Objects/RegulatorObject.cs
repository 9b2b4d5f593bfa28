using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>regcontrol</c>. Its <c>tapnum</c> is one way of writing the tap.</summary>
internal sealed class RegulatorObject(Definition definition) : ControlObject(definition)
{
    public const string Properties = """
        transformer winding vreg band ptratio ctprim r x bus delay reversible revvreg revband revr revx tapdelay debugtrace maxtapchange
        inversetime tapwinding vlimit ptphase revthreshold revdelay revneutral eventlog remoteptratio tapnum reset ldc_z rev_z cogen
        basefreq enabled like
        """;

    private (DssValue? Transformer, int Winding, int TappedWinding) tapped = (null, 1, 1);
    private (double Volts, double Band, double VoltageRatio, double PrimaryAmps, Complex Drop, (PhaseChoice Choice, int Coil) Phase) relay =
        (120, 3, 60, 300, 0, default);

    private (BusWiring? Bus, double? Ratio) remote;
    private (double Limit, double Delay, int StepsAtOnce, bool IsReversible, bool HasScalarDrop) action = (0, 15, 16, false, false);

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
            case "ptphase": relay.Phase = PhaseOf(value); break;
            case "remoteptratio": remote.Ratio = value.Number(); break;
            case "vlimit": action.Limit = value.Number(); break;
            case "delay": action.Delay = value.Number(); break;
            case "maxtapchange": action.StepsAtOnce = value.Integer(0, int.MaxValue); break;
            case "reversible" or "cogen": action.IsReversible |= value.Flag(); break;
            case "ldc_z": action.HasScalarDrop = value.Number() != 0; break;
            case "bus": remote.Bus = value.Text.Length == 0 ? null : value.Bus(); break;
            case "like":
                var other = Like<RegulatorObject>(value);
                (tapped, relay, remote, action) = (other.tapped, other.relay, other.remote, other.action);
                break;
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

        if (Circuit.TryFind("transformer", tapped.Transformer?.Name() ?? "") is not TransformerObject { IsInService: true } transformer
            || !transformer.HasWinding(Math.Max(tapped.Winding, tapped.TappedWinding)) || action.HasScalarDrop)
        {
            Warn("is not followed: its transformer is held at its written tap.");
            return;
        }

        if (action.IsReversible)
        {
            Warn("has settings for reverse power, which are not read: it goes by its forward ones.");
        }

        var ratio = remote.Bus is null ? relay.VoltageRatio : remote.Ratio ?? relay.VoltageRatio;
        Circuit.TapControls.Add(new(Name, transformer.FullName, tapped.Winding - 1, relay.Volts * ratio, relay.Band * ratio)
        {
            TappedWinding = tapped.TappedWinding - 1,
            Coil = relay.Phase.Coil,
            Choice = relay.Phase.Choice,
            CompensationOhms = relay.PrimaryAmps == 0 ? 0 : relay.Drop * ratio / relay.PrimaryAmps,
            Remote = remote.Bus is { } bus ? new Connection(bus.Bus, bus.Conductors) : null,
            LimitVolts = action.Limit > 0 ? action.Limit * relay.VoltageRatio : null,
            DelaySeconds = action.Delay,
            StepsAtOnce = action.StepsAtOnce,
            Origin = (Place.File, Place.Line),
        });
    }
}
