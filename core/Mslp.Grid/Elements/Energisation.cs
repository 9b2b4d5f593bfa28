namespace Mslp.Grid.Elements;

/// <summary>Finds the nodes that a source reaches, and the neutrals that go with them.</summary>
internal sealed class Energisation
{
    private readonly IReadOnlyList<Node> nodes;

    // Disjoint sets of the nodes that energise each other.
    private readonly int[] parent;

    private Energisation(IReadOnlyList<Node> nodes) => (this.nodes, parent) = (nodes, [.. Enumerable.Range(0, nodes.Count)]);

    public static bool[] Find(IReadOnlyList<Node> nodes, IReadOnlyList<WiredBranch> branches, IEnumerable<Source> sources, IEnumerable<Load> loads)
    {
        var groups = new Energisation(nodes);
        foreach (var branch in branches)
        {
            foreach (var path in branch.Primitive.Paths)
            {
                groups.Join(path.Select(conductor => branch.Nodes[conductor]));
            }
        }

        var live = groups.Of(sources.SelectMany(source => source.Ports).SelectMany(port => new[] { port.From, port.To }));
        var liveBuses = Enumerable.Range(0, nodes.Count).Where(node => live.Contains(groups.Root(node))).Select(node => nodes[node].Bus).ToHashSet();
        var neutrals = groups.Neutrals(branches, loads.SelectMany(load => load.Ports).Where(port => live.Contains(groups.Root(port.From))));
        neutrals.IntersectWith(groups.Of(Enumerable.Range(0, nodes.Count).Where(node => liveBuses.Contains(nodes[node].Bus))));
        live.UnionWith(neutrals);
        return [.. Enumerable.Range(0, nodes.Count).Select(node => live.Contains(groups.Root(node)))];
    }

    /// <summary>
    /// The groups that are neutrals and have a voltage to find. A neutral is wired to earth or numbered above the phases;
    /// an unfed phase is neither, though a load or a shunt reactor may hang on it.
    /// </summary>
    private HashSet<int> Neutrals(IReadOnlyList<WiredBranch> branches, IEnumerable<Port> livePorts)
    {
        var (earthed, shunted) = (new List<int>(), new List<int>());
        foreach (var branch in branches)
        {
            var toEarth = branch.Primitive.Paths
                .Where(path => branch.Kind != BranchKind.Transformer && path.Any(conductor => branch.Nodes[conductor] == Node.Earth))
                .SelectMany(path => path).Select(conductor => branch.Nodes[conductor]);
            (branch.Kind is BranchKind.Line or BranchKind.Switch ? earthed : shunted).AddRange(toEarth);
            shunted.AddRange(branch.Primitive.Anchored.Select(conductor => branch.Nodes[conductor]));
        }

        var returns = Of(livePorts.Select(port => port.To));
        var neutrals = Of(Enumerable.Range(0, nodes.Count).Where(node => nodes[node].Conductor > 3));
        neutrals.IntersectWith(Of(shunted).Union(returns));
        neutrals.UnionWith(Of(earthed));

        // A two-wire service may number its neutral 2: loads return to it, and a rod earths it.
        var rods = branches.Where(branch => branch.Kind == BranchKind.Reactor && branch.Nodes.Length == 2 && branch.Nodes.Contains(Node.Earth));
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
