namespace Mslp.Estimation.Parts;

internal static class DeadBuses
{
    /// <summary>Gives each group of buses that no source reaches the label of the nearest live bus, across open branches.</summary>
    /// <param name="labels">For each bus, the label of its group.</param>
    public static int[] Attached(Feeder feeder, int[] labels, IEnumerable<int> live)
    {
        var neighbours = feeder.Branches
            .SelectMany(branch => branch.Terminals.SelectMany(_ => branch.Terminals, (near, far) => new { Near = near.Bus, Far = far.Bus }))
            .Where(link => labels[link.Near] != labels[link.Far]).ToLookup(link => labels[link.Near], link => labels[link.Far]);
        var waiting = new Queue<int>(live.Select(bus => labels[bus]).Distinct());
        var owners = waiting.ToDictionary(label => label);
        while (waiting.TryDequeue(out var label))
        {
            foreach (var next in neighbours[label].Where(next => owners.TryAdd(next, owners[label])))
            {
                waiting.Enqueue(next);
            }
        }

        return [.. labels.Select(label => owners.GetValueOrDefault(label, label))];
    }
}
