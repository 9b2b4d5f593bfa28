namespace Mslp.Grid;

/// <summary>
/// The buses of a feeder and the closed branches between them, with the shortest way to each bus from a source. A branch is closed
/// while any of its conductors is. The feeder may be meshed and have several sources. Workers may share one graph.
/// </summary>
public sealed class FeederGraph
{
    private readonly Feeder feeder;
    private readonly List<(int Bus, int Branch)>[] links;

    /// <summary>Walks a feeder from its sources.</summary>
    public FeederGraph(Feeder feeder)
    {
        this.feeder = feeder;
        links = [.. feeder.Buses.Select(_ => new List<(int, int)>())];
        for (var branch = 0; branch < feeder.Branches.Length; branch++)
        {
            foreach (var (from, to) in Connections.BusesOf(feeder.Branches[branch]))
            {
                if (!links[from].Contains((to, branch)))
                {
                    links[from].Add((to, branch));
                    links[to].Add((from, branch));
                }
            }
        }

        var (order, metres, parentBus, parentBranch) = ShortestPaths(feeder.Sources.Select(source => source.Bus));
        (Outward, DistanceMetres, ParentBus, ParentBranch) = ([.. order], [.. metres], [.. parentBus], [.. parentBranch]);
    }

    /// <summary>The buses that a source reaches, nearest first, and so each after its parent.</summary>
    public ImmutableArray<int> Outward { get; }

    /// <summary>For each bus, the next one towards the source; -1 at a source and where none reaches.</summary>
    public ImmutableArray<int> ParentBus { get; }

    /// <summary>For each bus, the branch to its <see cref="ParentBus"/>, or -1.</summary>
    public ImmutableArray<int> ParentBranch { get; }

    /// <summary>For each bus, the length of line from the nearest source; NaN where none reaches.</summary>
    public ImmutableArray<double> DistanceMetres { get; }

    /// <summary>For each node, a label that it shares with the nodes on the same run of conductor.</summary>
    private int[] Conductors => field ??= Connections.Components(feeder.Nodes.Length, feeder.Branches.SelectMany(Connections.NodesOf));

    /// <summary>The neighbours of a bus, each with the closed branch that leads there. Parallel branches are listed apart.</summary>
    public IReadOnlyList<(int Bus, int Branch)> LinksOf(int bus) => links[bus];

    /// <summary>The buses of <see cref="Outward"/> in an order in which each is followed at once by all those below it.</summary>
    public ImmutableArray<int> DepthFirst()
    {
        var children = Outward.ToLookup(bus => ParentBus[bus]);
        var order = ImmutableArray.CreateBuilder<int>(Outward.Length);
        var waiting = new Stack<int>(children[-1]);
        while (waiting.TryPop(out var bus))
        {
            order.Add(bus);
            foreach (var child in children[bus])
            {
                waiting.Push(child);
            }
        }

        return order.MoveToImmutable();
    }

    /// <summary>The secondary of the transformer that feeds a bus, or the source's bus when there is none between.</summary>
    public int HeadOf(int bus)
    {
        while (ParentBus[bus] >= 0 && feeder.Branches[ParentBranch[bus]].Kind != BranchKind.Transformer)
        {
            bus = ParentBus[bus];
        }

        return bus;
    }

    /// <summary>Whether a source reaches the bus without passing a line.</summary>
    public bool IsBeforeLines(int bus) => Reach(SourceBuses(), branch => feeder.Branches[branch].Kind != BranchKind.Line)[bus];

    /// <summary>For each bus, the nearest of the given ones along the lines; -1 where none reaches.</summary>
    public ImmutableArray<int> NearestOf(IEnumerable<int> buses)
    {
        var (order, _, parents, _) = ShortestPaths(buses);
        int[] nearest = [.. parents];
        foreach (var bus in order)
        {
            nearest[bus] = parents[bus] < 0 ? bus : nearest[parents[bus]];
        }

        return [.. nearest];
    }

