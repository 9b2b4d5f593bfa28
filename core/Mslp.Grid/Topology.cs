namespace Mslp.Grid;

/// <summary>Which buses are joined by closed branches, and the shortest way to each from a source.</summary>
internal sealed class Topology
{
    private readonly Feeder feeder;
    private readonly List<(int Bus, int Branch)>[] links;

    public Topology(Feeder feeder)
    {
        this.feeder = feeder;
        links = [.. feeder.Buses.Select(_ => new List<(int, int)>())];
        for (var branch = 0; branch < feeder.Branches.Length; branch++)
        {
            foreach (var (from, to) in ClosedPairs(feeder.Branches[branch]))
            {
                links[from].Add((to, branch));
                links[to].Add((from, branch));
            }
        }

        ParentBus = [.. links.Select(_ => -1)];
        ParentBranch = [.. ParentBus];
        DistanceMetres = [.. links.Select(_ => double.NaN)];
        Outward = Walk(feeder.Sources.Select(source => source.Bus), DistanceMetres, ParentBus, ParentBranch);
    }

    /// <summary>The buses that a source reaches, each after its parent.</summary>
    public ImmutableArray<int> Outward { get; }

    /// <summary>The next bus towards the source; -1 at a source and where none reaches.</summary>
    public int[] ParentBus { get; }

    /// <summary>The branch to <see cref="ParentBus"/>.</summary>
    public int[] ParentBranch { get; }

    /// <summary>The length of line from the nearest source; NaN where none reaches.</summary>
    public double[] DistanceMetres { get; }

    public IReadOnlyList<(int Bus, int Branch)> LinksOf(int bus) => links[bus];

    /// <summary>For each bus, the nearest of the given ones along the lines; -1 where none reaches.</summary>
    public int[] NearestOf(IEnumerable<int> buses)
    {
        int[] parents = [.. links.Select(_ => -1)], nearest = [.. parents];
        foreach (var bus in Walk(buses, [.. links.Select(_ => double.NaN)], parents, new int[links.Length]))
        {
            nearest[bus] = parents[bus] < 0 ? bus : nearest[parents[bus]];
        }

        return nearest;
    }

    /// <summary>
    /// The loads that a meter's flow supplies, or null where that is undefined: in a mesh, or with a source on the far side.
    /// </summary>
    public ImmutableArray<int>? LoadsBehind(Meter meter)
    {
        if (meter.Flow is not { } flow)
        {
            return null;
        }

        if (flow.Kind == ElementKind.Load)
        {
            return flow.Arrives ? null : [flow.Index];
        }

        var cut = flow.Kind == ElementKind.Branch ? flow.Index : -1;
        int[] far = [.. links[meter.Bus].Where(link => link.Branch == cut).Select(link => link.Bus)];
        var (inside, outside) = flow.Arrives ? ([meter.Bus], far) : (far, new[] { meter.Bus });
        var behind = new HashSet<int>(inside);
        var waiting = new Stack<int>(behind);
        while (waiting.TryPop(out var bus))
        {
            foreach (var link in links[bus].Where(link => link.Branch != cut && behind.Add(link.Bus)))
            {
                waiting.Push(link.Bus);
            }
        }

        var otherSources = feeder.Sources.Where((_, index) => flow.Kind != ElementKind.Source || index != flow.Index);
        return outside.Any(behind.Contains) || otherSources.Any(source => behind.Contains(source.Bus))
            ? null
            : [.. Enumerable.Range(0, feeder.Loads.Length).Where(load => behind.Contains(feeder.Loads[load].Bus))];
    }

    private static IEnumerable<(int, int)> ClosedPairs(Branch branch)
    {
        var count = BranchFlows.ConductorCount(branch);
        int[] buses = [.. branch.Terminals.SelectMany(terminal => terminal.Nodes.Select(_ => terminal.Bus))];
        return Enumerable.Range(0, count * count)
            .Where(entry => buses[entry / count] < buses[entry % count] && branch.AdmittanceSiemens[entry] != Complex.Zero)
            .Select(entry => (buses[entry / count], buses[entry % count]))
            .Distinct();
    }

    private ImmutableArray<int> Walk(IEnumerable<int> starts, double[] metres, int[] parentBus, int[] parentBranch)
    {
        // Lines without a length are told apart by their number.
        var queue = new PriorityQueue<(int Bus, int Parent, int Branch), (double Metres, int Links)>(
            starts.Select(bus => ((bus, -1, -1), (0.0, 0))));
        var order = ImmutableArray.CreateBuilder<int>();
        while (queue.TryDequeue(out var next, out var way))
        {
            if (!double.IsNaN(metres[next.Bus]))
            {
                continue;
            }

            (metres[next.Bus], parentBus[next.Bus], parentBranch[next.Bus]) = (way.Metres, next.Parent, next.Branch);
            order.Add(next.Bus);
            foreach (var (bus, branch) in links[next.Bus])
            {
                queue.Enqueue((bus, next.Bus, branch), (way.Metres + feeder.Branches[branch].LengthMetres, way.Links + 1));
            }
        }

        return order.ToImmutable();
    }
}
