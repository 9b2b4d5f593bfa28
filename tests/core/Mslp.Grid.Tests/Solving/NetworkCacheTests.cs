using Mslp.Grid.Solving;

namespace Mslp.Grid.Tests.Solving;

internal sealed class NetworkCacheTests
{
    private static readonly Feeder Written = Generated(1);

    [Test]
    public void What_was_asked_before_does_not_change_a_solution()
    {
        var (cache, longer, other) = (new NetworkCache(), Stretched(1.3), Generated(2));
        var watched = Written.Buses[17].Nodes;
        (Feeder, ImmutableArray<int>)[] asked =
        [
            (Written, []), (longer, []), (Written, []), (Stretched(0.8), []), (longer, []),
            (longer, watched), (other, watched), (Written, []),
        ];

        var cached = asked.Select(one => Solve(cache.Reduce(one.Item1, one.Item2))).ToList();

        Assert.That(cached, Is.EqualTo(asked.Select(one => Solve(new ReducedNetwork(one.Item1, one.Item2)))));
    }

    [Test]
    public void The_written_feeder_outlasts_each_days_calibrated_one()
    {
        var cache = new NetworkCache();
        var first = cache.Reduce(Written, []);

        var calibrated = cache.Reduce(Stretched(1.1), []);

        using var all = Assert.EnterMultipleScope();
        Assert.That(calibrated.Whole.Pattern, Is.SameAs(first.Whole.Pattern));
        Assert.That(cache.Reduce(Written, []), Is.SameAs(first));
    }

    private static Feeder Generated(int seed) => DssReader.Parse(new GeneratedFeeder(seed, 40, 6).Text()).Feeder;

    private static Feeder Stretched(double factor) => Written.WithLengthFactors([.. Written.Branches.Select(_ => factor)]);

    /// <summary>The core's nodes only, with zero elsewhere.</summary>
    private static Complex[] Solve(ReducedNetwork network)
    {
        using var powerFlow = new ConstantPowerFlow(network);
        return powerFlow.Solve(new PowerFlowRequest(Enumerable.Repeat(2.0, network.Feeder.State.Count).ToArray()) { WatchedOnly = true })
            .Volts.ToArray();
    }
}
