using MathNet.Numerics.LinearAlgebra;
using Mslp.Networks;

namespace Mslp.Grid.Elements;

/// <summary>Impedance and admittance matrices with one row for each phase.</summary>
internal static class PhaseMatrix
{
    public static Matrix<Complex> Diagonal(int phases, Complex value) => Matrix<Complex>.Build.DenseDiagonal(phases, phases, value);

    /// <summary>A square matrix from its rows, times a factor.</summary>
    public static Matrix<Complex> Of(ImmutableArray<Complex> rows, double factor = 1)
    {
        var order = SequenceMatrix.Order(rows);
        return Matrix<Complex>.Build.Dense(order, order, (i, j) => rows[(i * order) + j] * factor);
    }

    /// <summary>
    /// The inverse of an impedance, to which a least resistance is added where the inverse would be larger than that allows.
    /// </summary>
    public static Matrix<Complex> Admittance(Matrix<Complex> ohms, double leastOhms = Line.LeastOhms)
    {
        var siemens = ohms.Inverse();
        return siemens.Enumerate().All(entry => entry.Magnitude * leastOhms <= 1)
            ? siemens : (ohms + Diagonal(ohms.RowCount, leastOhms)).Inverse();
    }
}
