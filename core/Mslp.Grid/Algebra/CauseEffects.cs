using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mslp.Grid.Algebra;

/// <summary>A prior as the channels see it: <c>A = H F</c>, each cause's effect on each channel, and the covariance <c>A A'</c>.</summary>
/// <remarks>It belongs to one worker.</remarks>
/// <param name="channels">The number of channels.</param>
public sealed class CauseEffects(int channels)
{
    // The engine and the correction both need the effects of a step's linearisation, and whichever asks first computes them.
    private static readonly ConditionalWeakTable<Sensitivities, CauseEffects> Holders = [];

    private readonly double[] covariance = new double[Kernels.Padded(channels) * Kernels.Padded(channels)];
    private readonly Aligned<double> paddedWeights = new(Kernels.Padded(channels));
    private Aligned<double> effects = new(0);

    // Two, because the prior's spreads last for as long as it does, and a step's may follow its readings.
    private Factorised latest = new(channels);
    private Factorised before = new(channels);
    private SparseMatrix? causes;
    private Sensitivities? sensitivities;

    /// <summary>The padded length of a row of channels.</summary>
    public int Width { get; } = Kernels.Padded(channels);

    /// <summary>The number of causes.</summary>
    public int Count { get; private set; }

    /// <summary>Causes by channels.</summary>
    public StridedMatrix Matrix => new(effects.Span, Count, channels, Width);

    /// <summary>Channels by channels, with padded rows.</summary>
    public ReadOnlySpan<double> Covariance => covariance.AsSpan(0, channels * Width);

    /// <summary>One cause's effect on each channel, padded.</summary>
    public ReadOnlySpan<double> Of(int cause) => effects.Span.Slice(cause * Width, Width);

    /// <summary>Sets <c>A' weights</c>: for each cause, its effects on the channels summed with their weights.</summary>
    [MethodImpl(Kernels.Hot)]
    public unsafe void Project(ReadOnlySpan<double> weights, Span<double> into)
    {
        weights[..channels].CopyTo(paddedWeights.Span);
        fixed (double* factors = paddedWeights.Span, all = effects.Span, results = into[..Count])
        {
            // Two causes at a time. An odd last one is taken twice.
            for (nint cause = 0, count = Count, width = Width; cause < count; cause += 2)
            {
                var other = cause + 1 < count ? cause + 1 : cause;
                double* first = all + (cause * width), second = all + (other * width);
                Vector256<double> a = default, b = default;
                for (nint lane = 0; lane < width; lane += Kernels.Width)
                {
                    Vector256<double> low = Vector256.Load(factors + lane), high = Vector256.Load(factors + lane + 4);
                    a += Vector256.MultiplyAddEstimate(high, Vector256.Load(first + lane + 4), low * Vector256.Load(first + lane));
                    b += Vector256.MultiplyAddEstimate(high, Vector256.Load(second + lane + 4), low * Vector256.Load(second + lane));
                }

                results[cause] = Vector128.Sum(a.GetLower() + a.GetUpper());
                results[other] = Vector128.Sum(b.GetLower() + b.GetUpper());
            }
        }
    }

    /// <summary>The factors of <c>A A' + diag(variances)</c>. They are valid until other variances are asked for.</summary>
    public SmallCholesky Innovation(ReadOnlySpan<double> variances)
    {
        if (!latest.IsFor(variances))
        {
            (latest, before) = (before, latest);
        }

        if (!latest.IsFor(variances))
        {
            latest.Factors.Factorise(Covariance, variances);
            variances.CopyTo(latest.Variances);
            latest.IsValid = true;
        }

        return latest.Factors;
    }

    /// <summary>
    /// The effects of these causes: this object, or another of the same worker that already holds them. Ask again after
    /// anything else of the worker has run. Use <see cref="Update"/> for sensitivities that other workers have too.
    /// </summary>
    public CauseEffects For(SparseMatrix newCauses, Sensitivities newSensitivities)
    {
        if (Holders.TryGetValue(newSensitivities, out var holder) && holder.Holds(newCauses, newSensitivities))
        {
            return holder;
        }

        Update(newCauses, newSensitivities);
        Holders.AddOrUpdate(newSensitivities, this);
        return this;
    }

    /// <summary>Recomputes unless both are the objects of the last call.</summary>
    public void Update(SparseMatrix newCauses, Sensitivities newSensitivities)
    {
        if (Holds(newCauses, newSensitivities))
        {
            return;
        }

        (causes, sensitivities, Count, latest.IsValid, before.IsValid) = (null, null, newCauses.Columns, false, false);
        effects = effects.AtLeast(Count * Width);
        newCauses.TransposedTimes(newSensitivities.Values.Span, channels, effects.Span);
        Products.Gram(effects.Span, Count, Width, Width, covariance);
        (causes, sensitivities) = (newCauses, newSensitivities);
    }

    private bool Holds(SparseMatrix someCauses, Sensitivities someSensitivities) =>
        ReferenceEquals(causes, someCauses) && ReferenceEquals(sensitivities, someSensitivities);

    private sealed class Factorised(int channels)
    {
        public SmallCholesky Factors { get; } = new(channels);

        public double[] Variances { get; } = new double[channels];

        public bool IsValid { get; set; }

        public bool IsFor(ReadOnlySpan<double> variances) => IsValid && variances.SequenceEqual(Variances);
    }
}
