using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;

namespace Mslp.Estimation;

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
    private readonly VoltageTangent tangent;
    private readonly Aligned<double> seen;
    private readonly Aligned<Vector512<double>> stateErrors;
    private Aligned<double> causeErrors;
    private SparseMatrix? signs;
    private double[] sums = [];

    public ErrorProbes(ReducedNetwork network, Metering metering, PhaseVoltages phases)
    {
        (channels, this.phases) = (metering.Channels.Length, phases);
        readingKeys = [.. metering.Channels.Select(channel => channel.Key)];
        tangent = new VoltageTangent(network, phases);
        seen = new(channels * Kernels.Width);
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
        tangent.MoveTo(start.Point, phases.Of(start.Volts, PriorVolts));
        probes = Kernels.Padded(probes);
        signs = signs?.Rows == effects.Count && signs.Columns == probes ? signs : Signs(effects.Count, probes);
        signs.TransposedTimes(effects.Matrix.Values, effects.Width, Kernels.Fit(ref sums, probes * effects.Width));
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

    /// <summary>y: causes by probes.</summary>
    private static SparseMatrix Signs(int causes, int probes)
    {
        var (starts, rows, values) = (new int[probes + 1], new int[causes], new double[causes]);
        for (int probe = 0, entry = 0; probe < probes; starts[++probe] = entry)
        {
            for (var cause = probe; cause < causes; cause += probes, entry++)
            {
                (rows[entry], values[entry]) = (cause, Sign(cause));
            }
        }

        return new SparseMatrix(causes, starts, rows, values);
    }

    /// <summary>Sets <c>A' S⁻¹ (A y + e) - y</c> for one block of probes, given <c>A y</c>.</summary>
    private void Correct(CauseEffects effects, int first, int probes, bool isExact, ReadOnlySpan<double> variances)
    {
        const int Width = Kernels.Width;
        var readings = seen.Span;
        for (var lane = 0; lane < Width; lane++)
        {
            for (var channel = 0; channel < channels; channel++)
            {
                readings[(channel * Width) + lane] = sums[((first + lane) * effects.Width) + channel];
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

        effects.Innovation(variances).Solve(readings, Width);
        causeErrors = causeErrors.AtLeast(effects.Count * Width);
        var errors = causeErrors.Span;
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
        Span<Vector512<double>> state = stateErrors.Span, errors = MemoryMarshal.Cast<double, Vector512<double>>(causeErrors.Span);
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
