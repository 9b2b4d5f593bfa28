using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Corrections;

/// <summary>
/// The inverse of a basis, with a row for each reading. A row is a direction of the duals that moves the slope of one basic item alone.
/// Beside it is kept its product with <c>S = A A' + R</c>, which gives its length for steepest-edge pricing.
/// </summary>
internal sealed class BasisInverse(CauseSpace space)
{
    private readonly int width = Kernels.Padded(space.Channels);
    private readonly double[] values = new double[2 * space.Channels * Kernels.Padded(space.Channels)];

    public int Rows { get; private set; }

    /// <summary>Per unit of each channel, and padded.</summary>
    public ReadOnlySpan<double> this[int row] => values.AsSpan(2 * row * width, width);

    /// <summary>The sum of the squared changes of all slopes along a row.</summary>
    public double SquaredLength(int row) => Kernels.Dot(this[row], Pair(row)[width..]);

    /// <summary>Starts with no item in the basis, and rows that are conjugate, so that a move along one leaves the others right.</summary>
    public void Reset()
    {
        Rows = 0;
        for (var channel = 0; channel < space.Channels; channel++)
        {
            if (!double.IsFinite(space.Variances[channel]))
            {
                continue;
            }

            var own = Pair(Rows);
            own[..width].Clear();
            space.Effects.Covariance.Slice(channel * width, width).CopyTo(own[width..]);
            (own[channel], own[width + channel]) = (1, own[width + channel] + space.Variances[channel]);
            for (var row = 0; row < Rows; row++)
            {
                Kernels.AddScaled(-Kernels.Dot(this[row], own[width..]), Pair(row), own);
            }

            Scale(own, 1 / Math.Sqrt(SquaredLength(Rows++)));
        }
    }

    /// <summary>Puts a column into the basis in a row's place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Replace(int leaving, ReadOnlySpan<double> column)
    {
        var own = Pair(leaving);
        Scale(own, 1 / Kernels.Dot(this[leaving], column));
        for (var row = 0; row < Rows; row++)
        {
            if (row != leaving)
            {
                Kernels.AddScaled(-Kernels.Dot(this[row], column), own, Pair(row));
            }
        }
    }

    private static void Scale(Span<double> pair, double factor)
    {
        foreach (ref var value in pair)
        {
            value *= factor;
        }
    }

    private Span<double> Pair(int row) => values.AsSpan(2 * row * width, 2 * width);
}
