using MathNet.Numerics.LinearAlgebra;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// The design's patterns as one group of hours sees them: whitened, times their parameter's spread, with all their products.
/// </summary>
internal sealed class WhitenedPatterns : IDisposable
{
    private readonly double[] weights;
    private readonly PooledArray products;
    private readonly int size;
    private readonly int width;

    public WhitenedPatterns(Design design, int[] channels, Matrix<double> whitener)
    {
        var terms = design.Terms.Count;
        (size, width) = (channels.Length, Kernels.Padded(terms));
        (weights, products) = (new double[terms * size], new PooledArray(terms * width));
        var (byColumns, byRows) = (whitener.ToColumnMajorArray(), whitener.ToRowMajorArray());
        var (picked, white) = (new double[size], new double[size]);
        using var byChannel = new PooledArray(size * width);
        for (var term = 0; term < terms; term++)
        {
            for (var channel = 0; channel < size; channel++)
            {
                picked[channel] = design.Terms[term].Pattern[channels[channel]] * design.Parameters[design.Terms[term].Parameter].Spread;
            }

            Kernels.Combine(picked, byColumns, size, white);
            Kernels.Combine(white, byRows, size, weights.AsSpan(term * size, size));
            for (var channel = 0; channel < size; channel++)
            {
                byChannel.Span[(channel * width) + term] = white[channel];
            }
        }

        Products.AddUpper(new StridedMatrix(byChannel.Span, size, terms, width).Transposed, byChannel.Span, width, products.Span);
    }

    /// <summary><c>W p</c>: how much the residual of each of the group's channels says for a term.</summary>
    public ReadOnlySpan<double> WeightsOf(int term) => weights.AsSpan(term * size, size);

    /// <summary><c>p' W q</c> for a term with each term. Only those from itself on are set.</summary>
    public ReadOnlySpan<double> ProductsOf(int term) => products.Span.Slice(term * width, width);

    public void Dispose() => products.Dispose();
}
