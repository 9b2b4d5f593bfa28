using Mslp.Grid;

namespace Mslp.Estimation.Parts;

/// <summary>
/// Looks for ties that have closed untold, which no part can see alone. Two neighbours are estimated again as one network, and that
/// estimate replaces theirs if its topology has closed a tie between them. It depends on nothing but the step's own estimates.
/// </summary>
internal sealed class ClosedTies(Partition partition, int meters)
{
    // With so few pairs and meters it costs little to try all at every step, which finds a tie before either part is in doubt.
    private const int FewPairs = 4;
    private const int FewMeters = 40;

    private readonly bool triesAll = meters <= FewMeters
        && partition.Ties.DistinctBy(tie => (Math.Min(tie.Near, tie.Far), Math.Max(tie.Near, tie.Far))).Count() <= FewPairs;

    /// <summary>The pairs of neighbours to estimate as one: those of which either cannot explain its readings.</summary>
    public ImmutableArray<ImmutableArray<int>> Suspected(IReadOnlyList<PartStep> apart)
    {
        var places = new int[partition.Count];
        foreach (var (place, step) in apart.Index())
        {
            step.Group.ToList().ForEach(part => places[part] = place);
        }

        var pairs =
            from tie in partition.Ties
            let first = Math.Min(places[tie.Near], places[tie.Far])
            let second = Math.Max(places[tie.Near], places[tie.Far])
            where first != second && (triesAll || IsInDoubt(apart[first].Estimate) || IsInDoubt(apart[second].Estimate))
            select (first, second);
        return [.. pairs.Distinct().Select(pair => apart[pair.first].Group.AddRange(apart[pair.second].Group))];
    }

    /// <summary>The step's estimates, with each pair that has a closed tie in place of its two. The likeliest pair goes first.</summary>
    public List<PartStep> Settle(IReadOnlyList<PartStep> apart, IEnumerable<PartStep> pairs)
    {
        var (settled, taken) = (apart.ToList(), new HashSet<int>());
        var closed =
            from pair in pairs
            where pair.Estimate.Status != StepStatus.Failed
            let ties = Closed(pair).Except(apart.Where(step => pair.Group.Contains(step.Group[0])).SelectMany(Closed)).ToList()
            where ties.Count > 0
            orderby pair.Estimate.Events.Where(found => ties.Contains(found.Element)).Sum(found => found.Probability) descending
            select pair;
        foreach (var pair in closed.Where(pair => !taken.Overlaps(pair.Group)))
        {
            taken.UnionWith(pair.Group);
            settled[settled.FindIndex(step => step.Group[0] == pair.Group[0])] = pair;
            settled.RemoveAll(step => !ReferenceEquals(step, pair) && pair.Group.Contains(step.Group[0]));
        }

        return settled;
    }

    private static bool IsInDoubt(StepEstimate step) => step.Unexplained > 1 || !step.Rejections.IsEmpty || !step.Unknown.IsEmpty
        || step.Events.Any(found => !found.IsTold && found.Kind != GridEventKind.Tap);

    /// <summary>The names of the ties within a group through which current can pass.</summary>
    private IEnumerable<string> Closed(PartStep step) =>
        from tie in partition.Ties
        where step.Group.Contains(tie.Near) && step.Group.Contains(tie.Far)
        let branch = step.Estimate.Feeder.Branches[step.Part.BranchOf(tie.Branch)!.Value]
        where Connections.BusesOf(branch).Any()
        select branch.Name;
}
