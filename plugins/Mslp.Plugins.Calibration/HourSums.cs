using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// Over some hours that share their channels, the sums of each series times every series and times every channel's residual.
/// No weights are in them, so they serve every fit.
/// </summary>
internal sealed class HourSums : IDisposable
{
    // Hours are multiplied in slices that stay in the processor's cache.
    private const int Slice = 96;

    private readonly PooledArray sums;
    private readonly int count;
    private readonly int width;

    public HourSums(Design design, Hindcast hindcast, int[] channels, ReadOnlySpan<int> hours)
    {
        // The residuals are treated as more series, so that one product gives both.
        (count, width) = (design.Series.Count, Kernels.Padded(design.Series.Count + channels.Length));
        sums = new PooledArray(count * width);
        using var rows = new PooledArray(Slice * width);
        for (var first = 0; first < hours.Length; first += Slice)
        {
            var slice = hours.Slice(first, Math.Min(Slice, hours.Length - first));
            Gather(design, hindcast, channels, slice, rows.Span);
            Products.AddUpper(new StridedMatrix(rows.Span, slice.Length, count, width).Transposed, rows.Span, width, sums.Span);
        }

        Products.Mirror(sums.Span, count, width);
    }

    public ReadOnlySpan<double> WithSeries(int series) => sums.Span.Slice(series * width, count);

    /// <summary>In the order of the hours' channels, and padded.</summary>
    public ReadOnlySpan<double> WithResiduals(int series) => sums.Span.Slice((series * width) + count, width - count);

    public void Dispose() => sums.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Design design, Hindcast hindcast, int[] channels, ReadOnlySpan<int> hours, Span<double> rows)
    {
        for (var series = 0; series < count; series++)
        {
            var values = design.Series[series];
            for (var row = 0; row < hours.Length; row++)
            {
                rows[(row * width) + series] = values[hours[row]];
            }
        }

        for (var row = 0; row < hours.Length; row++)
        {
            var residuals = hindcast.Residuals[hours[row]];
            for (var channel = 0; channel < channels.Length; channel++)
            {
                rows[(row * width) + count + channel] = residuals[channels[channel]];
            }
        }
    }
}
