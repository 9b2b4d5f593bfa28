using Mslp.Grid;

namespace Mslp.Plugins.Topology.Supply;

/// <summary>What lies behind what in a feeder, bus by bus and conductor by conductor.</summary>
internal sealed class SupplyTree
{
    private readonly Feeder feeder;
    private readonly FeederGraph graph;

    // A bus and those below it have the places from its own up to its end.
    private readonly int[] places;
    private readonly int[] ends;
    private readonly int[] loadsBelow;
    private readonly bool[] isInLoop;
    private readonly int[] runs;

    public SupplyTree(Feeder feeder, FeederGraph graph)
    {
        (this.feeder, this.graph, Order) = (feeder, graph, graph.DepthFirst());
        (places, ends, loadsBelow) = ([.. feeder.Buses.Select(_ => -1)], new int[feeder.Buses.Length], new int[feeder.Buses.Length]);
        foreach (var load in feeder.Loads)
        {
            loadsBelow[load.Bus]++;
        }

        for (var place = Order.Length - 1; place >= 0; place--)
        {
            var bus = Order[place];
            (places[bus], ends[bus]) = (place, Math.Max(ends[bus], place + 1));
            if (graph.ParentBus[bus] is >= 0 and var parent)
            {
                (ends[parent], loadsBelow[parent]) = (Math.Max(ends[parent], ends[bus]), loadsBelow[parent] + loadsBelow[bus]);
            }
        }

        Chords =
        [
            .. Order.SelectMany(bus => graph.LinksOf(bus)
                .Where(link => bus < link.Bus && graph.ParentBus[bus] != link.Bus && graph.ParentBus[link.Bus] != bus)
                .Select(link => link.Branch)).Distinct(),
        ];
        isInLoop = new bool[places.Length];
        foreach (var bus in Chords.SelectMany(BusesOfLoop))
        {
            isInLoop[bus] = true;
        }

        runs = FindRuns(feeder);
    }

    /// <summary>The buses that a source reaches, each followed by those below it.</summary>
    public ImmutableArray<int> Order { get; }

    /// <summary>The closed branches that make a loop.</summary>
    public ImmutableArray<int> Chords { get; }

    public bool IsReached(int bus) => places[bus] >= 0;

    /// <summary>Whether a bus is the other, or is fed through it.</summary>
    public bool IsBelow(int bus, int top) => places[top] >= 0 && places[bus] >= places[top] && places[bus] < ends[top];

    /// <summary>A bus and all that are fed through it.</summary>
    public ImmutableArray<int> Below(int top) => IsReached(top) ? Order[places[top]..ends[top]] : [];

    /// <summary>The lowest bus that all of some are below; -1 if there is none.</summary>
    public int LowestAbove(IEnumerable<int> buses) => buses.Aggregate((top, bus) =>
    {
        while (top >= 0 && !IsBelow(bus, top))
        {
            top = graph.ParentBus[top];
        }

        return top;
    });

    /// <summary>Whether the bus has no supply but from its parent, or from its own source.</summary>
    public bool IsOnlyWayTo(int bus) =>
        graph.ParentBus[bus] >= 0 ? !isInLoop[bus] : IsReached(bus) && !Chords.Any(chord => LeavesTreeOf(bus, chord));

    public bool IsFedByLine(int bus) =>
        graph.ParentBranch[bus] is >= 0 and var branch && feeder.Branches[branch].Kind != BranchKind.Transformer;

    /// <summary>A label that a node shares with those on the same run of conductor, also through one-phase transformers.</summary>
    public int RunOf(int node) => runs[node];

    /// <summary>Tells apart the branches of the tree that feed different loads.</summary>
    public (int Count, int FirstPlace) LoadsBehind(int branch)
    {
        var bus = feeder.Branches[branch].Terminals.Select(end => end.Bus).First(end => graph.ParentBranch[end] == branch);
        return (loadsBelow[bus], loadsBelow[bus] == 0
            ? -1 : feeder.Loads.Where(load => IsBelow(load.Bus, bus)).Min(load => places[load.Bus]));
    }

    /// <summary>The branches of the tree that would make a loop with one more, from its one end round to its other.</summary>
    public IEnumerable<int> LoopOf(int branch) => BusesOfLoop(branch).Select(bus => graph.ParentBranch[bus]);

    private static int[] FindRuns(Feeder feeder)
    {
        int[] parents = [.. Enumerable.Range(0, feeder.Nodes.Length)];
        foreach (var branch in feeder.Branches.Where(branch => branch.Terminals.Length == 2))
        {
            var (near, far) = (branch.Terminals[0].Nodes, branch.Terminals[1].Nodes);
            var conductors = branch.Kind != BranchKind.Transformer ? Math.Min(near.Length, far.Length) : near.Length == 2 ? 1 : 0;
            for (var k = 0; k < conductors; k++)
            {
                var across = branch.AdmittanceSiemens[(k * (near.Length + far.Length)) + near.Length + k];
                if (near[k] != Node.Earth && far[k] != Node.Earth && across != 0)
                {
                    var root = Root(near[k]);
                    parents[Root(far[k])] = root;
                }
            }
        }

        return [.. parents.Select((_, node) => Root(node))];

        int Root(int node)
        {
            while (parents[node] != node)
            {
                node = parents[node] = parents[parents[node]];
            }

            return node;
        }
    }

    private bool LeavesTreeOf(int top, int chord) =>
        feeder.Branches[chord].Terminals.Select(end => IsBelow(end.Bus, top)).Distinct().Count() > 1;

    private IEnumerable<int> BusesOfLoop(int branch)
    {
        var (one, other) = (feeder.Branches[branch].Terminals[0].Bus, feeder.Branches[branch].Terminals[^1].Bus);
        return IsReached(one) && IsReached(other) ? UpFrom(one, other).Concat(UpFrom(other, one).Reverse()) : [];

        IEnumerable<int> UpFrom(int bus, int until)
        {
            for (; graph.ParentBus[bus] >= 0 && !IsBelow(until, bus); bus = graph.ParentBus[bus])
            {
                yield return bus;
            }
        }
    }
}
