using Mslp.Grid;

namespace Mslp.Estimation.Parts;

/// <summary>What users call a feeder: all that one transformer, or several in parallel, supply as the network is written.</summary>
/// <param name="Supplies">What feeds it: transformers, each with its secondary's bus, or sources.</param>
/// <param name="Buses">Its own buses, without those of the areas below it. A dead bus goes with the nearest live one.</param>
/// <param name="Loads">The loads at those buses.</param>
/// <param name="Above">The index of the listed area that feeds it; -1 for none.</param>
internal sealed record SupplyArea(ImmutableArray<Supply> Supplies, ImmutableArray<int> Buses, ImmutableArray<int> Loads, int Above)
{
    /// <summary>That of its first supply, as in <c>transformer.t1</c> or <c>vsource.source</c>.</summary>
    public string Name => Supplies[0].Name;

    public int HeadBus => Supplies[0].Bus;
}

/// <summary>An element through which power arrives at the head of an area.</summary>
/// <param name="Branch">Index into <see cref="Feeder.Branches"/>; -1 for a source.</param>
internal sealed record Supply(string Name, int Bus, int Branch);

/// <summary>
/// Lists the feeders of a network. One starts at each source, and wherever all three phases pass to another voltage level. Regulators
/// and one-phase service transformers start none, and a level above the transformers that has no load of its own is not listed.
/// </summary>
internal sealed class SupplyAreas
{
    private const double LeastChangeOfLevel = 0.25;

    private readonly Feeder feeder;

    public SupplyAreas(Feeder feeder)
    {
        this.feeder = feeder;
        var graph = new FeederGraph(feeder);
        var steps = feeder.Branches.Select(StepsLevel).ToArray();
        var level = Labels(graph, steps);
        var order = graph.Outward.Index().DistinctBy(bus => level[bus.Item]).ToDictionary(bus => level[bus.Item], bus => bus.Index);
        var feeds =
            (from branch in feeder.Branches.Index()
             where steps[branch.Index]
             let ends = Connections.BusesOf(branch.Item).SelectMany(pair => new[] { pair.From, pair.To }).Distinct().ToList()
             where ends.Count > 0 && ends.All(bus => order.ContainsKey(level[bus]))
             let upper = ends.MinBy(bus => order[level[bus]])
             from bus in ends
             where level[bus] != level[upper]
             select (Supply: new Supply(branch.Item.Name, bus, branch.Index), Upper: level[upper])).ToList();

        var loads = Enumerable.Range(0, feeder.Loads.Length).ToLookup(load => level[feeder.Loads[load].Bus]);
        var (uppers, fed) = (feeds.Select(feed => feed.Upper).ToHashSet(), feeds.Select(feed => level[feed.Supply.Bus]).ToHashSet());
        var listed = feeds.Select(feed => feed.Supply).Concat(feeder.Sources.Select(source => new Supply(source.Name, source.Bus, -1)))
            .GroupBy(supply => level[supply.Bus])
            .Where(area => fed.Contains(area.Key) || !uppers.Contains(area.Key) || loads.Contains(area.Key)).ToList();
        var index = listed.Index().ToDictionary(area => area.Item.Key, area => area.Index);
        var above = feeds.ToLookup(feed => level[feed.Supply.Bus], feed => index.GetValueOrDefault(feed.Upper, -1));
        var buses = Enumerable.Range(0, level.Length).ToLookup(bus => level[bus]);
        All = [.. listed.Select(area =>
            new SupplyArea([.. area], [.. buses[area.Key]], [.. loads[area.Key]], above[area.Key].FirstOrDefault(-1)))];
        OfBus = [.. level.Select(label => index.GetValueOrDefault(label, -1))];
    }

    /// <summary>In the order of the network's transformers, then of its sources. A plain low-voltage feeder has one.</summary>
    public ImmutableArray<SupplyArea> All { get; }

    /// <summary>
    /// For each bus, its index in <see cref="All"/>; -1 above the listed areas, and where no branch leads from a live bus.
    /// </summary>
    public ImmutableArray<int> OfBus { get; }

    /// <summary>The name by which users know a supply: its first alias where it has one, else its own.</summary>
    public string Title(SupplyArea area) => area.Supplies[0].Branch is >= 0 and var branch
        && feeder.Branches[branch].Element?.Aliases is [var alias, ..] ? $"{area.Name} ({alias})" : area.Name;

    private bool StepsLevel(Branch branch) => branch.Kind == BranchKind.Transformer
        && branch.Terminals.Select(end => feeder.Buses[end.Bus].NominalVolts).ToList() is var volts
        && volts.Min() < (1 - LeastChangeOfLevel) * volts.Max()
        && branch.Terminals.All(end => Enumerable.Range(1, 3).All(phase => feeder.FindNode(end.Bus, phase) is not null));

    /// <summary>For each bus, a label that it shares with the buses of its area.</summary>
    private int[] Labels(FeederGraph graph, bool[] steps)
    {
        var closed = Enumerable.Range(0, feeder.Buses.Length)
            .SelectMany(bus => graph.LinksOf(bus).Where(link => !steps[link.Branch]).Select(link => (bus, link.Bus)));
        return DeadBuses.Attached(feeder, Connections.Components(feeder.Buses.Length, closed), graph.Outward);
    }
}
