namespace Mslp.Grid.Solving;

/// <summary>
/// Prepares one worker's feeders. It keeps the last two, and the order of elimination for as long as feeders differ only in their
/// branches' admittances. What it returns does not depend on what was asked before.
/// </summary>
public sealed class NetworkCache
{
    private ReducedNetwork? latest;
    private ReducedNetwork? before;

    /// <summary>Factorises a feeder, unless that is already done.</summary>
    /// <param name="watchedNodes">Those of any meters that will be read: <see cref="Measuring.MeterModel.WatchedNodes"/>.</param>
    public PreparedNetwork Prepare(Feeder feeder, ImmutableArray<int> watchedNodes) =>
        new(Reduce(feeder, watchedNodes.IsDefault ? [] : watchedNodes));

    internal ReducedNetwork Reduce(Feeder feeder, ImmutableArray<int> watched)
    {
        if (latest is null || !latest.Whole.Pattern.Fits(feeder, watched))
        {
            (latest, before) = (new ReducedNetwork(feeder, watched), null);
        }
        else if (latest.Feeder != feeder)
        {
            (latest, before) =
                (before?.Feeder == feeder ? before : new ReducedNetwork(new FactorisedNetwork(feeder, latest.Whole.Pattern)), latest);
        }

        return latest;
    }
}
