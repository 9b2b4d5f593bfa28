using MathNet.Numerics.Providers.LinearAlgebra;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Calibration;

/// <summary>The Cholesky factor of what the hours and the spreads together say of the parameters. Its memory is reused.</summary>
internal sealed class PosteriorPrecision(int size)
{
    private readonly double[] factor = new double[size * size];

    /// <param name="equations">What the hours say.</param>
    /// <param name="priorPrecision">One over each parameter's variance before them.</param>
    /// <returns>The most probable parameters.</returns>
    public double[] Solve(NormalEquations equations, double[] priorPrecision)
    {
        for (var row = 0; row < size; row++)
        {
            equations.Left.Slice(row * Kernels.Padded(size), size).CopyTo(factor.AsSpan(row * size));
            factor[row * (size + 1)] = (factor[row * (size + 1)] * (1 + 1e-12)) + priorPrecision[row];
        }

        LinearAlgebraControl.Provider.CholeskyFactor(factor, size);
        return Solve([.. equations.Right]);
    }

    /// <summary>A parameter's variance after the last solution.</summary>
    public double VarianceOf(int parameter)
    {
        var unit = new double[size];
        unit[parameter] = 1;
        return Solve(unit)[parameter];
    }

    private double[] Solve(double[] right)
    {
        LinearAlgebraControl.Provider.CholeskySolveFactored(factor, size, right, 1);
        return right;
    }
}
