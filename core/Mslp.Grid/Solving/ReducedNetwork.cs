using Mslp.Grid.Measuring;

namespace Mslp.Grid.Solving;

/// <summary>A network reduced to its core: the nodes of its loads, sources and meters, and the junctions between them.</summary>
/// <remarks>Vectors have one more row than the core, which stands for earth and for dead nodes.</remarks>
internal sealed class ReducedNetwork
{
    public ReducedNetwork(FactorisedNetwork whole)
    {
        (Whole, Feeder) = (whole, whole.Feeder);
        Substitution = new Substitution(whole.Factors.From(whole.Pattern.FirstCoreRow));
        NodeOf = whole.Pattern.NodeOf[whole.Pattern.FirstCoreRow..];
        LoadRows = new Port[Feeder.LoadPhases.Length];
        for (var phase = 0; phase < LoadRows.Length; phase++)
        {
            LoadRows[phase] = RowsOf(Feeder.LoadPhases[phase].Port);
        }

        SourceAmps = [.. SourceInjection.Of(this)];
    }

    /// <param name="feeder">The network.</param>
    /// <param name="watched">Nodes to keep in the core, besides those of loads and sources.</param>
    public ReducedNetwork(Feeder feeder, ImmutableArray<int> watched)
        : this(new FactorisedNetwork(feeder, new NetworkPattern(feeder, watched)))
    {
    }

    public Feeder Feeder { get; }

    public FactorisedNetwork Whole { get; }

    public Substitution Substitution { get; }

    public int Rows => NodeOf.Length;

    public int[] NodeOf { get; }

    /// <summary>The rows at the two ends of each load phase.</summary>
    public Port[] LoadRows { get; }

    public SourceInjection[] SourceAmps { get; }

    /// <summary>Every node's voltage, from those of the core.</summary>
    public RowSums NodeVolts => field ??= Expansion.Of(Whole, transposed: false);

    /// <summary>The same for solutions with the transposed matrix, which give the effect of a current injected at each node.</summary>
    public RowSums NodeInjections => field ??= Expansion.Of(Whole, transposed: true);

    /// <summary>The row of a node of the core, of a dead one or of earth.</summary>
    public int RowOf(int node) => Whole.Pattern.RowOf(node) - Whole.Pattern.FirstCoreRow;

    public Port RowsOf(Port port) => new(RowOf(port.From), RowOf(port.To));

    /// <summary>The meters, once it is sure that all they read is in the core.</summary>
    public MeterModel Watching(MeterModel meters) => meters.Feeder == Feeder && meters.WatchedNodes.All(node => RowOf(node) >= 0)
        ? meters
        : throw new ArgumentException("Prepare the network from the meters' own Feeder and WatchedNodes.", nameof(meters));
}
