using MathNet.Numerics.LinearAlgebra;
using Mslp.Networks;

namespace Mslp.Grid.Elements;

/// <summary>
/// An element's primitive admittance matrix, which turns its conductors' voltages to earth into the currents that enter them.
/// Conductors are numbered from 0, terminal by terminal.
/// </summary>
internal static class Primitive
{
    /// <summary>The matrix of a branch with all its conductors closed.</summary>
    public static Matrix<Complex> Of(NetworkElement element, double hertz) => element switch
    {
        Line line => line.Admittance(),
        Transformer transformer => transformer.Admittance(),
        Reactor reactor => reactor.Admittance(),
        Capacitor bank => bank.Admittance(hertz),
        _ => throw new ArgumentException($"{element.FullName} is not a branch.", nameof(element)),
    };

    /// <summary>An admittance between two terminals, with the same shunt at each.</summary>
    public static Matrix<Complex> Series(Matrix<Complex> series, Matrix<Complex>? shuntAtEachEnd = null)
    {
        var n = series.RowCount;
        return Matrix<Complex>.Build.Dense(2 * n, 2 * n, (i, j) =>
            i / n != j / n ? -series.At(i % n, j % n) : series.At(i % n, j % n) + (shuntAtEachEnd?.At(i % n, j % n) ?? 0));
    }

    /// <summary>The same admittance from each conductor of one terminal to the next. One or two phases leave the delta open.</summary>
    public static Matrix<Complex> Delta(Complex siemens, int phases)
    {
        var conductors = DeltaConductors(phases);
        var matrix = Matrix<Complex>.Build.Dense(conductors, conductors);
        for (var i = 0; i < phases; i++)
        {
            var j = (i + 1) % conductors;
            matrix[i, i] += siemens;
            matrix[j, j] += siemens;
            matrix[i, j] -= siemens;
            matrix[j, i] -= siemens;
        }

        return matrix;
    }

    public static int DeltaConductors(int phases) => phases < 3 ? phases + 1 : phases;

    /// <summary>Kron's reduction for no current in the given conductors, whose rows and columns become zero.</summary>
    public static Matrix<Complex> Opened(this Matrix<Complex> closed, IEnumerable<int> open)
    {
        var siemens = closed;
        foreach (var k in open)
        {
            // Once one end of a wire is open, what is left of the other end's admittance may be only rounding error.
            siemens = siemens[k, k].Magnitude > 1e-13 * closed[k, k].Magnitude
                ? siemens - siemens.Column(k).OuterProduct(siemens.Row(k) / siemens[k, k])
                : siemens.Clone();
            siemens.ClearRow(k);
            siemens.ClearColumn(k);
        }

        return siemens;
    }
}
