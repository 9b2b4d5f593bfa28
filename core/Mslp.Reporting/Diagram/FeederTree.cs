namespace Mslp.Reporting.Diagram;

/// <summary>A connection between two buses, as the diagram draws it.</summary>
internal sealed record Link(int From, int To, int Branch, bool IsOpen);

/// <summary>The shortest way from a source to every bus. Dead parts hang on their open switch, or are trees of their own.</summary>
internal sealed class FeederTree
{
    private const double OpenSwitchCost = 1e7;

    public FeederTree(Feeder feeder)
    {
        var lines = feeder.Branches.Where(branch => branch.Kind == BranchKind.Line).ToList();
        IsInMetres = 2 * lines.Count(line => line.LengthMetres > 0) > lines.Count;
        Links = [.. feeder.Branches.SelectMany(LinksOf)];
        Parents = [.. feeder.Buses.Select(_ => -1)];
        Distances = new double[feeder.Buses.Length];
        Children = [.. feeder.Buses.Select(_ => new List<int>())];
        Grow(feeder);

        var (order, open) = (new List<int>(), new Stack<int>(Roots.AsEnumerable().Reverse()));
        while (open.TryPop(out var bus))
        {
            order.Add(bus);
            Children[bus].ForEach(open.Push);
        }

        Order = [.. order];
    }

    public ImmutableArray<Link> Links { get; }

    public List<int> Roots { get; } = [];

    /// <summary>Each bus's neighbour towards the source; -1 for a root.</summary>
    public int[] Parents { get; }

    public List<int>[] Children { get; }

    /// <summary>The buses depth first, each after its parent.</summary>
    public int[] Order { get; }

    /// <summary>In metres, or in line sections when most lines have no length.</summary>
    public double[] Distances { get; }

    public bool IsInMetres { get; }

    private static IEnumerable<Link> LinksOf(Branch branch, int index)
    {
        var size = branch.Terminals.Sum(terminal => terminal.Nodes.Length);
        var (head, first) = (branch.Terminals[0], 0);
        foreach (var terminal in branch.Terminals)
        {
            if (terminal.Bus != head.Bus && terminal.Nodes.Any(node => node != Node.Earth))
            {
                var columns = Enumerable.Range(first, terminal.Nodes.Length);
                var isOpen = Enumerable.Range(0, head.Nodes.Length)
                    .All(row => columns.All(column => branch.AdmittanceSiemens[(row * size) + column] == Complex.Zero));
                yield return new Link(head.Bus, terminal.Bus, index, isOpen);
            }

            first += terminal.Nodes.Length;
        }
    }

    private void Grow(Feeder feeder)
    {
        var linksAt = Links.Concat(Links.Select(link => link with { From = link.To, To = link.From })).ToLookup(link => link.From);
        var isReached = new bool[Parents.Length];
        var frontier = new PriorityQueue<(int Bus, int Parent, double Distance), (double Cost, int Bus)>();
        foreach (var source in feeder.Sources)
        {
            frontier.Enqueue((source.Bus, -1, 0), (0, source.Bus));
        }

        for (var island = 0; island < Parents.Length; island++)
        {
            frontier.Enqueue((island, -1, 0), (double.PositiveInfinity, island));
        }

        while (frontier.TryDequeue(out var next, out var rank))
        {
            if (isReached[next.Bus])
            {
                continue;
            }

            (isReached[next.Bus], Parents[next.Bus], Distances[next.Bus]) = (true, next.Parent, next.Distance);
            (next.Parent < 0 ? Roots : Children[next.Parent]).Add(next.Bus);
            foreach (var link in linksAt[next.Bus])
            {
                var branch = feeder.Branches[link.Branch];
                var length = branch.Kind != BranchKind.Line ? 0 : IsInMetres ? branch.LengthMetres : 1;
                var cost = (next.Parent < 0 ? 0 : rank.Cost) + length + (link.IsOpen ? OpenSwitchCost : 1e-6);
                frontier.Enqueue((link.To, next.Bus, next.Distance + length), (cost, link.To));
            }
        }
    }
}
