using MathNet.Numerics.LinearAlgebra;

namespace Mslp.Grid.Elements;

/// <summary>An element before it is wired to buses. Its conductors are numbered from 0, terminal by terminal.</summary>
/// <param name="Siemens">Turns the conductors' voltages to earth into the currents that enter them.</param>
/// <param name="Paths">Sets of conductors that energise each other: the ends of a wire, or the coils on one core.</param>
internal sealed record Primitive(Matrix<Complex> Siemens, IReadOnlyList<int[]> Paths)
{
    /// <summary>Conductors whose potential the element itself holds, however weakly.</summary>
    public IReadOnlyList<int> Anchored { get; init; } = [];

    /// <summary>An admittance between two terminals, with the same shunt at each.</summary>
    public static Primitive Series(Matrix<Complex> series, Matrix<Complex>? shuntAtEachEnd = null)
    {
        var n = series.RowCount;
        var siemens = Matrix<Complex>.Build.Dense(2 * n, 2 * n, (i, j) =>
            i / n != j / n ? -series.At(i % n, j % n) : series.At(i % n, j % n) + (shuntAtEachEnd?.At(i % n, j % n) ?? 0));
        return new Primitive(siemens, [.. Enumerable.Range(0, n).Where(i => series.At(i, i) != 0).Select(i => new[] { i, i + n })])
        {
            Anchored = [.. Enumerable.Range(0, n).Where(i => shuntAtEachEnd is not null && shuntAtEachEnd.At(i, i) != 0)],
        };
    }

    /// <summary>The same admittance from each conductor of one terminal to the next. One or two phases leave the delta open.</summary>
    public static Primitive Delta(Complex siemens, int phases)
    {
        var conductors = phases < 3 ? phases + 1 : phases;
        var matrix = Matrix<Complex>.Build.Dense(conductors, conductors);
        for (var i = 0; i < phases; i++)
        {
            var j = (i + 1) % conductors;
            matrix[i, i] += siemens;
            matrix[j, j] += siemens;
            matrix[i, j] -= siemens;
            matrix[j, i] -= siemens;
        }

        return new Primitive(matrix, []) { Anchored = [.. Enumerable.Range(0, conductors)] };
    }

    /// <summary>The element with no current in the given conductors, whose rows and columns become zero.</summary>
    public Primitive Opened(IReadOnlyCollection<int> open)
    {
        if (open.Count == 0)
        {
            return this;
        }

        var siemens = Siemens.Clone();
        foreach (var k in open)
        {
            // Once one end of a wire is open, what is left of the other end's admittance may be only rounding error.
            if (siemens[k, k].Magnitude > 1e-13 * Siemens[k, k].Magnitude)
            {
                siemens -= siemens.Column(k).OuterProduct(siemens.Row(k) / siemens[k, k]);
            }

            siemens.ClearRow(k);
            siemens.ClearColumn(k);
        }

        return new Primitive(siemens, [.. Paths.Select(path => path.Except(open).ToArray())]) { Anchored = [.. Anchored.Except(open)] };
    }
}
