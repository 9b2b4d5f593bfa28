using Mslp.Plugins.Cim.Rdf;
using Mslp.Plugins.Cim.Topology;

namespace Mslp.Plugins.Cim.Equipment;

/// <summary>One winding as the model gives it.</summary>
/// <param name="Source">The PowerTransformerEnd or the TransformerTankEnd.</param>
/// <param name="Ratings">The same, or a tank's TransformerEndInfo.</param>
/// <param name="Kind">D, Y, Z, A for an autotransformer's common winding, or I for one phase.</param>
internal sealed record TransformerEnd(CimObject Source, CimObject Ratings, CimTerminal Terminal, double Kv, char Kind, Tap Tap)
{
    public double Kva { get; set; }

    public int? Clock { get; init; }

    /// <summary>From its star point to earth; null where there is no such path.</summary>
    public Complex? EarthOhms { get; set; }

    /// <summary>Whether it is taken to give its level an earth that the records do not give.</summary>
    public bool IsAssumedEarthed { get; set; }

    public PhaseCode? Phases => PhaseCode.Of(Source, "orderedPhases") ?? PhaseCode.Of(Source, "phases");
}

/// <summary>A transformer or one tank of it. Impedances are per unit of the first winding's kVA.</summary>
internal sealed class TransformerData
{
    // A regulator may be written with no impedance at all.
    private const double LeastPerUnit = 1e-7;
    private const double UsualPerUnit = 0.05;

    private readonly Reading reading;

    public TransformerData(Reading reading, TapChangers taps, CimObject unit, CimObject whole)
    {
        (this.reading, Source, Whole) = (reading, unit, whole);
        var sources = (unit == whole
            ? unit.Children("PowerTransformerEnd", "PowerTransformer") : unit.Children("TransformerTankEnd", "TransformerTank"))
            .OrderBy(end => end.Number("endNumber")).ThenByDescending(end => end.Number("ratedU")).ToList();
        if (sources.Count is < 2 or > CimLimits.Windings)
        {
            throw unit.Fault($"it has {sources.Count} winding(s), and needs from 2 to {CimLimits.Windings}.");
        }

        var ratings = unit == whole ? sources : TankRatings(unit, sources.Count);
        var group = VectorGroup.Of(whole.Text("vectorGroup"), [.. ratings.Select(end => end.Positive("ratedU"))]);
        Ends = [.. sources.Select((end, index) => EndOf(end, ratings[index], group?[index], taps))];
        if (unit == whole && reading.Wiring.Of(whole).Count != Ends.Count)
        {
            throw unit.Fault($"it has {Ends.Count} windings and {reading.Wiring.Of(whole).Count} terminal(s).");
        }

        if (Ends.Exists(end => end.Kva == 0))
        {
            reading.Messages.Warn(
                unit, $"it has no ratedS, so that is worked out from an impedance of {UsualPerUnit:P0}. No voltage depends on it.");
            var known = Ends.Max(end => end.Kva);
            Ends.ForEach(end => end.Kva = end.Kva > 0 ? end.Kva : known > 0 ? known : 1000);
            var factor = known > 0 ? 1 : UsualPerUnit / Positive(0, 1).Magnitude;
            Ends.ForEach(end => end.Kva *= factor);
        }
    }

    /// <summary>The transformer or the tank.</summary>
    public CimObject Source { get; }

    public CimObject Whole { get; }

    public List<TransformerEnd> Ends { get; }

    /// <summary>The ohms of one per unit at a winding.</summary>
    public double BaseOhms(int end) => Ends[end].Kv * Ends[end].Kv * 1000 / Ends[0].Kva;

    /// <summary>The short-circuit impedance between two windings, with the taps at their neutral steps.</summary>
    public Complex Positive(int one, int other)
    {
        var impedance = Between(one, other, "")
            ?? throw Source.Fault($"nothing gives the impedance between its windings {one + 1} and {other + 1}.");
        return impedance.Magnitude < LeastPerUnit ? new Complex(0, LeastPerUnit) : impedance;
    }

    public Complex? Zero(int one, int other) => Between(one, other, "0") is { } impedance && impedance != 0 ? impedance : null;

    /// <summary>The no-load admittance that the model puts at a winding; the sequence is "" or "0".</summary>
    public Complex Core(int index, string sequence)
    {
        var end = Ends[index];
        var core = end.Source.Link("CoreAdmittance") ?? end.Source.Children("TransformerCoreAdmittance", "TransformerEnd").FirstOrDefault()
            ?? end.Ratings.Children("TransformerCoreAdmittance", "TransformerEndInfo").FirstOrDefault();
        if (core?.Pair($"g{sequence}", $"b{sequence}") is { } siemens)
        {
            return new Complex(siemens.Real, -Math.Abs(siemens.Imaginary)) * BaseOhms(index);
        }

        if (end.Ratings.Children("NoLoadTest", "EnergisedEnd").FirstOrDefault() is { } test)
        {
            var suffix = sequence.Length == 0 ? "" : "Zero";
            var loss = (test.Number($"loss{suffix}") ?? 0) / Ends[0].Kva;
            var current = (test.Number($"excitingCurrent{suffix}") ?? 0) / 100 * BaseKva(test, end) / Ends[0].Kva;
            return new Complex(loss, -Math.Sqrt(Math.Max(0, (current * current) - (loss * loss))));
        }

        return (end.Source.Pair($"g{sequence}", $"b{sequence}") ?? 0) * BaseOhms(index);
    }

