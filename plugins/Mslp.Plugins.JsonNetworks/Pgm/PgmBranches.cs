namespace Mslp.Plugins.JsonNetworks.Pgm;

/// <summary>Lines, links and generic branches. The format gives a line's whole impedance, and no length.</summary>
internal sealed class PgmBranches(BusList buses, PgmSettings settings, ReadingLog log)
{
    private const string Conductors = "abcn";

    public bool HasAsymmetry { get; private set; }

    private double Omega => 2 * Math.PI * settings.Hertz;

    public Line Line(Row row)
    {
        var (ohms, farads, loss) = (new Complex(row.Number("r1"), row.Number("x1")), row.Number("c1"), row.Optional("tan1") ?? 0);
        var zeroOhms = settings.ZeroOhms(ohms, row.Optional("r0"), row.Optional("x0"), row, log);
        var zeroSiemens = Omega * (row.Optional("c0") ?? farads) * new Complex(row.Optional("tan0") ?? loss, 1);
        return Wired(row, SequenceMatrix.Of(3, ohms, zeroOhms), SequenceMatrix.Of(3, Omega * farads * new Complex(loss, 1), zeroSiemens));
    }

    /// <summary>A neutral is taken as earthed at both ends, and eliminated by Kron's reduction.</summary>
    public Line AsymmetricLine(Row row)
    {
        double Entry(char kind, int i, int j) => row.Number($"{kind}_{Conductors[Math.Max(i, j)]}{Conductors[Math.Min(i, j)]}");
        Complex Ohms(int i, int j) => new(Entry('r', i, j), Entry('x', i, j));
        static ImmutableArray<Complex> Square(Func<int, int, Complex> entry) =>
            [.. Enumerable.Range(0, 9).Select(index => entry(index / 3, index % 3))];
        var hasNeutral = row.Optional("r_na") is not null || row.Optional("x_na") is not null;
        HasAsymmetry = true;
        return Wired(
            row,
            Square((i, j) => Ohms(i, j) - (hasNeutral ? Ohms(i, 3) * Ohms(3, j) / Ohms(3, 3) : 0)),
            row.Optional("c1") is { } positive && row.Optional("c0") is { } zero
                ? SequenceMatrix.Of(3, new Complex(0, Omega * positive), new Complex(0, Omega * zero))
                : Square((i, j) => new Complex(0, Omega * Entry('c', i, j))));
    }

    /// <summary>Between two levels a link is an ideal transformer.</summary>
    public NetworkElement Link(Row row)
    {
        var (near, far) = (buses.At(row, "from_node"), buses.At(row, "to_node"));
        var ideal = TwoPort.Pi(new Complex(1e-7, 1e-7), 0);
        return near.IsLevelWith(far)
            ? Equipment.Switch(row.Name, near, far, !row.Flag("from_status"), !row.Flag("to_status"))
            : Coupling(row, 1000, 1, 0, ideal) with { AntiFloat = 1e-9 };
    }

    public Transformer Generic(Row row)
    {
        log.Warn(row, "the format gives it no zero sequence, so that is taken to equal the positive one.");
        var kva = row.Optional("sn") is > 0 and var voltAmps ? voltAmps / 1000 : 1000;
        var ohms = TwoPort.Pi(new Complex(row.Number("r1"), row.Number("x1")), new Complex(row.Number("g1"), row.Number("b1")));
        var perUnit = ohms.Scaled(kva / 1000 / Math.Pow(buses.At(row, "to_node").Kv, 2));
        return Coupling(
            row, kva, row.Optional("k") is null ? 1 : row.Positive("k"), double.RadiansToDegrees(row.Optional("theta") ?? 0), perUnit);
    }

    private Transformer Coupling(Row row, double kva, double ratio, double lagDegrees, TwoPort perUnit)
    {
        var (near, far) = (buses.At(row, "from_node"), buses.At(row, "to_node"));
        ImmutableArray<Winding> windings =
        [
            new(near.PhasesAndEarth(!row.Flag("from_status")), near.Kv, kva) { Tap = ratio },
            new(far.PhasesAndEarth(!row.Flag("to_status")), far.Kv, kva),
        ];
        return Transformer.ThreePhase(row.Name, windings, [0, lagDegrees], perUnit.AsStar(), perUnit.AsStar());
    }

    private Line Wired(Row row, ImmutableArray<Complex> ohms, ImmutableArray<Complex> siemens)
    {
        var (near, far) = (buses.At(row, "from_node"), buses.At(row, "to_node"));
        var type = new CableType("", ohms) { SiemensPerKm = siemens };
        return !near.IsLevelWith(far) ? throw row.Fault("its nodes have different rated voltages.")
            : new Line(row.Name, near.Phases(!row.Flag("from_status")), far.Phases(!row.Flag("to_status")), type, 1000)
            {
                HasLength = false,
                RatedAmps = row.Optional("i_n") is > 0 and < 1e9 and var amps ? amps : null,
            };
    }
}
