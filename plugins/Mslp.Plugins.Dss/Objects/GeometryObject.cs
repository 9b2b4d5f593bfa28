using Mslp.Grid.Geometry;
using Mslp.Plugins.Dss.Geometry;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>linegeometry</c>: a type of line, by its conductors and where they lie.</summary>
internal sealed class GeometryObject(Definition definition) : DssObject(definition)
{
    public const string Properties = """
        nconds nphases cond wire x h units normamps emergamps reduce spacing wires cncable tscable cncables tscables seasons ratings
        linetype
        """;

    private ConductorPlace[] places = [];
    private int phases;
    private int active;
    private double lastUnitMetres = ConductorPlace.Foot;
    private bool isReduced;
    private bool hasCables;
    private double? ratedAmps;
    private LineConstants? perMetre;

    /// <summary>As in OpenDSS, the last line that gives a resistivity gives it to every line of this geometry.</summary>
    public double EarthOhmMetres { get; set; } = 100;

    public int KeptConductors => Math.Min(isReduced ? phases : places.Length, places.Length) is > 0 and var kept
        ? kept
        : throw new DssFaultException($"{FullName} needs nconds and nphases.");

    public double RatedAmps => ratedAmps ?? places[0].Wire?.RatedAmps ?? 0;

    public override int Size => places.Length;

    private ref ConductorPlace Active => ref (places.Length > 0 ? places : throw new DssFaultException("nconds must come first."))[active];

    public override void Set(DssValue value)
    {
        ConductorObject Wire(DssValue name) => Circuit.Find<ConductorObject>(ConductorObject.ClassOf(value.Property), name);
        switch (value.Property)
        {
            case "nconds":
                (places, active, lastUnitMetres, hasCables) =
                    (new ConductorPlace[value.Integer(1, DssLimits.Conductors)], 0, ConductorPlace.Foot, false);
                break;
            case "nphases": phases = value.Integer(1, DssLimits.Conductors); break;
            case "cond":
                active = value.Integer(1, Math.Max(1, places.Length)) - 1;
                Active = Active with { UnitMetres = Active.UnitMetres ?? lastUnitMetres };
                break;
            case "wire" or "cncable" or "tscable": Active = Active with { Wire = Wire(value) }; break;
            case "x": Active = Active with { X = value.Number() }; break;
            case "h": Active = Active with { Height = value.Number() }; break;
            case "units": Active = Active with { UnitMetres = lastUnitMetres = value.Unit() ?? 1 }; break;
            case "normamps": ratedAmps = Math.Max(0, value.Number()); break;
            case "reduce": isReduced = value.Flag(); break;
            case "spacing": Take(Circuit.Find<SpacingObject>("linespacing", value), value); break;
            case "wires" or "cncables" or "tscables": Take(value.List(Wire), value); break;
            case "like":
                var other = Like<GeometryObject>(value);
                (places, active, phases, isReduced, ratedAmps) = ([.. other.places], 0, other.phases, other.isReduced, other.ratedAmps);
                break;
        }
    }

    /// <summary>As in OpenDSS, the first line that uses a geometry settles its earth model.</summary>
    public LineConstants PerMetre(EarthModel model) => perMetre ??= ConductorPlace.PerMetre(
        places, phases, KeptConductors, new EarthReturn(model, EarthOhmMetres, Circuit.Hertz), $"{FullName} ({Place.File}:{Place.Line})");

    private void Take(SpacingObject spacing, DssValue value)
    {
        if (spacing.Count != places.Length)
        {
            throw value.Expected($"a spacing of {places.Length} conductors, as nconds says");
        }

        places = [.. places.Select((place, i) => spacing[i] with { Wire = place.Wire })];
        lastUnitMetres = spacing[0].UnitMetres!.Value;
    }

    private void Take(List<ConductorObject> wires, DssValue value)
    {
        var first = value.Property == "wires" && hasCables ? phases : 0;
        hasCables |= value.Property != "wires";
        if (wires.Count == 0 || first + wires.Count > places.Length)
        {
            throw value.Expected($"a list that fits the {places.Length} conductors of nconds");
        }

        foreach (var (i, wire) in wires.Index())
        {
            active = first + i;
            Active = Active with { Wire = wire };
        }
    }
}
