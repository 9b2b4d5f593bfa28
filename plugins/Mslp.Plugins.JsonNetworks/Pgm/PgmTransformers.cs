namespace Mslp.Plugins.JsonNetworks.Pgm;

/// <summary>Transformers as π sections, per unit of their tapped voltages.</summary>
internal static class PgmTransformers
{
    // The format takes a zigzag's zero-sequence impedance as a tenth of the short-circuit impedance.
    private const double ZigzagShare = 0.1;

    public static Transformer TwoWinding(Row row, BusList buses)
    {
        var (tap, voltAmps) = (new PgmTap(row, sides: 2), row.Positive("sn"));
        var (near, far) = (
            Side.Of(row, buses, tap, 0, ("from_node", "from_status", "u1", "sn", "from"), voltAmps),
            Side.Of(row, buses, tap, 1, ("to_node", "to_status", "u2", "sn", "to"), voltAmps));
        var series = TwoPort.Impedance(tap.Adjusted("uk"), tap.Adjusted("pk") / voltAmps);
        var (current, loss) = (row.Number("i0"), row.Number("p0") / voltAmps);
        var zeroCurrent = row.Optional("i0_zero_sequence") ?? current;
        var zeroLoss = row.Optional("p0_zero_sequence") / voltAmps
            ?? loss + (row.Number("pk") / voltAmps * ((zeroCurrent * zeroCurrent) - (current * current)));
        return series == 0 ? throw row.Wrong("uk", "must not be 0") : Transformer.ThreePhase(
            row.Name,
            [near.Winding, far.Winding],
            [0, Lag(row, "clock", near, far)],
            TwoPort.Pi(series, TwoPort.Core(current, loss)).AsStar(),
            Zero(near, far, series, TwoPort.Core(zeroCurrent, zeroLoss)).AsStar());
    }

    /// <summary>Three units meet at a point on the first winding's level. The first is an earthed wye-wye, and has the core.</summary>
    public static Transformer ThreeWinding(Row row, BusList buses)
    {
        var (tap, voltAmps) = (new PgmTap(row, sides: 3), row.Positive("sn_1"));
        Side[] sides =
            [.. "123".Select((n, index) =>
                Side.Of(row, buses, tap, index, ($"node_{n}", $"status_{n}", $"u{n}", $"sn_{n}", $"{n}"), voltAmps))];
        Complex Between(int one, int other)
        {
            var pair = $"{Math.Min(one, other) + 1}{Math.Max(one, other) + 1}";
            var least = Math.Min(sides[one].Winding.Kva, sides[other].Winding.Kva) * 1000;
            return new Complex(tap.Adjusted($"pk_{pair}") / least, tap.Adjusted($"uk_{pair}")) * voltAmps / least;
        }

        // The sizes of the impedances are split into legs as if they were reactances.
        Complex[] legs =
        [
            .. Enumerable.Range(0, 3)
                .Select(own => (Between(own, (own + 1) % 3) + Between(own, (own + 2) % 3) - Between((own + 1) % 3, (own + 2) % 3)) / 2)
                .Select(leg => TwoPort.Impedance(leg.Imaginary, leg.Real)),
        ];
        var (core, middle) = (TwoPort.Core(row.Number("i0"), row.Number("p0") / voltAmps), sides[0] with { Earthing = 0 });
        return legs.All(leg => leg == 0) ? throw row.Wrong("uk_12", "must not be 0") : Transformer.ThreePhase(
            row.Name,
            [.. sides.Select(side => side.Winding)],
            [0, Lag(row, "clock_12", sides[0], sides[1]), Lag(row, "clock_13", sides[0], sides[2])],
            TwoPort.Star([TwoPort.Pi(legs[0], core), TwoPort.Pi(legs[1], 0), TwoPort.Pi(legs[2], 0)]),
            TwoPort.Star(
                [TwoPort.Pi(legs[0] + sides[0].Earthing, core), Zero(sides[1], middle, legs[1], 0), Zero(sides[2], middle, legs[2], 0)]));
    }

    private static double Lag(Row row, string column, Side first, Side other) =>
        row.Whole(column) is var clock && Math.Abs(clock) <= 24 && (clock % 2 == 0) == (first.IsWye == other.IsWye)
            ? 30 * clock
            : throw row.Wrong(column, $"must be {(first.IsWye == other.IsWye ? "an even" : "an odd")} clock number for these windings");

    private static TwoPort Zero(Side near, Side far, Complex series, Complex core)
    {
        static Complex Earthed(Side side, Complex siemens) => siemens / (1 + (siemens * side.Earthing));
        Complex Shunt(Side own, Side other) => own.Wiring switch
        {
            WindingKind.EarthedWye => Earthed(own, core + (other.Wiring == WindingKind.Delta ? 1 / series : 0)),
            WindingKind.EarthedZigzag => Earthed(own, 1 / (ZigzagShare * series)),
            _ => 0,
        };
        return near.Wiring == WindingKind.EarthedWye && far.Wiring == WindingKind.EarthedWye
            ? TwoPort.Pi(series + near.Earthing + far.Earthing, core)
            : new TwoPort(null, Shunt(near, far), Shunt(far, near));
    }

    /// <summary>A winding, and three times its earthing impedance per unit.</summary>
    private sealed record Side(Winding Winding, WindingKind Wiring, Complex Earthing)
    {
        public bool IsWye => Wiring is WindingKind.Wye or WindingKind.EarthedWye;

        public static Side Of(
            Row row, BusList buses, PgmTap tap, int index,
            (string Node, string Status, string U, string Sn, string Suffix) names, double voltAmps)
        {
            var column = $"winding_{names.Suffix}";
            var wiring = row.Whole(column) is >= 0 and <= 4 and var code
                ? (WindingKind)code
                : throw row.Wrong(column, "must be from 0 to 4");
            var at = buses.At(row, names.Node).PhasesAndEarth(!row.Flag(names.Status));
            var winding = tap.On(
                index, new(at, row.Positive(names.U) / 1000, row.Positive(names.Sn) / 1000) { IsDelta = wiring == WindingKind.Delta });
            var ohms = new Complex(row.Optional($"r_grounding_{names.Suffix}") ?? 0, row.Optional($"x_grounding_{names.Suffix}") ?? 0);
            return new(winding, wiring, 3 * ohms * voltAmps / Math.Pow(winding.Kv * 1000 * winding.Tap, 2));
        }
    }
}