    private static List<CimObject> TankRatings(CimObject tank, int count)
    {
        var info = tank.Link("TransformerTankInfo") ?? tank.Link("AssetDatasheet") ?? WireGeometry.Datasheets(tank).FirstOrDefault()
            ?? throw tank.Fault("it has no TransformerTankInfo. Is the catalogue's file missing?");
        var ratings = info.Children("TransformerEndInfo", "TransformerTankInfo").OrderBy(end => end.Needed("endNumber")).ToList();
        return ratings.Count == count ? ratings : throw tank.Fault($"it has {count} windings, and {info.Title} has {ratings.Count}.");
    }

    private double BaseKva(CimObject test, TransformerEnd end) => test.AboveZero("basePower") * reading.Conventions.Kw ?? end.Kva;

    private TransformerEnd EndOf(CimObject source, CimObject ratings, (string Kind, int Clock)? group, TapChangers taps)
    {
        var terminal = reading.Wiring.Find(source.Link("Terminal")) ?? throw source.Fault("it has no Terminal.");
        var kind = ratings.Choice("connectionKind", "D", "Y", "Z", "Yn", "Zn", "A", "I") ?? group?.Kind;
        var ohms = source.Pair("rground", "xground") ?? 0;
        var isEarthed = kind != "D" && (source.Flag("grounded") ?? (kind is "Yn" or "Zn" or "A" || !reading.Conventions.IsBalanced));
        var rated = ratings.Positive("ratedU");
        return new TransformerEnd(source, ratings, terminal, rated * reading.Conventions.Kv, kind?[0] ?? '?', taps.Of(source, rated))
        {
            Kva = ratings.AboveZero("ratedS") * reading.Conventions.Kw ?? 0,
            Clock = ratings.Whole("phaseAngleClock", 0, 12) ?? group?.Clock,
            EarthOhms = isEarthed || (kind is "Yn" or "Zn" && ohms != 0) ? ohms : null,
        };
    }

    private Complex? Between(int one, int other, string sequence) =>
        Mesh(one, other, sequence) ?? Mesh(other, one, sequence) ?? Tested(one, other, sequence) ?? Tested(other, one, sequence)
        ?? ((Leg(one, sequence), Leg(other, sequence)) is var (first, second) && (first ?? second) is null
        ? null : (first ?? 0) + (second ?? 0));

    private Complex? Leg(int index, string sequence) =>
        (Ends[index].Source.Link("StarImpedance") ?? Ends[index].Source) is var leg && leg.Number($"x{sequence}") is not null
            ? leg.Pair($"r{sequence}", $"x{sequence}") / BaseOhms(index) : null;

    private Complex? Mesh(int from, int to, string sequence) =>
        (Ends[from].Source.Children("TransformerMeshImpedance", "FromTransformerEnd")
            .FirstOrDefault(mesh => mesh.All("ToTransformerEnd").SequenceEqual([Ends[to].Source.Id]))
        ?? Ends[from].Ratings.Children("TransformerMeshImpedance", "FromTransformerEndInfo")
            .FirstOrDefault(mesh => mesh.All("ToTransformerEndInfos").SequenceEqual([Ends[to].Ratings.Id])))
        ?.Pair($"r{sequence}", $"x{sequence}") / BaseOhms(from);

    /// <summary>A test gives the impedance's size in ohms at the energised winding, and its loss in kW.</summary>
    private Complex? Tested(int from, int to, string sequence)
    {
        var test = Ends[from].Ratings.Children("ShortCircuitTest", "EnergisedEnd")
            .FirstOrDefault(candidate => candidate.All("GroundedEnds").SequenceEqual([Ends[to].Ratings.Id]));
        var suffix = sequence.Length == 0 ? "" : "Zero";
        if (test?.Number($"leakageImpedance{suffix}") / BaseOhms(from) is not { } size)
        {
            return null;
        }

        var resistance = test!.AboveZero($"loss{suffix}") * Ends[0].Kva / Math.Pow(BaseKva(test, Ends[from]), 2)
            ?? ((Ends[from].Ratings.Number("r") ?? 0) / BaseOhms(from)) + ((Ends[to].Ratings.Number("r") ?? 0) / BaseOhms(to));
        return size == 0 ? 0
            : resistance <= size * 1.0001 ? new Complex(resistance, Math.Sqrt(Math.Max(0, (size * size) - (resistance * resistance))))
            : throw test.Fault("its loss, which is in kW, gives more resistance than its whole impedance.");
    }
}
