using MathNet.Numerics.LinearAlgebra;
using Mslp.Networks;

namespace Mslp.Grid.Elements;

internal static class LineAdmittance
{
    /// <summary>One π section: the series impedance, with half of the shunt admittance at each end.</summary>
    public static Matrix<Complex> Admittance(this Line line)
    {
        var km = line.LengthMetres / 1000;
        return Primitive.Series(
            PhaseMatrix.Admittance(PhaseMatrix.Of(line.Type.OhmsPerKm, km)),
            line.Type.SiemensPerKm.IsEmpty ? null : PhaseMatrix.Of(line.Type.SiemensPerKm, km / 2));
    }
}
