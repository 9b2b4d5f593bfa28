namespace Mslp.Grid.Solving;

/// <summary>One voltage or current of a <see cref="PreparedNetwork"/>, ready for <see cref="BatchPowerFlow.Read"/>.</summary>
public sealed class PhasorProbe
{
    internal PhasorProbe(ReducedNetwork network, IEnumerable<(int Node, Complex Weight)> terms)
    {
        Network = network;
        foreach (var (node, weight) in terms)
        {
            Sum.Add(weight, network.NodeVolts, node);
        }

        Sum.End();
    }

    internal ReducedNetwork Network { get; }

    internal RowSums Sum { get; } = new(1);
}
