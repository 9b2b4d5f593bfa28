using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mslp.Grid.Algebra;

/// <summary>A prior as the channels see it: <c>A = H F</c>, each cause's effect on each channel, and the covariance <c>A A'</c>.</summary>
internal sealed class CauseEffects(int channels)
{
    private readonly double[] covariance = new double[Kernels.Padded(channels) * Kernels.Padded(channels)];
    private readonly Aligned<double> paddedWeights = new(Kernels.Padded(channels));
    private Aligned<double> effects = new(0);
    private double[] paddedSlopes = [];
    private SparseMatrix? causes;
    private Sensitivities? sensitivities;

    /// <summary>The padded length of a row of channels.</summary>
    public int Width { get; } = Kernels.Padded(channels);

    public int Count { get; private set; }

    /// <summary>Causes by channels.</summary>
    public Strided Matrix => new(effects.Span, Count, channels, Width);

    /// <summary>Channels by channels, with padded rows.</summary>
    public ReadOnlySpan<double> Covariance => covariance.AsSpan(0, channels * Width);

    public double this[int cause, int channel] => effects.Span[(cause * Width) + channel];

    public ReadOnlySpan<double> Of(int cause) => effects.Span.Slice(cause * Width, Width);

    /// <summary>Sets <c>A' weights</c>: for each cause, its effects on the channels summed with their weights.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Project(ReadOnlySpan<double> weights, Span<double> into)
    {
        weights[..channels].CopyTo(paddedWeights.Span);
        var wide = MemoryMarshal.Cast<double, Vector512<double>>(paddedWeights.Span);
        var all = MemoryMarshal.Cast<double, Vector512<double>>(effects.Span);
        for (int cause = 0, at = 0; cause < Count; cause++)
        {
            var sum = Vector512<double>.Zero;
            foreach (var weight in wide)
            {
                sum = Vector512.MultiplyAddEstimate(weight, all[at++], sum);
            }

            into[cause] = Vector512.Sum(sum);
        }
    }

    /// <summary>Recomputes unless both are the objects of the last call. Returns whether it did.</summary>
    public bool Update(SparseMatrix newCauses, Sensitivities newSensitivities)
    {
        if (ReferenceEquals(causes, newCauses) && ReferenceEquals(sensitivities, newSensitivities))
        {
            return false;
        }

        (causes, sensitivities, Count) = (newCauses, newSensitivities, newCauses.Columns);

        // A block that runs past a row reads the next one, and the last row needs room for that too.
        sensitivities.Values.Span.CopyTo(Kernels.Fit(ref paddedSlopes, (causes.Rows * channels) + Kernels.Width));
        effects = effects.AtLeast(Count * Width);
        Multiply(causes.ColumnStarts.Span, causes.RowIndices.Span, causes.Values.Span, effects.Span);
        Products.Gram(effects.Span, Count, Width, Width, covariance);
        return true;
    }

    [MethodImpl(Kernels.Hot)]
    private void Multiply(ReadOnlySpan<int> starts, ReadOnlySpan<int> rows, ReadOnlySpan<double> values, Span<double> into)
    {
        ReadOnlySpan<double> slopes = paddedSlopes;
        for (var lane = 0; lane < Width; lane += Kernels.Width)
        {
            var isChannel = Vector512.LessThan(Vector512<double>.Indices, Vector512.Create((double)(channels - lane)));
            for (var cause = 0; cause < Count; cause++)
            {
                var sum = Vector512<double>.Zero;
                for (int entry = starts[cause], end = starts[cause + 1]; entry < end; entry++)
                {
                    sum = Vector512.MultiplyAddEstimate(
                        Vector512.Create(values[entry]), Vector512.Create<double>(slopes[((rows[entry] * channels) + lane)..]), sum);
                }

                (sum & isChannel).CopyTo(into[((cause * Width) + lane)..]);
            }
        }
    }
}
