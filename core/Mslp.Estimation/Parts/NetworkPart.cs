namespace Mslp.Estimation.Parts;

/// <summary>Some of a network as a feeder of its own. Each list gives the whole's index for one of the part's.</summary>
/// <param name="Sources">-1 for an equivalent source, which the whole lacks.</param>
internal sealed record NetworkPart(
    Feeder Feeder, ImmutableArray<int> Buses, ImmutableArray<int> Nodes, ImmutableArray<int> Branches, ImmutableArray<int> Loads,
    ImmutableArray<int> Sources)
{
    private readonly Dictionary<int, int> buses = Inverse(Buses);
    private readonly Dictionary<int, int> branches = Inverse(Branches);
    private readonly Dictionary<int, int> loads = Inverse(Loads);
    private readonly Dictionary<int, int> sources = Inverse(Sources);

    /// <summary>The names of the shunts that stand for ties.</summary>
    public ImmutableHashSet<string> Ties { get; init; } = [];

    /// <summary>What messages call it.</summary>
    public string Name => field ??= new SupplyAreas(Feeder).All.Where(area => area.Above < 0).Select(area => area.Name).ToList() switch
    {
        [] => Feeder.Name,
        [var only] => only,
        var several => $"{several[0]} and {several.Count - 1} more",
    };

    /// <summary>The part's index for a bus of the whole; null for one that it lacks.</summary>
    public int? BusOf(int bus) => buses.TryGetValue(bus, out var own) ? own : null;

    public int? BranchOf(int branch) => branches.TryGetValue(branch, out var own) ? own : null;

    public int? LoadOf(int load) => loads.TryGetValue(load, out var own) ? own : null;

    /// <summary>A meter of the whole on the part's indices; null if the part lacks its bus or its element.</summary>
    public Meter? MeterOf(Meter meter)
    {
        var elements = meter.Flow?.Kind switch { ElementKind.Branch => branches, ElementKind.Load => loads, _ => sources };
        return BusOf(meter.Bus) is not { } bus ? null
            : meter.Flow is not { } flow ? meter with { Bus = bus }
            : elements.TryGetValue(flow.Index, out var index) ? meter with { Bus = bus, Flow = flow with { Index = index } }
            : null;
    }

    /// <summary>Whether one of the part's branches stands for a tie to another part.</summary>
    public bool IsTie(int branch) => Ties.Contains(Feeder.Branches[branch].Name);

    /// <summary>The rows that concern the part's own branches. A tie stays open, or else it would lie within the part.</summary>
    public ImmutableArray<Switching> Own(ImmutableArray<Switching> rows)
    {
        var names = rows.IsEmpty ? [] : Feeder.Branches.Select(branch => branch.Name).ToHashSet();
        return [.. rows.Where(row => names.Contains(row.Change.Element))];
    }

    private static Dictionary<int, int> Inverse(ImmutableArray<int> indices) =>
        indices.Index().Where(index => index.Item >= 0).ToDictionary(index => index.Item, index => index.Index);
}
