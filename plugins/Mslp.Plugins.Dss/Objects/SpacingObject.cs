using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>linespacing</c>: where a line's conductors lie, without saying what they are.</summary>
internal sealed class SpacingObject(Definition definition) : DssObject(definition)
{
    public const string Properties = "nconds nphases x h units";

    private (List<double> X, List<double> Height, double UnitMetres) places = ([], [], ConductorPlace.Foot);

    public int Count { get; private set; } = 3;

    public int Phases { get; private set; } = 3;

    public bool IsOnLine { get; set; }

    public ConductorPlace this[int conductor] =>
        new(places.X.ElementAtOrDefault(conductor), places.Height.ElementAtOrDefault(conductor), places.UnitMetres);

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "nconds" or "nphases" or "like" when IsOnLine: throw value.Expected("given before a line uses the spacing");
            case "nconds": (Count, places.UnitMetres) = (value.Integer(1, DssLimits.Conductors), ConductorPlace.Foot); break;
            case "nphases": Phases = value.Integer(1, DssLimits.Conductors); break;
            case "x": places.X = value.Numbers(); break;
            case "h": places.Height = value.Numbers(); break;
            case "units": places.UnitMetres = value.Unit() ?? 1; break;
            case "like":
                var other = Like<SpacingObject>(value);
                (Count, Phases, places) = (other.Count, other.Phases, other.places);
                break;
        }
    }
}
