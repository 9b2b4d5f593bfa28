using System.Runtime.CompilerServices;

namespace Mslp.Grid.Algebra;

/// <summary>A prior as the channels see it: <c>A = H F</c>, each cause's effect on each channel, and the covariance <c>A A'</c>.</summary>
internal sealed class CauseEffects(int channels)
{
    private readonly double[] covariance = new double[channels * Kernels.Padded(channels)];
    private double[] effects = [];
    private double[] byChannel = [];
    private bool isTransposed;
    private SparseMatrix? causes;
    private Sensitivities? sensitivities;

    /// <summary>The padded length of a row of channels.</summary>
    public int Width { get; } = Kernels.Padded(channels);

    public int Count { get; private set; }

    /// <summary>Causes by channels.</summary>
    public Strided Matrix => new(effects, Count, channels, Width);

    /// <summary>Channels by channels, with padded rows.</summary>
    public ReadOnlySpan<double> Covariance => covariance;

    public double this[int cause, int channel] => effects[(cause * Width) + channel];

    public ReadOnlySpan<double> Of(int cause) => effects.AsSpan(cause * Width, Width);

    /// <summary>Sets <c>A' weights</c>: for each cause, its effects on the channels summed with their weights.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Project(ReadOnlySpan<double> weights, Span<double> into)
    {
        if (!isTransposed)
        {
            var transposed = Kernels.Fit(ref byChannel, Count * channels);
            for (var cause = 0; cause < Count; cause++)
            {
                var effect = effects.AsSpan(cause * Width, channels);
                for (var channel = 0; channel < effect.Length; channel++)
                {
                    transposed[(channel * Count) + cause] = effect[channel];
                }
            }

            isTransposed = true;
        }

        Kernels.Combine(weights[..channels], byChannel, Count, into[..Count]);
    }

    /// <summary>Recomputes unless both are the objects of the last call. Returns whether it did.</summary>
    [MethodImpl(Kernels.Hot)]
    public bool Update(SparseMatrix newCauses, Sensitivities newSensitivities)
    {
        if (ReferenceEquals(causes, newCauses) && ReferenceEquals(sensitivities, newSensitivities))
        {
            return false;
        }

        (causes, sensitivities, Count, isTransposed) = (newCauses, newSensitivities, newCauses.Columns, false);
        Kernels.Fit(ref effects, Count * Width).Clear();
        ReadOnlySpan<int> starts = causes.ColumnStarts.Span, rows = causes.RowIndices.Span;
        ReadOnlySpan<double> values = causes.Values.Span, slopes = sensitivities.Values.Span;
        for (var cause = 0; cause < Count; cause++)
        {
            var effect = effects.AsSpan(cause * Width, channels);
            for (var entry = starts[cause]; entry < starts[cause + 1]; entry++)
            {
                Kernels.AddScaled(values[entry], slopes.Slice(rows[entry] * channels, channels), effect);
            }
        }

        Kernels.Multiply(Matrix.Transposed, effects, Width, covariance);
        return true;
    }
}
