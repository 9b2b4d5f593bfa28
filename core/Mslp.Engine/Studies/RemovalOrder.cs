using Mslp.Engine.Placement;
using Mslp.Estimation;

namespace Mslp.Engine.Studies;

/// <summary>
/// Orders the estimation meters from the least useful on: each time, the one whose loss raises the expected error least.
/// It goes by the posterior covariance, so the scores of the study play no part in its own order.
/// </summary>
internal static class RemovalOrder
{
    private const int Steps = 12;

    /// <summary>All but the most useful meter.</summary>
    public static ImmutableArray<int> LeastUsefulFirst(Case source, Pipeline pipeline, Action<string> warn, CancellationToken cancellation)
    {
        using var parts = pipeline.Compose(warn);
        using var posterior = new PosteriorErrors(SampleSteps.Of(source, pipeline, parts, Steps, cancellation), parts, []);
        var count = source.Estimation.Metering.Meters.Length;
        var (removed, variance) = (new List<int>(), posterior.Variances([]).Sum());

        // A meter only grows in worth as others go, so its last known worth is a bound, and only the least needs a new look.
        var queue = new PriorityQueue<(int Meter, int Round), (double Worth, int Meter)>(
            Enumerable.Range(0, count).Select(meter => ((meter, -1), (double.NegativeInfinity, meter))));
        while (removed.Count < count - 1 && queue.TryDequeue(out var least, out var rank))
        {
            cancellation.ThrowIfCancellationRequested();
            if (least.Round == removed.Count)
            {
                removed.Add(least.Meter);
                variance += rank.Worth;
            }
            else
            {
                queue.Enqueue((least.Meter, removed.Count), (posterior.Variances([.. removed, least.Meter]).Sum() - variance, least.Meter));
            }
        }

        return [.. removed];
    }
}
