namespace Mslp.Grid.Solving;

/// <summary>
/// Gives every node in terms of the core alone. No current is injected outside the core, so a node of a dead end follows the bus
/// that it hangs from, and one of a chain lies between the two buses at its ends. Substitution would wait for each node in turn.
/// </summary>
internal static class Expansion
{
    /// <summary>One sum for each node, for solutions with the admittance matrix or with its transpose.</summary>
    public static RowSums Of(FactorisedNetwork network, bool transposed)
    {
        var (pattern, factors) = (network.Pattern, transposed ? network.Factors.Lower : network.Factors.Upper);
        var (rows, firstCore) = (pattern.Rows, pattern.FirstCoreRow);

        // A row depends on later ones, so they are summed from the last, which is earth.
        var backwards = new RowSums(rows + 1);
        backwards.End();
        for (var row = rows - 1; row >= 0; row--)
        {
            if (row >= firstCore)
            {
                backwards.Add(1, row - firstCore);
            }

            for (var entry = pattern.Starts[row]; row < firstCore && entry < pattern.Starts[row + 1]; entry++)
            {
                backwards.Add(-factors[entry], backwards, rows - pattern.Later[entry]);
            }

            backwards.End();
        }

        var nodes = new RowSums(network.Feeder.Nodes.Length, backwards.Terms);
        for (var node = 0; node < network.Feeder.Nodes.Length; node++)
        {
            nodes.Add(1, backwards, rows - pattern.RowOf(node));
            nodes.End();
        }

        return nodes;
    }
}
