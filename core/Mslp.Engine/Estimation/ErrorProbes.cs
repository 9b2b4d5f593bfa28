using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;

namespace Mslp.Engine.Estimation;

/// <summary>
/// Samples of the error that is left at every bus once the readings are used: <c>G F (y - A' S⁻¹ (A y + e))</c>, with y the
/// prior's causes, e the readings' errors and <c>S = A A' + R</c>. Each cause and each error goes into one probe, with a fixed sign,
/// so the products of two buses' errors summed over the probes are their covariance. That is exact with a probe for each, and
/// otherwise unbiased at a cost that grows only with the size of the feeder.
/// </summary>
internal sealed class ErrorProbes
{
    private readonly int channels;
    private readonly int[] readingKeys;
    private readonly PhaseVoltages phases;
    private readonly SmallCholesky innovation;
    private readonly VoltageTangent tangent;
    private readonly double[] laneSums;
    private readonly Aligned<Vector512<double>> seen;
    private readonly Aligned<Vector512<double>> stateErrors;
    private Aligned<Vector512<double>> causeErrors;

    public ErrorProbes(ReducedNetwork network, Metering metering, PhaseVoltages phases)
    {
        (channels, this.phases) = (metering.Channels.Length, phases);
        readingKeys = [.. metering.Channels.Select(channel => channel.Key)];
        innovation = new SmallCholesky(channels);
        tangent = new VoltageTangent(network, phases);
        laneSums = new double[Kernels.Padded(channels)];
        seen = new(channels);
        stateErrors = new(network.Feeder.State.Count);
        PriorVolts = new double[phases.Ports.Length];
    }

    /// <summary>Takes eight probes' errors in volts, which are valid during the call.</summary>
    public delegate void Receiver(int firstProbe, VoltageTangent errors);

    /// <summary>The volts to neutral at the prior that was last probed.</summary>
    public double[] PriorVolts { get; }

    /// <param name="start">The prior, solved.</param>
    /// <param name="variances">Of each channel's error; infinite for one that is not used.</param>
    /// <param name="probes">How many to take.</param>
    /// <param name="isExact">
    /// Whether there is one for each cause and each channel. If not, a channel's key picks its probe, so that other channels do not.
    /// </param>
    /// <param name="receive">Called once for every eight probes.</param>
    public void Take(SolvedPrior start, ReadOnlySpan<double> variances, int probes, bool isExact, Receiver receive)
    {
        var (causes, effects) = (start.Prior.Causes, start.Effects);
        innovation.Factorise(effects.Covariance, variances);
        tangent.MoveTo(start.Point, phases.Of(start.Volts, PriorVolts));
        probes = Kernels.Padded(probes);
        for (var first = 0; first < probes; first += Kernels.Width)
        {
            Correct(effects, first, probes, isExact, variances);
            ToState(causes);
            tangent.Apply(stateErrors.Span);
            receive(first, tangent);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sign(int index) =>
        1 - (2 * (int)((((uint)index * 2654435761u) ^ ((uint)index * 2654435761u >> 15)) * 2246822519u >> 31));

    /// <summary>Sets <c>A' S⁻¹ (A y + e) - y</c> for one block of probes.</summary>
    [MethodImpl(Kernels.Hot)]
    private void Correct(CauseEffects effects, int first, int probes, bool isExact, ReadOnlySpan<double> variances)
    {
        const int Width = Kernels.Width;
        var readings = MemoryMarshal.Cast<Vector512<double>, double>(seen.Span);
        for (var lane = 0; lane < Width; lane++)
        {
            for (var block = 0; block < effects.Width; block += Width)
            {
                var sum = Vector512<double>.Zero;
                for (var cause = first + lane; cause < effects.Count; cause += probes)
                {
                    sum += Vector512.Create(effects.Of(cause)[block..]) * Sign(cause);
                }

                sum.CopyTo(laneSums, block);
            }

            for (var channel = 0; channel < channels; channel++)
            {
                readings[(channel * Width) + lane] = laneSums[channel];
            }
        }

        for (var channel = 0; channel < channels; channel++)
        {
            var index = effects.Count + (isExact ? channel : readingKeys[channel]);
            if ((index % probes) - first is >= 0 and < Width and var lane && double.IsFinite(variances[channel]))
            {
                readings[(channel * Width) + lane] += Sign(index) * Math.Sqrt(variances[channel]);
            }
        }

        innovation.Solve(readings, Width);
        causeErrors = causeErrors.AtLeast(effects.Count);
        var errors = MemoryMarshal.Cast<Vector512<double>, double>(causeErrors.Span);
        Products.Multiply(effects.Matrix, readings, Width, errors);
        for (var lane = 0; lane < Width; lane++)
        {
            for (var cause = first + lane; cause < effects.Count; cause += probes)
            {
                errors[(cause * Width) + lane] -= Sign(cause);
            }
        }
    }

    [MethodImpl(Kernels.Hot)]
    private void ToState(SparseMatrix causes)
    {
        stateErrors.Span.Clear();
        ReadOnlySpan<int> starts = causes.ColumnStarts.Span, rows = causes.RowIndices.Span;
        var values = causes.Values.Span;
        Span<Vector512<double>> state = stateErrors.Span, errors = causeErrors.Span;
        for (var cause = 0; cause < starts.Length - 1; cause++)
        {
            var error = errors[cause];
            for (int entry = starts[cause], end = starts[cause + 1]; entry < end; entry++)
            {
                state[rows[entry]] += error * values[entry];
            }
        }
    }
}
