namespace Mslp.Plugins.JsonNetworks.Pandapower;

/// <summary>Transformers of two and three windings, rated at their own voltages, with the core in the middle of a leg.</summary>
internal sealed class Transformers(Net net, Switches switches)
{
    private static readonly string[] ThreeSides = ["hv", "mv", "lv"];

    private readonly TapChangers taps = new(net);
    private readonly VectorGroups groups = new(net);

    public Transformer TwoWinding(Row row)
    {
        var (changers, kva) = (taps.Of(row), Net.Rating(row, "sn_mva"));
        var (series, wirings) = (ShortCircuit(row, ""), groups.Of(row, windings: 2));
        var high = new Complex(
            series.Real * row.Number("leakage_resistance_ratio_hv", 0.5), series.Imaginary * row.Number("leakage_reactance_ratio_hv", 0.5));
        var all = kva * (row.HasColumn("parallel") ? row.Positive("parallel") : 1);
        string[] sides = ["hv", "lv"];
        var transformer = Transformer.ThreePhase(
            net.NameOf(row),
            [.. sides.Zip(wirings, (side, wiring) => Winding(row, side, all, wiring, changers))],
            [0, Lag(row, "lv", "shift_degree", changers)],
            Section(high, series - high, Core(row, kva)).AsStar(),
            groups.Zero(row, wirings, series).AsStar());
        var isCutOff = sides.Select(side => Bus(row, side)).Any(bus => !bus.IsInService && !switches.IsOpen(row, bus));
        return transformer with
        {
            NormalKva = row.Optional("df") is > 0 and not 1 and var derating ? derating * all : null,
            IsInService = !isCutOff && !switches.IsNeglected(row),
            Aliases = switches.NamesOn(row),
        };
    }

    public Transformer ThreeWinding(Row row)
    {
        var (changers, wirings) = (taps.Of(row), groups.Of(row, windings: 3));
        double[] kva = [.. ThreeSides.Select(side => Net.Rating(row, $"sn_{side}_mva"))];

        // The columns hv, mv and lv are of the pairs hv-mv, mv-lv and lv-hv, each on the smaller rating.
        Complex[] pairs =
            [.. ThreeSides.Select((side, one) => ShortCircuit(row, $"_{side}") * kva[0] / Math.Min(kva[one], kva[(one + 1) % 3]))];
        var option = net.Options.Text("trafo3w_losses")?.ToLowerInvariant() ?? "hv";
        var lossSide = row.HasColumn("loss_side") ? row.Text("loss_side") : option;
        TwoPort[] legs =
        [
            .. ThreeSides.Select((side, own) =>
            {
                var half = (pairs[own] + pairs[(own + 2) % 3] - pairs[(own + 1) % 3]) / 4;
                var leg = side == lossSide ? Section(half, half, Core(row, kva[own]) * kva[own] / kva[0]) : TwoPort.Pi(2 * half, 0);

                // With the tap at the star point, the leg is rated at the winding's untapped voltage.
                return row.OptionalFlag("tap_at_star_point") == true ? leg.Scaled(Math.Pow(Turns(side, changers).Magnitude, -2)) : leg;
            }),
        ];
        var star = TwoPort.Star(legs);
        var transformer = Transformer.ThreePhase(
            net.NameOf(row),
            [.. ThreeSides.Select((side, own) => Winding(row, side, kva[own], wirings[own], changers))],
            [0, Lag(row, "mv", "shift_mv_degree", changers), Lag(row, "lv", "shift_lv_degree", changers)],
            option == "star" ? star with { Core = star.Core + Core(row, kva[0]) } : star,
            groups.Zero(row, wirings, [.. legs.Select(leg => leg.Series!.Value)]));
        return transformer with { Aliases = switches.NamesOn(row) };
    }

    private static Complex Core(Row row, double kva) => TwoPort.Core(row.Number("i0_percent") / 100, row.Number("pfe_kw") / kva);

    private static Complex Turns(string side, List<TapChanger> changers) =>
        changers.Where(changer => changer.Side == side).Aggregate(Complex.One, (turns, changer) => turns * changer.Turns);

    private NamedBus Bus(Row row, string side) => net.Buses.At(row, $"{side}_bus");

    private Complex ShortCircuit(Row row, string side)
    {
        var (size, resistance) = (taps.ShortCircuit(row, $"vk{side}_percent"), taps.ShortCircuit(row, $"vkr{side}_percent"));
        return size != 0 && Math.Abs(resistance) <= Math.Abs(size) ? TwoPort.Impedance(size, resistance)
            : throw row.Fault($"vk{side}_percent must be above 0, and not below vkr{side}_percent.");
    }

    private TwoPort Section(Complex near, Complex far, Complex core) => net.Options.Text("trafo_model") switch
    {
        null or "t" when near + far != 0 => TwoPort.Tee(near, far, core),
        null or "t" or "pi" => TwoPort.Pi(near + far, core),
        _ => throw net.Options.Wrong("trafo_model", "must be t or pi"),
    };

    private double Lag(Row row, string side, string column, List<TapChanger> changers) =>
        (net.HasAngles ? row.Number(column, 0) : 0) + double.RadiansToDegrees(Turns("hv", changers).Phase - Turns(side, changers).Phase);

    private Winding Winding(Row row, string side, double kva, WindingKind wiring, List<TapChanger> changers)
    {
        var bus = Bus(row, side);
        var winding = new Winding(bus.PhasesAndEarth(!bus.IsInService || switches.IsOpen(row, bus)), row.Positive($"vn_{side}_kv"), kva)
        {
            IsDelta = wiring == WindingKind.Delta,
            Tap = Turns(side, changers).Magnitude,
        };
        return changers.FindAll(changer => changer.Side == side) is [{ Range: var (one, other, steps) }]
            ? winding.WithTaps(one, other, steps)
            : winding;
    }
}
