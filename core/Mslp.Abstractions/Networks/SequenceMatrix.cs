namespace Mslp.Networks;

/// <summary>Turns sequence impedances or admittances into a matrix of phases by phases, row by row.</summary>
public static class SequenceMatrix
{
    /// <summary>Self (z0 + 2 z1) / 3 and mutual (z0 − z1) / 3.</summary>
    public static ImmutableArray<Complex> Of(int phases, Complex positive, Complex zero) =>
        Square(phases, (i, j) => (i == j ? zero + (2 * positive) : zero - positive) / 3);

    /// <summary>The same where the negative sequence may differ, as in a machine. If it does, only three phases are coupled.</summary>
    public static ImmutableArray<Complex> Of(int phases, Complex positive, Complex negative, Complex zero)
    {
        var a = Complex.FromPolarCoordinates(1, 2 * Math.PI / 3);
        return positive == negative ? Of(phases, positive, zero) : Square(phases, (i, j) =>
            i == j ? (zero + positive + negative) / 3
            : phases != 3 ? 0
            : (i + 1) % 3 == j ? (zero + (a * positive) + (a * a * negative)) / 3
            : (zero + (a * a * positive) + (a * negative)) / 3);
    }

    internal static int Order<T>(ImmutableArray<T> matrix) => (int)Math.Round(Math.Sqrt(matrix.Length));

    private static ImmutableArray<Complex> Square(int order, Func<int, int, Complex> entry) =>
        [.. Enumerable.Range(0, order * order).Select(index => entry(index / order, index % order))];
}
