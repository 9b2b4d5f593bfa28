using MathNet.Numerics.LinearAlgebra;

namespace Mslp.Plugins.Dss.Geometry;

/// <summary>Impedance and admittance matrices with one row for each phase.</summary>
internal static class PhaseMatrix
{
    public static Matrix<Complex> Of(int phases, ImmutableArray<Complex> rows) =>
        Matrix<Complex>.Build.DenseOfRowMajor(phases, phases, rows);

    public static Matrix<Complex> FromSequence(int phases, Complex positive, Complex zero) =>
        Of(phases, SequenceMatrix.Of(phases, positive, zero));

    /// <summary>Kron's reduction: the impedance of the other conductors when one is earthed all along.</summary>
    public static Matrix<Complex> WithoutConductor(Matrix<Complex> ohms, int conductor) =>
        (ohms - ohms.Column(conductor).OuterProduct(ohms.Row(conductor) / ohms[conductor, conductor]))
            .RemoveRow(conductor).RemoveColumn(conductor);
}
