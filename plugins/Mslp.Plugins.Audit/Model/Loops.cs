using Mslp.Grid;

namespace Mslp.Plugins.Audit.Model;

internal static class Loops
{
    /// <summary>The closed branches that lie in a loop, or between two sources.</summary>
    public static IEnumerable<int> BranchesOf(FeederGraph graph) =>
        from bus in graph.Outward
        from link in graph.LinksOf(bus)
        where bus < link.Bus && graph.ParentBranch[bus] != link.Branch && graph.ParentBranch[link.Bus] != link.Branch
        from branch in Between(graph, bus, link.Bus).Select(far => graph.ParentBranch[far]).Append(link.Branch)
        select branch;

    /// <summary>The way from one bus to another along the branches that supply them, as the far bus of each branch.</summary>
    public static int[] Between(FeederGraph graph, int from, int to)
    {
        List<int> Above(int bus)
        {
            var buses = new List<int>();
            for (; graph.ParentBus[bus] >= 0; bus = graph.ParentBus[bus])
            {
                buses.Add(bus);
            }

            return buses;
        }

        List<int> first = Above(from), second = Above(to);
        return [.. first.Except(second), .. second.Except(first).Reverse()];
    }
}
