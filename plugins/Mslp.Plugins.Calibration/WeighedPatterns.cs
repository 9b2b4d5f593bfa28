using MathNet.Numerics.LinearAlgebra;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// The design's patterns as one group of hours sees them: whitened, times their parameter's spread, with all their products.
/// </summary>
internal sealed class WeighedPatterns : IDisposable
{
    private readonly double[] whitening;
    private readonly double[] patterns;
    private readonly Borrowed products;
    private readonly double[] picked;
    private readonly int width;

    public WeighedPatterns(Design design, int[] channels, Matrix<double> whitener)
    {
        var (terms, size) = (design.Terms.Count, channels.Length);
        (Channels, width, picked) = (channels, Kernels.Padded(terms), new double[size]);
        whitening = whitener.ToColumnMajorArray();
        (patterns, products) = (new double[terms * size], new Borrowed(terms * width));
        var byChannel = new double[size * width];
        for (var term = 0; term < terms; term++)
        {
            var pattern = patterns.AsSpan(term * size, size);
            Whiten(design.Terms[term].Pattern, pattern);
            for (var channel = 0; channel < size; channel++)
            {
                byChannel[(channel * width) + term] = pattern[channel] *= design.Parameters[design.Terms[term].Parameter].Spread;
            }
        }

        Kernels.Multiply(new Strided(patterns, terms, size, size), byChannel, width, products.Span);
    }

    public int[] Channels { get; }

    public ReadOnlySpan<double> Of(int term) => patterns.AsSpan(term * Channels.Length, Channels.Length);

    public ReadOnlySpan<double> ProductsOf(int term) => products.Span.Slice(term * width, width);

    public void Dispose() => products.Dispose();

    /// <summary>Picks the group's channels from a row of all channels, and whitens them.</summary>
    public void Whiten(double[] values, Span<double> into)
    {
        for (var channel = 0; channel < picked.Length; channel++)
        {
            picked[channel] = values[Channels[channel]];
        }

        Kernels.Combine(picked, whitening, picked.Length, into);
    }
}
