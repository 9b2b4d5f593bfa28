namespace Mslp.Grid.Solving;

/// <summary>
/// Where a feeder's factors have entries. That follows from its wiring alone, so one pattern serves every calibration of its lengths.
/// </summary>
internal sealed class NetworkPattern
{
    private readonly Feeder wired;
    private readonly ImmutableArray<int> watched;
    private readonly int[] rowOf;

    /// <param name="feeder">The network.</param>
    /// <param name="watched">Nodes to keep in the core, besides those of loads and sources.</param>
    public NetworkPattern(Feeder feeder, ImmutableArray<int> watched)
    {
        var order = new EliminationOrder(feeder, watched);
        (wired, this.watched, FirstCoreRow, NodeOf) = (feeder, watched, order.FirstCoreRow, [.. order.Nodes]);
        rowOf = Array.ConvertAll(order.RowOf, row => row < 0 ? Rows : row);
        Starts = new int[Rows + 1];
        for (var row = 0; row < Rows; row++)
        {
            Starts[row + 1] = Starts[row] + order.LaterNodes(row).Count;
        }

        Later = new int[Starts[Rows]];
        for (var row = 0; row < Rows; row++)
        {
            var entry = Starts[row];
            foreach (var node in order.LaterNodes(row))
            {
                Later[entry++] = rowOf[node];
            }

            Later.AsSpan(Starts[row]..entry).Sort();
        }
    }

    public int Rows => NodeOf.Length;

    public int FirstCoreRow { get; }

    public int[] NodeOf { get; }

    /// <inheritdoc cref="LduFactors.Starts"/>
    public int[] Starts { get; }

    /// <inheritdoc cref="LduFactors.Later"/>
    public int[] Later { get; }

    /// <summary>A node's row; <see cref="Rows"/> for earth and for a dead node.</summary>
    public int RowOf(int node) => node == Node.Earth ? Rows : rowOf[node];

    /// <summary>Whether a feeder is made of the very same parts but for its admittances, and has the same nodes watched.</summary>
    public bool Fits(Feeder feeder, ImmutableArray<int> watchedNodes)
    {
        var fits = feeder.Nodes == wired.Nodes && feeder.Buses == wired.Buses && feeder.Loads == wired.Loads
            && feeder.Sources == wired.Sources && feeder.Branches.Length == wired.Branches.Length
            && watchedNodes.AsSpan().SequenceEqual(watched.AsSpan());
        for (var branch = 0; fits && branch < wired.Branches.Length; branch++)
        {
            fits = feeder.Branches[branch].Terminals == wired.Branches[branch].Terminals;
        }

        return fits;
    }
}
