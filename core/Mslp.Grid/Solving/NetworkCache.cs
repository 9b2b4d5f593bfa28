namespace Mslp.Grid.Solving;

/// <summary>
/// Reduces one worker's feeders. A run asks every day for the written feeder and for a newly calibrated one with the same wiring, so
/// the pattern and the last two networks are kept. What it returns does not depend on what was asked before.
/// </summary>
internal sealed class NetworkCache
{
    private ReducedNetwork? latest;
    private ReducedNetwork? before;

    /// <inheritdoc cref="ReducedNetwork(Feeder, ImmutableArray{int})"/>
    public ReducedNetwork Reduce(Feeder feeder, ImmutableArray<int> watched)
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
