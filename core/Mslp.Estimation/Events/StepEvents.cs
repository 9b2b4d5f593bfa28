namespace Mslp.Estimation;

/// <summary>Joins what was told of a step with what was found.</summary>
internal static class StepEvents
{
    /// <param name="told">A switch or tap event for each change that was told.</param>
    /// <param name="feeder">The step's network.</param>
    public static ImmutableArray<GridEvent> Of(IEnumerable<GridEvent> told, GridState found, Feeder written, Feeder feeder)
    {
        var events = ImmutableArray.CreateBuilder<GridEvent>();

        // What the meters show of an element overrules what was told of it.
        foreach (var each in told.Where(own => !found.Events.Any(other => other.Kind == own.Kind && other.Element == own.Element)))
        {
            events.Add(each);
            if (each is { Kind: GridEventKind.Switch, State: "open" }
                && LostPhases(each.Element, written, feeder) is { Length: > 0 } phases)
            {
                events.Add(each with { Kind = GridEventKind.Outage, Phases = phases });
            }
        }

        events.AddRange(found.Events);
        return events.ToImmutable();
    }

    /// <summary>The phases that have lost their supply at one end of an open branch, and have it at another.</summary>
    private static string LostPhases(string element, Feeder written, Feeder feeder)
    {
        var ends = feeder.Branches.FirstOrDefault(branch => branch.Name == element)?.Terminals ?? [];
        int[] nodes = [.. ends.SelectMany(end => end.Nodes).Where(node => node != Node.Earth && feeder.Nodes[node].Conductor <= 3)];
        return !nodes.Any(node => feeder.Nodes[node].IsEnergised) ? "" : string.Concat(nodes
            .Where(node => written.Nodes[node].IsEnergised && !feeder.Nodes[node].IsEnergised)
            .Select(node => feeder.Nodes[node].Conductor).Distinct().Order());
    }
}
