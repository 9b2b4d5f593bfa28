using Mslp.Grid.Solving;
using static Mslp.Formats.Tests.Dss.Models;

namespace Mslp.Formats.Tests.Dss;

/// <summary>Power flows of networks as utilities have them, against hand calculations.</summary>
internal sealed class AwkwardNetworkTests
{
    private const string Resistive = "r1=0.1 x1=0 r0=0.1 x0=0 c1=0 c0=0";
    private const string Medium = "new circuit.c bus1=mv basekv=11 r1=1e-6 x1=0 r0=1e-6 x0=0\n";

    // 0.016 Ω on the low side, and no reactance to speak of.
    private const string Rated = "kvs=[11 0.4] kva=100 %loadloss=1 xhl=1e-6";

    [TestCase("new load.lost bus1=x kv=0.4")]
    [TestCase($"new line.island bus1=x bus2=y {Resistive}")]
    [TestCase($"new line.sw bus1=a bus2=x switch=y\nnew line.beyond bus1=x bus2=y {Resistive}\nopen line.sw 1")]
    [TestCase($"new line.sw bus1=a bus2=x switch=y\nnew line.beyond bus1=x bus2=y {Resistive}\nnew load.y bus1=y kv=0.4\nopen line.sw 2")]
    [TestCase("new line.sw bus1=a bus2=x switch=y enabled=no\nnew transformer.t buses=[x y] kvs=[0.4 0.4]\nnew generator.y bus1=y kv=0.4")]
    public void A_part_that_no_source_reaches_is_dead_and_leaves_the_rest_unchanged(string part)
    {
        var model = DssReader.Parse(Street + part);

        AssertIsStreet(model);
        Assert.That(model.Feeder.DeadNodes(), Is.SupersetOf(new[] { "x.1", "x.2", "x.3" }).And.None.StartsWith("a."));
        Assert.That(Solve(model).Where(node => node.Key[0] is 'x' or 'y').Select(node => node.Value), Has.All.EqualTo(Complex.Zero));
        Assert.That(model.Warnings[0].Message, Does.StartWith("bus \"x\" has no path to a source"));
    }

    [Test]
    public void A_dead_phase_carries_no_induced_current_in_an_estimate()
    {
        var model = DssReader.Parse(Supply + """
            new line.fuses bus1=s bus2=a r1=0 x1=0 r0=0 x0=0 c1=0 c0=0
            new line.coupled bus1=a bus2=b r1=0.1 x1=0 r0=0.4 x0=0 c1=0 c0=0
            new load.b phases=1 bus1=b.1 kv=0.23 kw=5 pf=1
            open line.fuses 1 2
            """);

        var volts = ExpectedVolts.Of(model.Feeder, WrittenPowerFlow.Solve(model.Feeder));

        Assert.That(model.Feeder.DeadNodes(), Is.EqualTo(new[] { "a.2", "b.2" }));
        Assert.That(volts["b.1"].Magnitude, Is.EqualTo(Behind((0.4 + (2 * 0.1)) / 3, 5e3)).Within(1e-4));
    }

    [TestCase("line.link bus1=a bus2=b r1=0 x1=0 r0=0 x0=0 c1=0 c0=0")]
    [TestCase("line.link bus1=a bus2=b length=0")]
    [TestCase("line.link bus1=a bus2=b length=1e-14")]
    [TestCase("line.link bus1=a bus2=b switch=y r1=1e-9 x1=0 r0=1e-9 x0=0")]
    [TestCase("line.link bus1=a bus2=b rmatrix=[0|0 0|0 0 0] xmatrix=[0|0 0|0 0 0]")]
    [TestCase("reactor.link bus1=a bus2=b r=0 x=0")]
    public void A_link_of_no_impedance_joins_its_ends(string link)
    {
        var model = DssReader.Parse($"{Street}new {link}\nedit load.home bus1=b");

        AssertIsStreet(model);
        Assert.That(Solve(model)["b.3"].Magnitude, Is.EqualTo(Behind(0.1, 10e3)).Within(1e-4));
        AssertIsStreet(DssReader.Parse(string.Join('\n', model.Feeder.Script)));
    }

    [Test]
    public void A_source_of_no_impedance_holds_its_voltage() => AssertIsStreet(DssReader.Parse($"{Street}edit vsource.source r1=0 r0=0"));

    [Test]
    public void Parallel_cables_share_the_current() => Assert.That(
        Solve($"{Street}new line.l2 bus1=a bus2=s {Resistive} length=3")["a.2"].Magnitude, Is.EqualTo(Behind(0.075, 10e3)).Within(1e-4));

    [Test]
    public void Two_transformers_in_parallel_halve_the_drop() => Assert.That(
        Solve($"{Medium}new transformer.t1 buses=[mv a] conns=[d y] {Rated}\nnew transformer.t2 like=t1 buses=[mv a]\nnew load.a bus1=a kv=0.4 kw=90 pf=1")["a.1"].Magnitude,
        Is.EqualTo(Behind(0.008, 30e3)).Within(1e-4));

    [TestCase("a", "delta", "bus1=a conn=delta")]
    [TestCase("a.1.2.3.4", "wye", "bus1=a.1.2.3.4")]
    public void A_secondary_with_no_earth_has_its_voltages_between_conductors(string bus, string winding, string load)
    {
        var volts =
            Solve($"{Medium}new transformer.t buses=[mv {bus}] conns=[delta {winding}] {Rated}\nnew load.a {load} kv=0.4 kw=90 pf=1");

        Assert.That((volts["a.1"] - volts["a.2"]).Magnitude, Is.EqualTo(Math.Sqrt(3) * Behind(0.016, 30e3)).Within(1e-3));
        Assert.That(volts["a.3"].Magnitude, Is.EqualTo(Behind(0.016, 30e3)).Within(1e-3));
    }

    [TestCase(1, "1.2.3", "lag")]
    [TestCase(3, "3.1.2", "lead")]
    [TestCase(5, "3.1.2", "lag")]
    [TestCase(7, "2.3.1", "lead")]
    [TestCase(9, "2.3.1", "lag")]
    [TestCase(11, "1.2.3", "lead")]
    public void The_low_side_of_a_Dyn_transformer_lags_by_its_clock_number(int clock, string conductors, string leadLag)
    {
        var volts = Solve($"{Medium}new transformer.t buses=[mv a.{conductors}] conns=[d y] leadlag={leadLag} {Rated}\nnew load.a bus1=a kv=0.4 kw=90 pf=1");

        Assert.That((volts["a.1"] - Complex.FromPolarCoordinates(Behind(0.016, 30e3), -clock * Math.PI / 6)).Magnitude, Is.LessThan(1e-3));
        Assert.That((volts["a.2"] / volts["a.1"]).Phase, Is.EqualTo(-2 * Math.PI / 3).Within(1e-6));
    }

    [Test]
    public void Demand_beyond_what_the_line_can_carry_has_no_solution()
    {
        // E² / 4R is 133 kW a phase.
        PowerFlowSolution At(int kw) =>
            WrittenPowerFlow.Solve(DssReader.Parse($"{Street}edit load.home kw={kw} vminpu=0 vlowpu=0 vmaxpu=1e9").Feeder);

        Assert.That(At(390).Volts.Span[3].Magnitude, Is.EqualTo(Behind(0.1, 130e3)).Within(1e-3));
        Assert.That(At(410).Failure, Does.Contain("cannot carry"));
    }
}
