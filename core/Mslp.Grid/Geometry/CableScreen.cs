namespace Mslp.Grid.Geometry;

/// <summary>The earthed screen around a cable's core, as one equivalent conductor. Lengths are in metres.</summary>
/// <param name="Ohms">Its resistance per metre.</param>
/// <param name="Gmr">Its geometric mean radius.</param>
/// <param name="Radius">Its distance from its own core.</param>
/// <param name="Strands">The number of its wires; 0 for a tape.</param>
public sealed record CableScreen(double Ohms, double Gmr, double Radius, int Strands)
{
    private const double CopperOhmMetres = 2.3718e-8;

    /// <summary>The insulation's capacitance over 2π ε0, which is εr / ln(outer radius / inner radius).</summary>
    public double RelativeCapacitance { get; init; }

    /// <summary>Wires wound around the insulation. Resistance and radius are those of one strand.</summary>
    public static CableScreen ConcentricNeutral(
        int strands, double strandOhms, double strandGmr, double strandDiameter, double cableDiameter)
    {
        var radius = (cableDiameter - strandDiameter) / 2;
        return new CableScreen(strandOhms / strands, radius * Math.Pow(strandGmr * strands / radius, 1.0 / strands), radius, strands);
    }

    /// <summary>A copper tape, by its outer diameter.</summary>
    public static CableScreen Tape(double diameter, double thickness, double overlapPercent)
    {
        var radius = (diameter - thickness) / 2;
        var ohms = 0.3183 * CopperOhmMetres / (diameter * thickness * Math.Sqrt(50 / (100 - overlapPercent)));
        return new CableScreen(ohms, radius, radius, 0);
    }

    /// <summary>The geometric mean distance to another core, whose centre is the given distance from this one's.</summary>
    internal double MeanDistance(double centres) =>
        Strands == 0 ? centres : centres * Math.Pow(1 - Math.Pow(Radius / centres, Strands), 1.0 / Strands);
}
