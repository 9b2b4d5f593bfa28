namespace Mslp.Plugins.Cim.Topology;

/// <summary>Disjoint sets of nodes.</summary>
internal sealed class Sets
{
    private readonly Dictionary<CimNode, CimNode> parents = [];

    public CimNode RootOf(CimNode node)
    {
        while (parents.TryGetValue(node, out var parent))
        {
            node = parents[node] = parents.GetValueOrDefault(parent, parent);
        }

        return node;
    }

    public void Join(IEnumerable<CimTerminal> terminals)
    {
        CimNode? first = null;
        foreach (var root in terminals.Select(terminal => RootOf(terminal.Node)))
        {
            if (root != (first ??= root))
            {
                parents[root] = first;
            }
        }
    }

    public bool AreJoined(CimNode one, CimNode other) => RootOf(one) == RootOf(other);
}
