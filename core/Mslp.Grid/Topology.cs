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
            Link(branch);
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

    /// <summary>The secondary of the transformer that feeds a bus, or the source's bus when there is none between.</summary>
    public int HeadOf(int bus)
    {
        while (ParentBus[bus] >= 0 && feeder.Branches[ParentBranch[bus]].Kind != BranchKind.Transformer)
        {
            bus = ParentBus[bus];
        }

        return bus;
    }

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
    /// Each bus's place in a walk that finishes one branch of the feeder before the next, so that neighbours lie together.
    /// </summary>
    public int[] DepthFirstPlaces()
    {
        var children = Outward.ToLookup(bus => ParentBus[bus]);
        var places = new int[links.Length];
        var waiting = new Stack<int>(children[-1]);
        for (var place = 0; waiting.TryPop(out var bus); place++)
        {
            places[bus] = place;
            foreach (var child in children[bus])
            {
                waiting.Push(child);
            }
        }

        return places;
    }

    /// <summary>Links the buses of any two terminals between which the branch has an admittance.</summary>
    private void Link(int index)
    {
        var branch = feeder.Branches[index];
        var (count, firstRow) = (BranchFlows.ConductorCount(branch), 0);
        foreach (var near in branch.Terminals)
        {
            var firstColumn = 0;
            foreach (var far in branch.Terminals)
            {
                var isClosed = false;
                for (var row = firstRow; near.Bus < far.Bus && row < firstRow + near.Nodes.Length; row++)
                {
                    foreach (var siemens in branch.AdmittanceSiemens.AsSpan((row * count) + firstColumn, far.Nodes.Length))
                    {
                        isClosed |= siemens != Complex.Zero;
                    }
                }

                if (isClosed && !links[near.Bus].Contains((far.Bus, index)))
                {
                    links[near.Bus].Add((far.Bus, index));
                    links[far.Bus].Add((near.Bus, index));
                }

                firstColumn += far.Nodes.Length;
            }

            firstRow += near.Nodes.Length;
        }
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
