namespace Mslp.Grid.Elements;

/// <summary>Finds the nodes that a source reaches, and the neutrals that go with them.</summary>
internal sealed class Energisation
{
    private readonly IReadOnlyList<Node> nodes;
    private readonly IReadOnlyList<WiredBranch> branches;

    // Disjoint sets of the nodes that energise each other.
    private readonly int[] parent;

    public Energisation(IReadOnlyList<Node> nodes, IReadOnlyList<WiredBranch> branches)
    {
        (this.nodes, this.branches, parent) = (nodes, branches, [.. Enumerable.Range(0, nodes.Count)]);
        foreach (var branch in branches)
        {
            foreach (var path in branch.Primitive.Paths)
            {
                Join(path.Select(conductor => branch.Nodes[conductor]));
            }
        }
    }

    private IEnumerable<int> All => Enumerable.Range(0, nodes.Count);

    /// <summary>Whether each node is supplied, or is the neutral of nodes that are.</summary>
    public bool[] Supplied(IEnumerable<Port> sources, IEnumerable<Port> loads)
    {
        var live = Of(sources.SelectMany(port => new[] { port.From, port.To }));
        var liveBuses = All.Where(node => live.Contains(Root(node))).Select(node => nodes[node].Bus).ToHashSet();
        var neutrals = Neutrals(loads.Where(port => live.Contains(Root(port.From))));
        neutrals.IntersectWith(Of(All.Where(node => liveBuses.Contains(nodes[node].Bus))));
        live.UnionWith(neutrals);
        return [.. All.Select(node => live.Contains(Root(node)))];
    }

    /// <summary>
    /// The supplied nodes, and those that get a voltage from them all the same: by induction along a line, or back through a load.
    /// A conductor with nothing to hold its potential has none to find.
    /// </summary>
    public bool[] WithInduced(bool[] supplied, IReadOnlyList<Port> loads)
    {
        var coupled = new Energisation(nodes, []);
        foreach (var branch in branches)
        {
            foreach (var (row, column, _) in branch.Primitive.Siemens.EnumerateIndexed().Where(entry => entry.Item3 != 0))
            {
                coupled.Join([branch.Nodes[row], branch.Nodes[column]]);
            }
        }

        foreach (var port in loads)
        {
            coupled.Join([port.From, port.To]);
        }

        var reached = coupled.Of(All.Where(node => supplied[node]));
        var held = Of(branches.SelectMany(Anchors).Concat(loads.SelectMany(port => new[] { port.From, port.To })));
        return [.. All.Select(node => supplied[node] || (reached.Contains(coupled.Root(node)) && held.Contains(Root(node))))];
    }

    private static IEnumerable<int> Earthed(WiredBranch branch) => branch.Primitive.Paths
        .Where(path => path.Any(conductor => branch.Nodes[conductor] == Node.Earth))
        .SelectMany(path => path, (_, conductor) => branch.Nodes[conductor]);

    private static IEnumerable<int> Anchors(WiredBranch branch) =>
        Earthed(branch).Concat(branch.Primitive.Anchored.Select(conductor => branch.Nodes[conductor]));

    /// <summary>
    /// The groups that are neutrals and have a voltage to find. A neutral is wired to earth or numbered above the phases;
    /// an unfed phase is neither, though a load or a shunt reactor may hang on it.
    /// </summary>
    private HashSet<int> Neutrals(IEnumerable<Port> livePorts)
    {
        var returns = Of(livePorts.Select(port => port.To));
        var neutrals = Of(All.Where(node => nodes[node].Conductor > 3));
        neutrals.IntersectWith(Of(branches.SelectMany(Anchors)).Union(returns));
        neutrals.UnionWith(Of(branches.Where(branch => branch.Kind is BranchKind.Line or BranchKind.Switch).SelectMany(Earthed)));

        // A two-wire service may number its neutral 2: loads return to it, and a rod earths it.
        var rods =
            branches.Where(branch => branch.Kind == BranchKind.Reactor && branch.Nodes.Length == 2 && branch.Nodes.Contains(Node.Earth));
        neutrals.UnionWith(Of(rods.SelectMany(rod => rod.Nodes)).Intersect(returns));
        return neutrals;
    }

    private HashSet<int> Of(IEnumerable<int> members) => [.. members.Where(node => node != Node.Earth).Select(Root)];

    private void Join(IEnumerable<int> members)
    {
        var first = Node.Earth;
        foreach (var node in members.Where(node => node != Node.Earth))
        {
            first = first == Node.Earth ? Root(node) : first;
            parent[Root(node)] = first;
        }
    }

    private int Root(int node)
    {
        while (node != Node.Earth && parent[node] != node)
        {
            node = parent[node] = parent[parent[node]];
        }

        return node;
    }
}
