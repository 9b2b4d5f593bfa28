namespace Mslp.Cli.Tests.Networks;

/// <summary>
/// Estimates of networks as utilities have them. The history is 30% low, so the prior is over 1 V off at the far end, and the
/// meters are placed so that their readings settle every voltage.
/// </summary>
[TestFixture("paper")]
[TestFixture("default")]
[TestFixture("fast")]
internal sealed class AwkwardEstimateTests(string pipeline)
{
    private const double LowHistory = 0.7;
    private const string Meters = "head,lv,transformer.t end,b,";
    private const string Band = "\nbatchedit load..* vminpu=0.5 vmaxpu=1.5";

    private const string Street = """
        set defaultbasefrequency=50
        new circuit.c bus1=mv basekv=11 mvasc3=100 mvasc1=100
        new transformer.t buses=[mv lv] conns=[delta wye] kvs=[11 0.4] kva=250 xhl=4 %loadloss=1.2
        new linecode.cable r1=0.32 x1=0.08 r0=1.2 x0=0.32 c1=0 c0=0 units=km
        new line.la bus1=lv bus2=a linecode=cable length=0.2
        new line.ab bus1=a bus2=b linecode=cable length=0.2
        new load.a bus1=a kv=0.4 kw=24 pf=0.95
        new load.b bus1=b kv=0.4 kw=24 pf=0.95

        """;

    private const string OpenSection = "new line.sw bus1=b bus2=x switch=yes\nnew line.xy bus1=x bus2=y linecode=cable\nopen line.sw 1\n";
    private const string Link = "new line.link bus1=a bus2=a2 r1=0 x1=0 r0=0 x0=0 c1=0 c0=0\nedit line.ab bus1=a2\n";
    private const string Spur =
        "new line.spur phases=1 bus1=b.2 bus2=c.2 r1=0.3 x1=0.01\nnew load.c phases=1 bus1=c.2 kv=0.23 kw=4 pf=0.95\n";

    private const string FourWire = """
        new linecode.four nphases=4 r1=0.32 x1=0.08 r0=0.32 x0=0.08 c1=0 c0=0 units=km
        edit transformer.t buses=[mv lv.1.2.3.4]
        batchedit line..* linecode=four
        edit load.a bus1=a.1.2.3.4
        edit load.b bus1=b.1.2.3.4
        new load.one phases=1 bus1=b.2.4 kv=0.23 kw=2 pf=0.95
        """;

    private static IEnumerable<TestCaseData> Networks =>
    [
        Network("an isolated bus with a load", "new load.lost bus1=x kv=0.4"),
        Network("an isolated bus with a meter", "new line.island bus1=x bus2=y", $"{Meters} lost,x,"),
        Network("an open switch", OpenSection),
        Network("an open switch with a load and a meter behind it", $"{OpenSection}new load.y bus1=y kv=0.4", $"{Meters} lost,y,"),
        Network("one blown fuse",
            "new line.bx bus1=b bus2=x linecode=cable length=0.05\nnew load.x phases=1 bus1=x.2 kv=0.23\nopen line.bx 1 2"),
        Network("a link of no impedance", Link),
        Network("a link of tiny impedance", $"{Link}edit line.link r1=1e-12 r0=1e-12"),
        Network("a meter behind a link of no impedance", Link, $"{Meters} link,a2,line.link"),
        Network("parallel cables", "new line.la2 bus1=a bus2=lv linecode=cable length=0.6"),
        Network("two transformers in parallel", "new transformer.t2 like=t buses=[mv lv]"),
        Network(
            "two transformers apart",
            "new transformer.t2 like=t buses=[mv lv2]\nnew line.lc bus1=lv2 bus2=c linecode=cable length=0.3\nnew load.c like=a bus1=c",
            $"{Meters} head2,lv2,transformer.t2 end2,c,"),
        Network("a delta secondary with no earth", "edit transformer.t conns=[delta delta]\nbatchedit load..* conn=delta"),
        Network("a four-wire secondary with no earth", FourWire),
        Network("Dyn1", ""),
        Network("Dyn3", "edit transformer.t buses=[mv lv.3.1.2] leadlag=lead"),
        Network("Dyn5", "edit transformer.t buses=[mv lv.3.1.2]"),
        Network("Dyn7", "edit transformer.t buses=[mv lv.2.3.1] leadlag=lead"),
        Network("Dyn9", "edit transformer.t buses=[mv lv.2.3.1]"),
        Network("Dyn11", "edit transformer.t leadlag=lead"),
        Network("a meter on a single-phase bus", Spur, $"{Meters} spur,c,"),
        Network("two meters on one bus", "", $"{Meters} twin,b,"),
        Network("two meters at the head", "", $"{Meters} twin,lv,transformer.t"),
        Network("no meter at the head", "disable load.a", "near,a, end,b,"),
    ];

    [TestCaseSource(nameof(Networks))]
    public void What_is_energised_is_estimated_and_the_rest_is_empty(string change, string meters)
    {
        using var network = new MeasuredNetwork(Street + change + Band, meters, LowHistory);

        var run = network.Estimate(pipeline);

        Assert.That(run.Exit, Is.Zero, run.Messages);
        var (estimated, truth) = (network.Estimated, network.Truth);
        var errors = truth.Where(phase => phase.Value < 1000).ToDictionary(phase => phase.Key, phase => estimated[phase.Key] - phase.Value);
        Assert.That(estimated.Keys, Is.EquivalentTo(truth.Keys));
        Assert.That(network.Rows("steps.csv").Single()[1], Is.EqualTo("converged"));
        Assert.That(errors.Values, Has.All.InRange(-0.5, 0.5), string.Join(' ', errors.Select(error => $"{error.Key}:{error.Value:F2}")));
    }

    [Test]
    public void A_dead_section_changes_no_other_voltage()
    {
        using var plain = new MeasuredNetwork(Street + Band, Meters, LowHistory);
        using var longer = new MeasuredNetwork($"{Street}{OpenSection}new load.y bus1=y kv=0.4{Band}", $"{Meters} lost,y,", LowHistory);

        plain.Estimate(pipeline);
        longer.Estimate(pipeline);

        Assert.That(longer.Estimated.Values, Is.EqualTo(plain.Estimated.Values).Within(1.001e-3));
    }

    [Test]
    public void Demand_that_cannot_be_carried_is_never_called_converged_with_wrong_volts()
    {
        using var network = new MeasuredNetwork(Street + Band, Meters, historyShare: 100);

        var run = network.Estimate(pipeline);

        var step = network.Rows("steps.csv").Single();
        Assert.That(string.Join(',', step[4..]), Does.Contain("carr"));
        Assert.That(run.Exit, Is.EqualTo(step[1] == "failed" ? 3 : 0));
        Assert.That(step[1] != "converged" || Math.Abs(network.Estimated["b.1"] - network.Truth["b.1"]) < 0.5, string.Join(',', step));
    }

    private static TestCaseData Network(string name, string change, string meters = Meters) =>
        new TestCaseData(change, meters).SetArgDisplayNames(name);
}
