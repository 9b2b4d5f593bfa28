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
    private readonly SmallCholesky innovation;
    private readonly VoltageTangent tangent;
    private readonly Aligned<Vector512<double>> seen;
    private readonly Aligned<Vector512<double>> stateErrors;
    private readonly Aligned<Vector512<double>> voltErrors;
    private Aligned<Vector512<double>> causeErrors;

    public ErrorProbes(Feeder feeder, Metering metering, PhaseVoltages phases)
    {
        channels = metering.Channels.Length;
        readingKeys = [.. metering.Channels.Select(channel => channel.Key)];
        innovation = new SmallCholesky(channels);
        tangent = new VoltageTangent(new FactorisedNetwork(feeder, []), phases);
        seen = new(channels);
        stateErrors = new(feeder.State.Count);
        voltErrors = new(phases.Ports.Length);
    }

    /// <summary>Takes eight probes' errors in volts at <c>3 * bus + phase - 1</c>. The memory is reused.</summary>
    public delegate void Receiver(int firstProbe, ReadOnlySpan<Vector512<double>> errors);

    /// <param name="start">The prior, solved.</param>
    /// <param name="variances">Of each channel's error; infinite for one that is not used.</param>
    /// <param name="probes">How many to take. With the number of causes plus that of channels the result is exact.</param>
    /// <param name="receive">Called once for every eight probes.</param>
    public void Take(SolvedPrior start, ReadOnlySpan<double> variances, int probes, Receiver receive)
    {
        var (causes, effects) = (start.Prior.Causes, start.Effects);
        innovation.Factorise(effects.Covariance, variances);
        tangent.MoveTo(start.Point);
        probes = Kernels.Padded(probes);
        for (var first = 0; first < probes; first += Kernels.Width)
        {
            Correct(effects, first, probes, variances);
            ToState(causes);
            tangent.Apply(stateErrors.Span, voltErrors.Span);
            receive(first, voltErrors.Span);
        }
    }

    private static double Sign(int index) =>
        (((uint)index * 2654435761u) ^ ((uint)index * 2654435761u >> 15)) * 2246822519u >> 31 == 0 ? 1 : -1;

    /// <summary>Sets <c>A' S⁻¹ (A y + e) - y</c> for one block of probes.</summary>
    [MethodImpl(Kernels.Hot)]
    private void Correct(CauseEffects effects, int first, int probes, ReadOnlySpan<double> variances)
    {
        const int Width = Kernels.Width;
        seen.Span.Clear();
        var readings = MemoryMarshal.Cast<Vector512<double>, double>(seen.Span);
        for (var lane = 0; lane < Width; lane++)
        {
            for (var cause = first + lane; cause < effects.Count; cause += probes)
            {
                var sign = Sign(cause);
                var effect = effects.Of(cause);
                for (var channel = 0; channel < channels; channel++)
                {
                    readings[(channel * Width) + lane] += sign * effect[channel];
                }
            }
        }

        for (var channel = 0; channel < channels; channel++)
        {
            var index = effects.Count + (probes >= effects.Count + channels && probes > ErrorBands.Probes ? channel : readingKeys[channel]);
            if ((index % probes) - first is >= 0 and < Width and var lane && double.IsFinite(variances[channel]))
            {
                readings[(channel * Width) + lane] += Sign(index) * Math.Sqrt(variances[channel]);
            }
        }

        innovation.Solve(readings, Width);
        causeErrors = causeErrors.AtLeast(effects.Count);
        var errors = MemoryMarshal.Cast<Vector512<double>, double>(causeErrors.Span);
        Kernels.Multiply(effects.Matrix, readings, Width, errors);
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
        var state = stateErrors.Span;
        for (var cause = 0; cause < starts.Length - 1; cause++)
        {
            var error = causeErrors.Span[cause];
            for (var entry = starts[cause]; entry < starts[cause + 1]; entry++)
            {
                state[rows[entry]] += error * values[entry];
            }
        }
    }
}
