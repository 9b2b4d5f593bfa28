using Mslp.Grid.Geometry;
using Mslp.Plugins.Cim.Rdf;
using Mslp.Plugins.Cim.Topology;

namespace Mslp.Plugins.Cim.Equipment;

/// <summary>Reads wires, cables and their spacing. These are in metres and ohms per metre, whatever the model's other units.</summary>
internal static class WireGeometry
{
    private const double GmrPerRadius = 0.7788;
    private const double PolyethylenePermittivity = 2.3;

    public static CimObject? SpacingOf(CimObject line) => line.Link("WireSpacingInfo") ?? Datasheets(line).FirstOrDefault(IsSpacing);

    public static List<CimObject> Positions(CimObject spacing) =>
        spacing.Children("WirePosition", "WireSpacingInfo").OrderBy(position => position.Number("sequenceNumber")).ToList()
            is { Count: > 0 and <= CimLimits.Conductors } positions
            ? positions : throw spacing.Fault($"it needs from 1 to {CimLimits.Conductors} of WirePosition.");

    public static CimObject InfoOf(CimObject line, Wire wire) =>
        wire.Source?.Link("WireInfo") ?? (wire.Source is null ? null : Datasheets(wire.Source).FirstOrDefault())
        ?? Datasheets(line).FirstOrDefault(sheet => !IsSpacing(sheet))
        ?? line.Children("ACLineSegmentPhase", "ACLineSegment").Where(_ => wire.Source?.Choice("phase") == "s2")
            .Select(phase => phase.Link("WireInfo")).FirstOrDefault()
        ?? throw line.Fault($"it has a spacing, and no WireInfo for its conductor {"ABCN"[wire.Conductor - 1]}.");

    public static CableType ToType(Reading reading, CimObject spacing, List<Wire> wires, List<CimObject> infos, int[] order, int kept)
    {
        var (positions, settings, hertz) = (Positions(spacing), reading.Settings, reading.Conventions.Hertz);
        if (spacing.Number("phaseWireCount") > 1)
        {
            throw spacing.Fault("bundled conductors are not supported.");
        }

        // Older versions name each position's phase instead of numbering it.
        CimObject PositionOf(int index) => positions[index].Text("phase") is null ? positions[index]
            : positions.Where(position => PhaseCode.One(position, "phase") == wires[index].Conductor)
                .ElementAtOrDefault(wires.Take(index).Count(wire => wire.Conductor == wires[index].Conductor))
                ?? throw spacing.Fault("its positions are for other phases than a line of it has.");
        List<Conductor> conductors =
            [.. order.Select(index => At(reading, infos[index], PositionOf(index), wires[index].Conductor != PhaseCode.Neutral))];
        if (conductors.DistinctBy(conductor => (conductor.X, conductor.Height)).Count() < conductors.Count)
        {
            throw spacing.Fault("two of its conductors are in the same place.");
        }

        reading.Messages.Warn(spacing, $"its lines are worked out at {hertz} Hz{(reading.Conventions.IsHertzStated ? "" : " (hertz)")}, by "
            + $"{settings.EarthModel}'s equations (earth-model) for {settings.EarthOhmMetres} ohm m (earth-ohm-metres), "
            + "with wires at 50 °C.");
        var type = LineGeometry.ToCableType(conductors, kept, new EarthReturn(settings.EarthModel, settings.EarthOhmMetres, hertz));
        return type with { RatedAmps = infos[order[0]].AboveZero("ratedCurrent") ?? 0 };
    }

    /// <summary>A datasheet is named by the equipment itself, or by an asset that lists it.</summary>
    public static IEnumerable<CimObject> Datasheets(CimObject item) =>
        item.Known("AssetDatasheet") is { } own
            ? [own] : item.Listing("Asset", "PowerSystemResources").Select(asset => asset.Known("AssetInfo")).OfType<CimObject>();

    private static bool IsSpacing(CimObject sheet) => sheet.Class == "WireSpacingInfo";

    private static Conductor At(Reading reading, CimObject info, CimObject position, bool isPhase)
    {
        var ohms = info.AboveZero("rAC50") ?? info.AboveZero("rAC25") ?? info.AboveZero("rAC75") ?? info.Positive("rDC20");
        var radius = info.AboveZero("radius") ?? info.Positive("gmr") / GmrPerRadius;
        return new Conductor(
            position.Needed("xCoord"), position.Needed("yCoord"), ohms, info.AboveZero("rDC20")
                ?? 0, info.AboveZero("gmr") ?? radius * GmrPerRadius, radius)
        {
            Screen = isPhase ? ScreenOf(reading, info, radius) : null,
        };
    }

    private static CableScreen? ScreenOf(Reading reading, CimObject info, double coreRadius)
    {
        CableScreen screen;
        if (info.Class == "ConcentricNeutralCableInfo")
        {
            var radius = info.Positive("neutralStrandRadius");
            screen = CableScreen.ConcentricNeutral(
                info.Whole("neutralStrandCount", 1, 1000) ?? throw info.Fault("it has no neutralStrandCount."),
                info.Positive("neutralStrandRDC20"),
                info.AboveZero("neutralStrandGmr") ?? radius * GmrPerRadius,
                2 * radius,
                info.Positive("diameterOverNeutral"));
        }
        else if (info.Class == "TapeShieldCableInfo")
        {
            var thickness = info.Positive("tapeThickness");
            screen = CableScreen.Tape(info.Positive("diameterOverScreen") + (2 * thickness), thickness, info.Number("tapeLap") ?? 0);
        }
        else
        {
            return null;
        }

        var outer = info.Positive("diameterOverInsulation");
        var inner = outer - (2 * info.AboveZero("insulationThickness")) ?? info.AboveZero("diameterOverCore") ?? 2 * coreRadius;
        var permittivity = info.AboveZero("relativePermittivity");
        if (permittivity is null)
        {
            reading.Messages.Warn(info, $"it has no relativePermittivity, so that is taken as {PolyethylenePermittivity}.");
        }

        return screen with { RelativeCapacitance = (permittivity ?? PolyethylenePermittivity) / Math.Log(outer / inner) };
    }
}
