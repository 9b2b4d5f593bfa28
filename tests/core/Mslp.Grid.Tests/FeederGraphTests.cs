using static Mslp.Grid.Tests.Street;

namespace Mslp.Grid.Tests;

internal sealed class FeederGraphTests
{
    private static readonly FeederGraph Radial = new(With(Tie));
    private static readonly FeederGraph Meshed = new(With());

    [Test]
    public void Each_bus_is_reached_the_shortest_closed_way()
    {
        using var all = Assert.EnterMultipleScope();
        Assert.That(Radial.DistanceMetres, Is.EqualTo([0, 100, 150, 180, 160]));
        Assert.That(Radial.Outward, Is.EqualTo([Head, A, B, End, C]));
        Assert.That(Radial.ParentBranch, Is.EqualTo([-1, Main, ToB, ToC, ToEnd]));
        Assert.That(Meshed.ParentBus[C], Is.EqualTo(B));
        Assert.That(Meshed.DistanceMetres[C], Is.EqualTo(170));
    }

    [Test]
    public void No_way_leads_beyond_an_open_line()
    {
        var graph = new FeederGraph(With(Tie, ToB));

        using var all = Assert.EnterMultipleScope();
        Assert.That(graph.DepthFirst(), Is.EqualTo([Head, A, C]));
        Assert.That(graph.DistanceMetres[End], Is.NaN);
        Assert.That(graph.NearestOf([C]), Is.EqualTo([C, C, -1, C, -1]));
    }

    [Test]
    public void A_mesh_keeps_its_supply_where_a_radial_feeder_loses_it()
    {
        using var all = Assert.EnterMultipleScope();
        Assert.That(Radial.SuppliedWithout(ToB), Is.EqualTo([true, true, false, true, false]));
        Assert.That(Meshed.SuppliedWithout(ToB), Is.All.True);
    }

    [TestCase(A, false, 1)]
    [TestCase(A, true, -1)]
    [TestCase(C, true, 1)]
    [TestCase(C, false, -1)]
    public void A_meter_at_either_end_of_a_line_sees_the_loads_beyond_it(int bus, bool arrives, int sign)
    {
        var meter = new Meter("m", bus) { Flow = new(ElementKind.Branch, ToC, arrives) };

        var behind = Radial.LoadsBehind(meter)!;

        using var all = Assert.EnterMultipleScope();
        Assert.That(behind.LoadPhases, Is.EqualTo([1]));
        Assert.That(behind.Sign, Is.EqualTo(sign));
        Assert.That(Meshed.LoadsBehind(meter), Is.Null);
    }

    [Test]
    public void A_conductor_is_followed_through_a_change_of_its_number()
    {
        using var all = Assert.EnterMultipleScope();
        Assert.That(Radial.PhaseAt(Head, At(C)), Is.EqualTo(1));
        Assert.That(Radial.PhaseAt(C, At(Head)), Is.EqualTo(2));
        Assert.That(new FeederGraph(With(Tie, ToC)).PhaseAt(Head, At(C)), Is.Null);
    }

    [Test]
    public void An_open_transformer_is_no_second_way_to_a_load()
    {
        var street = With(Tie);
        var branches = street.Branches.SetItem(Tie, street.Branches[Tie] with { Kind = BranchKind.Transformer });
        var graph = new FeederGraph(new Feeder(street.Buses, street.Nodes, branches, street.Sources, street.Loads));

        Assert.That(graph.LoadsBehind(new Meter("m", A) { Flow = new(ElementKind.Branch, ToC, false) })?.LoadPhases, Is.EqualTo([1]));
    }
}
