using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;

namespace Mslp.Grid.Solving;

/// <summary>
/// Solves many states at constant power side by side, in the processor's vector registers. It holds their solutions until the next
/// call, so take a long past in batches of <see cref="BestCount"/>. It belongs to one worker.
/// </summary>
public sealed class BatchPowerFlow
{
    private const int Width = Kernels.Width;

    private readonly ReducedNetwork network;
    private readonly List<WidePowerFlow> blocks = [];
    private readonly List<double[]> states = [];
    private readonly Complex[] nodeVolts;
    private MeterModel? checkedMeters;

    internal BatchPowerFlow(ReducedNetwork network) => (this.network, nodeVolts) = (network, new Complex[network.Feeder.Nodes.Length]);

    /// <summary>The smallest number of states that is solved at full speed.</summary>
    public static int BestCount => Width;

    /// <summary>The number of states that were last solved.</summary>
    public int Count => states.Count;

    /// <summary>Solves some states. Their arrays are kept, not copied.</summary>
    /// <param name="batch">Each in the order of <see cref="Feeder.State"/>.</param>
    /// <param name="startVolts">Node voltages near the solutions; empty to start from no load.</param>
    /// <param name="tolerance">The error allowed, as a share of each voltage.</param>
    public void Solve(ReadOnlySpan<double[]> batch, ReadOnlySpan<Complex> startVolts, double tolerance)
    {
        foreach (var state in batch)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(state.Length, network.Feeder.State.Count, nameof(batch));
        }

        states.Clear();
        states.AddRange(batch);
        for (var block = 0; block * Width < Count; block++)
        {
            if (block == blocks.Count)
            {
                blocks.Add(new WidePowerFlow(network));
            }

            blocks[block].StartFrom(startVolts);
        }

        Refine(tolerance);
    }

    /// <summary>Solves the same arrays again, from their last solutions: after a small change to them, or to a finer tolerance.</summary>
    public void Refine(double tolerance)
    {
        for (var first = 0; first < Count; first += Width)
        {
            var (block, lanes) = (blocks[first / Width], Math.Min(Width, Count - first));
            for (var lane = 0; lane < lanes; lane++)
            {
                block.SetState(lane, states[first + lane]);
            }

            block.Solve(lanes, tolerance);
        }
    }

    /// <summary>False for a state that the feeder cannot carry.</summary>
    public bool IsSolved(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
        return blocks[index / Width].IsSolved(index % Width);
    }

    /// <summary>Writes what each channel reads at one of the states; NaN if that has no solution.</summary>
    /// <exception cref="ArgumentException">The meters are on another feeder, or their nodes are not watched.</exception>
    public void Measure(int index, MeterModel meters, Span<double> channels)
    {
        checkedMeters = checkedMeters == meters ? meters : network.Watching(meters);
        if (!IsSolved(index))
        {
            channels[..meters.Gauges.Length].Fill(double.NaN);
            return;
        }

        blocks[index / Width].ToNodes(index % Width, meters.ReadNodes, nodeVolts);
        meters.Evaluate(nodeVolts, states[index], channels);
    }

    /// <summary>Writes a probe's phasor at each of the states; NaN at one that has no solution.</summary>
    /// <exception cref="ArgumentException">The probe is of another network.</exception>
    [MethodImpl(Kernels.Hot)]
    public void Read(PhasorProbe probe, Span<Complex> byState)
    {
        if (probe.Network != network)
        {
            throw new ArgumentException("The probe is of another network.", nameof(probe));
        }

        for (var first = 0; first < Count; first += Width)
        {
            var block = blocks[first / Width];
            var phasors = probe.Sum.Of(0, block.Rows);
            for (var lane = 0; lane < Math.Min(Width, Count - first); lane++)
            {
                byState[first + lane] = block.IsSolved(lane) ? phasors[lane] : Complex.NaN;
            }
        }
    }
}
