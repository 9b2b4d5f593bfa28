using Mslp.Grid.Geometry;
using Mslp.Plugins.Dss.Geometry;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>The conductors that one line puts on a spacing. Those beyond the phases are earthed all along.</summary>
internal sealed class SpacedConductors(SpacingObject spacing)
{
    private readonly ConductorObject?[] wires = new ConductorObject?[spacing.Count];
    private bool hasCables;

    public int Phases { get; } = spacing.Phases <= spacing.Count
        ? spacing.Phases
        : throw new DssFaultException($"{spacing.FullName} has more phases than conductors.");

    public double RatedAmps => wires[0]?.RatedAmps ?? 0;

    /// <summary>Cables fill the first places. Wires fill all places, or those after the phases once there are cables.</summary>
    public void Set(DssValue value, Circuit circuit)
    {
        var given = value.List(name => circuit.Find<ConductorObject>(ConductorObject.ClassOf(value.Property), name));
        var first = value.Property == "wires" && hasCables ? Phases : 0;
        spacing.IsOnLine = true;
        hasCables |= value.Property != "wires";
        if (first + given.Count > wires.Length)
        {
            throw value.Expected($"a list of no more than {wires.Length - first}, to fit {spacing.FullName}");
        }

        given.CopyTo(wires!, first);
    }

    public LineConstants PerMetre(EarthReturn earth) =>
        ConductorPlace.PerMetre([.. wires.Select((wire, i) => spacing[i] with { Wire = wire })], Phases, Phases, earth, spacing.FullName);
}
