namespace Mslp.Grid.Solving;

/// <summary>
/// The order in which energised nodes are eliminated. Dead ends and chains that nobody watches come first, so that the rest,
/// the core, is the network reduced to its loads, sources and meters. Within each part the node with fewest neighbours goes first.
/// </summary>
internal sealed class EliminationOrder
{
    private readonly Feeder feeder;
    private readonly List<int>[] neighbours;
    private readonly int[] marks;
    private readonly List<int> nodes = [];
    private int mark;

    public EliminationOrder(Feeder feeder, IEnumerable<int> watched)
    {
        this.feeder = feeder;
        neighbours = [.. feeder.Nodes.Select(_ => new List<int>(8))];
        marks = new int[neighbours.Length];
        RowOf = [.. feeder.Nodes.Select(_ => -1)];
        var kept = new bool[neighbours.Length];
        foreach (var node in watched.Where(node => node != Node.Earth))
        {
            kept[node] = true;
        }

        foreach (var branch in feeder.Branches)
        {
            Join(Energised(branch.Terminals.SelectMany(terminal => terminal.Nodes)));
        }

        foreach (var ports in feeder.Sources.Select(source => source.Ports).Concat(feeder.Loads.Select(load => load.Ports)))
        {
            var ends = Energised(ports.SelectMany(port => new[] { port.From, port.To }));
            Join(ends);
            ends.ForEach(node => kept[node] = true);
        }

        bool[] keptBuses = [.. feeder.Buses.Select(bus => bus.Nodes.Any(node => kept[node]))];
        Eliminate(node => !kept[node] && TouchesAtMost(node, keptBuses[feeder.Nodes[node].Bus] ? 1 : 2));
        FirstCoreRow = nodes.Count;
        Eliminate(_ => true);
        InterleaveCore();
    }

    /// <summary>The node of each row.</summary>
    public IReadOnlyList<int> Nodes => nodes;

    /// <summary>The row of each node; -1 for a dead one.</summary>
    public int[] RowOf { get; }

    public int FirstCoreRow { get; }

    /// <summary>The nodes that a row's node touched when it was eliminated: the pattern of its part of the factors.</summary>
    public List<int> LaterNodes(int row) => neighbours[nodes[row]];

    private List<int> Energised(IEnumerable<int> all) =>
        [.. all.Where(node => node != Node.Earth && feeder.Nodes[node].IsEnergised).Distinct()];

    /// <summary>Puts rows that do not wait for each other side by side, so that the processor works on several at once.</summary>
    private void InterleaveCore()
    {
        var waits = new int[neighbours.Length];
        foreach (var node in nodes.Skip(FirstCoreRow))
        {
            neighbours[node].ForEach(later => waits[later] = Math.Max(waits[later], waits[node] + 1));
        }

        foreach (var (place, node) in nodes.Skip(FirstCoreRow).OrderBy(node => waits[node]).ToList().Index())
        {
            (nodes[FirstCoreRow + place], RowOf[node]) = (node, FirstCoreRow + place);
        }
    }

    private void Join(List<int> clique)
    {
        foreach (var node in clique)
        {
            marks[node] = ++mark;
            foreach (var known in neighbours[node])
            {
                marks[known] = mark;
            }

            foreach (var other in clique)
            {
                if (marks[other] != mark)
                {
                    neighbours[node].Add(other);
                }
            }
        }
    }

    private bool TouchesAtMost(int node, int otherBuses)
    {
        int own = feeder.Nodes[node].Bus, first = -1, second = -1;
        foreach (var other in neighbours[node])
        {
            var bus = feeder.Nodes[other].Bus;
            if (bus == own || bus == first || bus == second)
            {
                continue;
            }

            if (second >= 0 || (first >= 0 && otherBuses == 1))
            {
                return false;
            }

            (first, second) = (bus, first);
        }

        return true;
    }

    private void Eliminate(Func<int, bool> allowed)
    {
        var queue = new PriorityQueue<int, long>();
        long Rank(int node) => ((long)neighbours[node].Count << 32) + node;
        for (var node = 0; node < neighbours.Length; node++)
        {
            if (feeder.Nodes[node].IsEnergised && RowOf[node] < 0)
            {
                queue.Enqueue(node, Rank(node));
            }
        }

        while (queue.TryDequeue(out var node, out var rank))
        {
            if (RowOf[node] >= 0 || rank != Rank(node) || !allowed(node))
            {
                continue;
            }

            RowOf[node] = nodes.Count;
            nodes.Add(node);
            Join(neighbours[node]);
            foreach (var other in neighbours[node])
            {
                neighbours[other].Remove(node);
                queue.Enqueue(other, Rank(other));
            }
        }
    }
}
