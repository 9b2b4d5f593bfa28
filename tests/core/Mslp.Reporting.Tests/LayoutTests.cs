using Mslp.Reporting.Diagram;

namespace Mslp.Reporting.Tests;

internal sealed class LayoutTests
{
    [Test]
    public void No_two_ways_of_a_schematic_share_a_point([Range(1, 8)] int seed)
    {
        var random = new Random(seed);
        var tree = new FeederTree(
            Street.Of([.. Enumerable.Range(0, 150).Select(bus => random.Next(Math.Max(0, bus - (3 * seed)), bus + 1))]));

        var at = SchematicLayout.Of(tree);

        // A bus owns its own point, and its column as far as the rows of its children.
        var points = tree.Order.SelectMany(bus =>
        {
            var rows = tree.Children[bus].Append(bus).Select(each => (int)at[each].Y).ToList();
            return Enumerable.Range(rows.Min(), rows.Max() - rows.Min() + 1).Select(row => (at[bus].X, row));
        });
        Assert.That(points, Is.Unique);
    }

    [Test]
    public void A_cable_of_many_sections_leaves_room_for_the_branches_at_its_end()
    {
        var at = SchematicLayout.Of(new FeederTree(Street.Of([.. Enumerable.Range(0, 200), 200, 200])));

        Assert.That(at[..202].Select(bus => bus.X), Is.Ordered.And.Unique);
        Assert.That((at[202].X - at[200].X) / at[202].X, Is.GreaterThan(0.05));
    }

    [Test]
    public void Distance_takes_the_shorter_way_round_a_mesh_but_not_through_an_open_switch()
    {
        const string Tie = "new line.tie bus1=b0 bus2=b4 length=0.05 units=km";

        Assert.That(new FeederTree(Street.Of([0, 1, 2, 3], Tie)).Distances, Is.EqualTo(new[] { 0, 100, 200, 150, 50 }).Within(1e-6));
        Assert.That(new FeederTree(Street.Of([0, 1, 2, 3], $"{Tie}\nopen line.tie 1")).Distances[4], Is.EqualTo(400).Within(1e-6));
    }

    [Test]
    public void A_bus_without_coordinates_goes_between_its_neighbours_or_beside_its_parent()
    {
        (double, double)?[] given = [(500, 100), null, (520, 100), null, (520, 100), (520, 110)];
        var feeder = Street.Of([0, 1, 2, 2, 2]).WithBuses((bus, index) => bus with { Position = given[index] });

        var at = MapLayout.Of(feeder, new FeederTree(feeder))!;

        Assert.That((at[0], at[1], at[5]), Is.EqualTo(((0.0, 0.0), (500.0, 0.0), (1000.0, 500.0))));
        Assert.That(at, Is.Unique);
        Assert.That(double.Hypot(at[3].X - 1000, at[3].Y), Is.LessThan(100), "within a tenth of the map");
    }

    [Test]
    public void Coordinates_that_are_all_the_same_give_no_map()
    {
        var feeder = Street.Of([0, 1]).WithBuses((bus, _) => bus with { Position = (0, 0) });

        Assert.That(MapLayout.Of(feeder, new FeederTree(feeder)), Is.Null);
    }
}
