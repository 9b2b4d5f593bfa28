using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Calibration;

/// <summary><c>X' W X</c> and <c>X' W r</c> over some hours, with each parameter in units of its spread.</summary>
internal sealed class NormalEquations(int parameters)
{
    // Hours are multiplied in slices that stay in the processor's cache.
    private const int Slice = 96;

    public Matrix<double> Left { get; } = Matrix<double>.Build.Dense(parameters, parameters);

    public MathNet.Numerics.LinearAlgebra.Vector<double> Right { get; } =
        MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(parameters);

    /// <summary>How much a solution lowers the weighted squares of these hours' residuals.</summary>
    public double GainOf(MathNet.Numerics.LinearAlgebra.Vector<double> solution) => solution * ((2 * Right) - (Left * solution));

    /// <summary>Adds hours that share their channels and weights.</summary>
    public void Add(Design design, WeighedPatterns patterns, Replay replay, int[] hours)
    {
        // The whitened residuals are treated as more series, so that one product gives both sides.
        var (count, channels) = (design.Series.Count, patterns.Channels.Length);
        var width = Kernels.Padded(count + channels);
        using Borrowed products = new(count * width), part = new(count * width), sliceRows = new(Slice * width);
        var rows = sliceRows.Span;
        foreach (var slice in hours.Chunk(Slice))
        {
            for (var row = 0; row < slice.Length; row++)
            {
                for (var series = 0; series < count; series++)
                {
                    rows[(row * width) + series] = design.Series[series][slice[row]];
                }

                patterns.Whiten(replay.Residuals[slice[row]], rows.Slice((row * width) + count, channels));
            }

            Kernels.Multiply(new Strided(rows, slice.Length, count, width).Transposed, rows, width, part.Span);
            Kernels.AddScaled(1, part.Span, products.Span);
        }

        Combine([.. design.Terms], patterns, products.Span, count, width);
    }

    [MethodImpl(Kernels.Hot)]
    private void Combine(Term[] terms, WeighedPatterns patterns, ReadOnlySpan<double> products, int seriesCount, int width)
    {
        var left = Left.AsColumnMajorArray();
        for (var a = 0; a < terms.Length; a++)
        {
            var withSeries = products.Slice(terms[a].Series * width, width);
            var withPatterns = patterns.ProductsOf(a);
            var column = left.AsSpan(terms[a].Parameter * parameters, parameters);
            Right[terms[a].Parameter] += Kernels.Dot(patterns.Of(a), withSeries[seriesCount..]);
            for (var b = 0; b < terms.Length; b++)
            {
                column[terms[b].Parameter] += withPatterns[b] * withSeries[terms[b].Series];
            }
        }
    }
}
