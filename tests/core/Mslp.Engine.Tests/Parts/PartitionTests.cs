using Mslp.Estimation;
using Mslp.Estimation.Parts;
using Mslp.Grid.Solving;
using Mslp.Networks;
using NodaTime;

namespace Mslp.Engine.Tests.Parts;

internal sealed class PartitionTests
{
    private static readonly GeneratedTown Shared = Towns.Tied with { SharesSource = true };

    [Test]
    public void Each_transformer_heads_a_feeder_whoever_supplies_it([Values] bool sharesSource)
    {
        var areas = new SupplyAreas((Towns.Tied with { SharesSource = sharesSource }).Feeder());

        Assert.That(areas.All.Select(area => (area.Name, area.Buses.Length, area.Loads.Length)),
            Is.EqualTo([("transformer.t1", 11, 10), ("transformer.t2", 11, 10), ("transformer.t3", 11, 10)]));
    }

    [Test]
    public void Parallel_transformers_head_one_feeder_and_regulators_and_service_transformers_none()
    {
        var areas = new SupplyAreas(Shared.Feeder("""
            new transformer.twin buses=[mv1 s1] conns=[delta wye] kvs=[20 0.4] kvas=[400 400]
            new transformer.booster buses=[s2a5 raised] kvs=[0.4 0.42] kvas=[50 50]
            new transformer.service phases=1 buses=[mv3.1 farm.1] kvs=[11.547 0.23] kvas=[25 25]
            new load.farm phases=1 bus1=farm.1 kv=0.23 kw=2
            """));

        Assert.That(areas.All.Select(area => (area.Name, area.Supplies.Length, area.Above)),
            Is.EqualTo([("transformer.t1", 2, 3), ("transformer.t2", 1, 3), ("transformer.t3", 1, 3), ("vsource.source", 1, -1)]));
    }

    [TestCase("", 3, 2)]
    [TestCase("close line.tie1 2", 2, 1)]
    [TestCase("close line.tie1 2 3", 2, 1)]
    [TestCase("open line.s2a3 1", 3, 2)]
    [TestCase("new line.ring bus1=mv1 bus2=mv3 linecode=cable", 2, 2)]
    [TestCase("new transformer.spare buses=[mv1 s3] conns=[delta wye] kvs=[20 0.4]\nopen transformer.spare 1", 2, 2)]
    public void Parts_end_where_no_current_can_pass(string change, int parts, int ties)
    {
        var partition = new Partition(Towns.Tied.Feeder(change));

        Assert.That((partition.Count, partition.Ties.Length), Is.EqualTo((parts, ties)));
    }

    [Test]
    public void Feeders_under_one_source_are_one_part() => Assert.That(new Partition(Shared.Feeder()).Count, Is.EqualTo(1));

    [TestCase("")]
    [TestCase("disable line.tie2")]
    [TestCase("new line.ring bus1=mv1 bus2=mv3 linecode=cable units=km length=5\nopen line.ring 1")]
    [TestCase("open line.s2a3 1")]
    public void Each_part_has_the_volts_that_it_has_in_the_whole(string change)
    {
        var whole = Towns.Tied.Feeder(change);
        var partition = new Partition(whole);

        var differences = Enumerable.Range(0, 3).SelectMany(part => Differences(whole, partition.Cut([part])));

        Assert.That(differences, Has.Exactly(whole.Nodes.Length).Items.And.All.LessThan(1e-5));
    }

    [TestCase(false, "vsource.source vsource.g3")]
    [TestCase(true, "vsource.grid_mv1 vsource.grid_mv3")]
    public void Picked_feeders_have_the_volts_that_they_have_in_the_whole(bool sharesSource, string sources)
    {
        var whole = new GeneratedTown(3, 5) { SharesSource = sharesSource }.Feeder();

        var part = PickedAreas.Cut(whole, new SupplyAreas(whole), ["transformer.t3", "transformer.t1"]);

        Assert.That(part.Feeder.Sources.Select(source => source.Name), Is.EqualTo(sources.Split(' ')));
        Assert.That(Differences(whole, part), Has.Exactly(2 * 3 * 12).Items.And.All.LessThan(1e-3));
    }

    [Test]
    public void An_equivalent_source_has_the_impedance_of_the_grid_above()
    {
        var whole = Shared.Feeder();
        var grid = (VoltageSource)whole.Description!.Find("vsource.source")!;

        var source = new EquivalentSources(whole).At(whole.Bus("mv3"), []);

        // Six kilometres of cable. Its charging current moves the sum by about 1%.
        Assert.That((source.PositiveOhms - grid.PositiveOhms - (6 * new Complex(0.21, 0.08))).Magnitude, Is.LessThan(0.1));
    }

    [TestCase(10, 20, 9, 3, "not closed yet")]
    [TestCase(10, 20, 10, 2, "closed")]
    [TestCase(10, 20, 30, 2, "closed in the past that is learned from")]
    [TestCase(-70, -60, 30, 3, "closed before that")]
    [TestCase(-70, 40, 30, 2, "closed since before that")]
    public void A_tie_joins_its_parts_while_it_was_told_closed_within_the_weeks_that_count(
        int closed, int opened, int step, int groups, string why)
    {
        static Instant Day(int day) => Towns.Options.From + Duration.FromDays(day);
        ImmutableArray<Switching> rows =
            [new(Day(closed), new SetOpen("line.tie1", false)), new(Day(opened), new SetOpen("line.tie1", true))];

        Assert.That(new Partition(Towns.Evening.Feeder).Groups(rows, Day(0), Day(step)), Has.Length.EqualTo(groups), why);
    }

    private static IEnumerable<double> Differences(Feeder whole, NetworkPart part)
    {
        var (all, own) =
            (PreparedNetwork.SolveAsWritten(whole).Volts.ToArray(), PreparedNetwork.SolveAsWritten(part.Feeder).Volts.ToArray());
        return part.Nodes.Index().Select(node => (own[node.Index] - all[node.Item]).Magnitude);
    }
}
