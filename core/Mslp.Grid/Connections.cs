namespace Mslp.Grid;

/// <summary>What a branch's admittance joins. An open conductor has none, and earth joins nothing.</summary>
internal static class Connections
{
    /// <summary>The buses of any two terminals between which current can pass.</summary>
    public static IEnumerable<(int From, int To)> BusesOf(Branch branch)
    {
        var ends = branch.Terminals;
        for (int near = 0, firstRow = 0; near < ends.Length; firstRow += ends[near++].Nodes.Length)
        {
            for (int far = 0, firstColumn = 0; far < ends.Length; firstColumn += ends[far++].Nodes.Length)
            {
                if (ends[near].Bus < ends[far].Bus && AreCoupled(branch, ends[near].Nodes, firstRow, ends[far].Nodes, firstColumn))
                {
                    yield return (ends[near].Bus, ends[far].Bus);
                }
            }
        }
    }

    /// <summary>The nodes at the two ends of each closed conductor. None runs through a transformer.</summary>
    public static IEnumerable<(int From, int To)> NodesOf(Branch branch)
    {
        if (branch.Kind == BranchKind.Transformer || branch.Terminals is not [var near, var far] || near.Bus == far.Bus)
        {
            yield break;
        }

        var size = near.Nodes.Length + far.Nodes.Length;
        for (var conductor = 0; conductor < Math.Min(near.Nodes.Length, far.Nodes.Length); conductor++)
        {
            var (from, to) = (near.Nodes[conductor], far.Nodes[conductor]);
            if (from != Node.Earth && to != Node.Earth && branch.AdmittanceSiemens[(conductor * size) + near.Nodes.Length + conductor] != 0)
            {
                yield return (from, to);
            }
        }
    }

    /// <summary>Labels each item with one member of its connected component.</summary>
    public static int[] Components(int count, IEnumerable<(int From, int To)> edges)
    {
        int[] parents = [.. Enumerable.Range(0, count)];
        foreach (var (from, to) in edges)
        {
            var root = Root(from);
            parents[Root(to)] = root;
        }

        return [.. Enumerable.Range(0, count).Select(Root)];

        int Root(int item)
        {
            while (parents[item] != item)
            {
                item = parents[item] = parents[parents[item]];
            }

            return item;
        }
    }

    private static bool AreCoupled(Branch branch, ImmutableArray<int> near, int firstRow, ImmutableArray<int> far, int firstColumn)
    {
        var size = BranchFlows.ConductorCount(branch);
        for (var row = 0; row < near.Length; row++)
        {
            for (var column = 0; near[row] != Node.Earth && column < far.Length; column++)
            {
                if (far[column] != Node.Earth && branch.AdmittanceSiemens[((firstRow + row) * size) + firstColumn + column] != Complex.Zero)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
