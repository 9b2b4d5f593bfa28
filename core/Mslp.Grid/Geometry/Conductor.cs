namespace Mslp.Grid.Geometry;

/// <summary>A wire or the core of a cable, in its place. Lengths are in metres and resistances in ohms per metre.</summary>
/// <param name="X">Its distance across the line.</param>
/// <param name="Height">Its height above ground; negative when buried.</param>
/// <param name="AcOhms">Its resistance at power frequency.</param>
/// <param name="DcOhms">Its resistance to direct current.</param>
/// <param name="Gmr">Its geometric mean radius.</param>
/// <param name="Radius">The radius of its charged surface.</param>
public sealed record Conductor(double X, double Height, double AcOhms, double DcOhms, double Gmr, double Radius)
{
    /// <summary>Its screen; null for a bare or plainly insulated wire.</summary>
    public CableScreen? Screen { get; init; }

    /// <summary>The distance between the centres.</summary>
    public double DistanceTo(Conductor other) => double.Hypot(X - other.X, Height - other.Height);

    internal double DistanceToImageOf(Conductor other) => double.Hypot(X - other.X, Math.Abs(Height) + Math.Abs(other.Height));
}
