using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;
using Mslp.Grid.Solving;

namespace Mslp.Grid.Measuring;

/// <summary>
/// How some meters answer small changes at one solved state, with the loads at constant power. Any small change of the network acts
/// as currents injected at the nodes that it touches, so its effect can be had without a new factorisation.
/// </summary>
public sealed class Linearisation
{
    private readonly ReducedNetwork network;
    private readonly List<Phasors[]> perInjection = [];

    internal Linearisation(ReducedNetwork network, MeterModel meters, SolvedState point) =>
        (this.network, Sensitivities) = (network, new AdjointSensitivity(network, meters).Compute(point, perInjection));

    /// <summary>The derivatives by the state's numbers. Their memory is not reused.</summary>
    public Sensitivities Sensitivities { get; }

    /// <summary>Writes a number for each channel: it changes by the real part of that times a current injected at the node.</summary>
    [MethodImpl(Kernels.Hot)]
    public void PerAmpere(int node, Span<Complex> channels)
    {
        for (int first = 0, count = Sensitivities.Channels; first < count; first += Kernels.Width)
        {
            var block = node == Node.Earth ? default : network.NodeInjections.Of(node, perInjection[first / Kernels.Width]);
            for (var lane = 0; lane < Math.Min(Kernels.Width, count - first); lane++)
            {
                channels[first + lane] = block[lane];
            }
        }
    }
}
