using MathNet.Numerics.LinearAlgebra;

namespace Mslp.Grid.Elements;

/// <summary>Impedance and admittance matrices with one row for each phase.</summary>
internal static class PhaseMatrix
{
    /// <summary>
    /// The least impedance of a link. It drops 0.1 mV at 1 kA, and its admittance still leaves a cable's eight digits in a sum.
    /// </summary>
    public const double LeastOhms = 1e-7;

    public static Matrix<Complex> Diagonal(int phases, Complex value) => Matrix<Complex>.Build.DenseDiagonal(phases, phases, value);

    /// <summary>Self (z0 + 2 z1) / 3 and mutual (z0 − z1) / 3.</summary>
    public static Matrix<Complex> FromSequence(int phases, Complex positive, Complex zero) =>
        Matrix<Complex>.Build.Dense(phases, phases, (i, j) => (i == j ? zero + (2 * positive) : zero - positive) / 3);

    /// <summary>The same where the negative sequence differs, as in a machine. Only three phases are then coupled.</summary>
    public static Matrix<Complex> FromSequence(int phases, Complex positive, Complex negative, Complex zero)
    {
        var a = Complex.FromPolarCoordinates(1, 2 * Math.PI / 3);
        return Matrix<Complex>.Build.Dense(phases, phases, (i, j) =>
            i == j ? (zero + positive + negative) / 3
            : phases != 3 ? 0
            : (i + 1) % 3 == j ? (zero + (a * positive) + (a * a * negative)) / 3
            : (zero + (a * a * positive) + (a * negative)) / 3);
    }

    /// <summary>
    /// The inverse of an impedance, to which a least resistance is added where the inverse would be larger than that allows.
    /// </summary>
    public static Matrix<Complex> Admittance(Matrix<Complex> ohms, double leastOhms = LeastOhms)
    {
        var siemens = ohms.Inverse();
        return IsWithin(siemens, leastOhms) ? siemens : (ohms + Diagonal(ohms.RowCount, leastOhms)).Inverse();
    }

    /// <summary>Whether <see cref="Admittance"/> adds to this impedance.</summary>
    public static bool IsShortCircuit(Matrix<Complex> ohms, double leastOhms = LeastOhms) => !IsWithin(ohms.Inverse(), leastOhms);

    /// <summary>Kron's reduction: the impedance of the other conductors when one is earthed all along.</summary>
    public static Matrix<Complex> WithoutConductor(Matrix<Complex> ohms, int conductor) =>
        (ohms - ohms.Column(conductor).OuterProduct(ohms.Row(conductor) / ohms[conductor, conductor]))
            .RemoveRow(conductor).RemoveColumn(conductor);

    /// <summary>Kron's reduction of every conductor after the first <paramref name="kept"/>.</summary>
    public static Matrix<Complex> Reduced(Matrix<Complex> ohms, int kept)
    {
        while (ohms.RowCount > kept)
        {
            ohms = WithoutConductor(ohms, ohms.RowCount - 1);
        }

        return ohms;
    }

    private static bool IsWithin(Matrix<Complex> siemens, double leastOhms) =>
        siemens.Enumerate().All(entry => entry.Magnitude * leastOhms <= 1);
}
