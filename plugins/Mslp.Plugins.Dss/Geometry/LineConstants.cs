using MathNet.Numerics.LinearAlgebra;
using Mslp.Grid.Geometry;

namespace Mslp.Plugins.Dss.Geometry;

/// <summary>The impedance and the shunt admittance of some length of line.</summary>
/// <param name="Ohms">The series impedance.</param>
/// <param name="ShuntSiemens">The admittance to earth.</param>
internal sealed record LineConstants(Matrix<Complex> Ohms, Matrix<Complex> ShuntSiemens)
{
    /// <summary>One metre of the first <paramref name="kept"/> conductors. The others are earthed all along.</summary>
    public static LineConstants PerMetre(IReadOnlyList<Conductor> conductors, int kept, EarthReturn earth)
    {
        var type = LineGeometry.ToCableType(conductors, kept, earth);
        return new(PhaseMatrix.Of(kept, type.OhmsPerKm) / 1000, PhaseMatrix.Of(kept, type.SiemensPerKm) / 1000);
    }

    /// <summary>The line that is <paramref name="length"/> times this one.</summary>
    public LineConstants Times(double length) => new(Ohms * length, ShuntSiemens * length);

    /// <summary>The line at another frequency, with Carson's earth return following it.</summary>
    /// <param name="ratio">The new frequency over the one that the values are for.</param>
    /// <param name="earthOhms">The earth return's part of every entry, which grows in proportion to frequency.</param>
    /// <param name="earthReactanceSlope">The earth return's reactance over the logarithm of its depth, which goes as 1/√f.</param>
    public LineConstants AtFrequency(double ratio, double earthOhms, double earthReactanceSlope) => ratio == 1 ? this : new(
        Ohms.Map(
            z => new Complex(z.Real + (earthOhms * (ratio - 1)), (z.Imaginary - (0.5 * earthReactanceSlope * Math.Log(ratio))) * ratio),
            Zeros.Include),
        ShuntSiemens * ratio);
}