    /// <summary>For each bus, whether a source would reach it with one more branch open.</summary>
    public ImmutableArray<bool> SuppliedWithout(int branch) => [.. Reach(SourceBuses(), other => other != branch)];

    /// <summary>
    /// The phase of a bus that a port elsewhere draws from, whatever number the conductor has on the way. Null for a port between
    /// phases or beyond a transformer.
    /// </summary>
    public int? PhaseAt(int bus, Port port) => PhaseAt(bus, port.To) is null ? PhaseAt(bus, port.From) : null;

    /// <summary>Null for a meter without a flow, and where a mesh or a second source gives power another way.</summary>
    public MeteredLoads? LoadsBehind(Meter meter) => meter.Flow switch
    {
        { Kind: ElementKind.Load } flow => new(PhasesWhere(load => load == flow.Index), flow.Arrives ? -1 : 1, false),
        { Kind: ElementKind.Source } flow when feeder.Sources.Length == 1 => LoadsAt(_ => true, flow.Arrives),
        { Kind: ElementKind.Branch } flow => BehindBranch(meter.Bus, flow),
        _ => null,
    };

    private IEnumerable<int> SourceBuses() => feeder.Sources.Select(source => source.Bus);

    private int? PhaseAt(int bus, int node)
    {
        for (var phase = 1; phase <= 3 && node != Node.Earth; phase++)
        {
            if (feeder.FindNode(bus, phase) is { } own && Conductors[own] == Conductors[node])
            {
                return phase;
            }
        }

        return null;
    }

    private MeteredLoads? BehindBranch(int bus, MeterFlow flow)
    {
        var supplied = SuppliedWithout(flow.Index);
        int[] others = [.. feeder.Branches[flow.Index].Terminals.Select(end => end.Bus).Where(end => end != bus)];
        if (!supplied[bus] && Reach([bus], branch => branch != flow.Index) is var near && !others.Any(end => near[end]))
        {
            return LoadsAt(other => near[other], flow.Arrives);
        }

        if (others.Length == 0 || others.Any(end => supplied[end]))
        {
            return null;
        }

        var far = Reach(others, branch => branch != flow.Index);
        return LoadsAt(other => far[other], !flow.Arrives);
    }

    private MeteredLoads LoadsAt(Func<int, bool> isBehind, bool readsConsumption) => new(
        PhasesWhere(load => isBehind(feeder.Loads[load].Bus)),
        readsConsumption ? 1 : -1,
        feeder.Branches.Any(branch => branch.Kind == BranchKind.Capacitor && isBehind(branch.Terminals[0].Bus)));

    private ImmutableArray<int> PhasesWhere(Func<int, bool> isLoadBehind) =>
        [.. Enumerable.Range(0, feeder.LoadPhases.Length).Where(phase => isLoadBehind(feeder.LoadPhases[phase].Load))];

    private bool[] Reach(IEnumerable<int> starts, Func<int, bool> mayPass)
    {
        var (reached, waiting) = (new bool[links.Length], new Stack<int>(starts));
        while (waiting.TryPop(out var bus))
        {
            reached[bus] = true;
            foreach (var link in links[bus])
            {
                if (!reached[link.Bus] && mayPass(link.Branch))
                {
                    waiting.Push(link.Bus);
                }
            }
        }

        return reached;
    }

    /// <summary>Dijkstra's walk. Lines without a length are told apart by their number.</summary>
    private (List<int> Order, double[] Metres, int[] ParentBus, int[] ParentBranch) ShortestPaths(IEnumerable<int> starts)
    {
        var (order, metres, parentBus, parentBranch) =
            (new List<int>(), new double[links.Length], new int[links.Length], new int[links.Length]);
        Array.Fill(metres, double.NaN);
        Array.Fill(parentBus, -1);
        Array.Fill(parentBranch, -1);
        var queue = new PriorityQueue<(int Bus, int Parent, int Branch), (double Metres, int Links)>(
            starts.Select(bus => ((bus, -1, -1), (0.0, 0))));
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

        return (order, metres, parentBus, parentBranch);
    }
}
