using Mslp.Grid.Geometry;
using Mslp.Plugins.Dss.Geometry;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>One position of a geometry or a spacing, in its own unit, and the conductor there.</summary>
internal readonly record struct ConductorPlace(double X, double Height, double? UnitMetres, ConductorObject? Wire = null)
{
    public const double Foot = 0.3048;

    /// <summary>One metre of the line that these conductors make.</summary>
    public static LineConstants PerMetre(IReadOnlyList<ConductorPlace> places, int phases, int kept, EarthReturn earth, string owner)
    {
        var conductors = places
            .Select((place, i) => (place.Wire ?? throw new DssFaultException($"conductor {i + 1} of {owner} has no wire or cable."))
                .At(place.X * (place.UnitMetres ?? 1), place.Height * (place.UnitMetres ?? 1), i < phases))
            .ToList();
        var isCable = conductors.Exists(conductor => conductor.Screen is not null);
        foreach (var (i, conductor) in conductors.Index())
        {
            if (!isCable && conductor.Height <= 0)
            {
                throw new DssFaultException($"conductor {i + 1} of {owner} is a bare wire, so its height h must be above 0.");
            }

            if (conductors.FindIndex(other => other.DistanceTo(conductor) < Math.Max(other.Gmr, conductor.Gmr)) is var first && first < i)
            {
                throw new DssFaultException($"conductors {first + 1} and {i + 1} of {owner} are in the same place.");
            }
        }

        return LineConstants.PerMetre(conductors, kept, earth);
    }
}
