using CsCheck;
using Mslp.Grid.Solving;
using Mslp.Networks;

namespace Mslp.Grid.Tests;

internal sealed class FeederChangeTests
{
    private const string Ring = """
        new circuit.c bus1=mv basekv=11 r1=0.1 x1=0.4 r0=0.1 x0=0.4
        new transformer.t buses=[mv a.1.2.3.0] conns=[delta wye] kvs=[11 0.4] kvas=[400 400] xhl=4
        new linecode.thick r1=0.2 x1=0.08 r0=0.8 x0=0.3 units=km normamps=300
        new linecode.thin r1=0.9 x1=0.09 r0=3 x0=0.4 units=km normamps=90
        new line.ab bus1=a bus2=b linecode=thick length=0.2
        new line.bc bus1=b bus2=c linecode=thick length=0.1
        new line.ad bus1=a bus2=d linecode=thick length=0.3
        new line.tie bus1=d bus2=c linecode=thick length=0.1 enabled=no
        new line.spur phases=1 bus1=d.1 bus2=e.1 r1=1 x1=0 length=0.02 units=km
        new load.home phases=1 bus1=c.1 kv=0.23 kw=5
        new load.shop bus1=d kv=0.4 kw=30

        """;

    private static readonly Feeder Written = DssReader.Parse(Ring).Feeder;

    private static IEnumerable<TestCaseData> Edits()
    {
        var thin = Written.Description!.CableTypes.Single(type => type.Name == "thin");
        var cafe = Written.Loads[0].Element! with { Name = "cafe", At = new("b", [3, 0]) };
        static TestCaseData Same(string script, params NetworkChange[] changes) => new(changes, script) { TestName = $"As \"{script}\"" };
        yield return Same("open line.bc 1", new SetOpen("line.bc", IsOpen: true));
        yield return Same("open line.ab 2 1", new SetOpen("Line.AB", IsOpen: true) { Terminal = 1, Conductor = 1 });
        yield return Same("enable line.tie", new SetOpen("line.tie", IsOpen: false));
        yield return Same("enable line.tie\nopen line.bc 1", new SetOpen("line.bc", true), new SetOpen("line.tie", false));
        yield return Same("edit transformer.t wdg=2 tap=1.025", new SetTap("transformer.t", Winding: 1, 1.025));
        yield return Same("edit load.home bus1=d.1", new MoveLoad("load.home", "d"));
        yield return Same("edit load.home bus1=c.3", new RephaseLoad("load.home", 1, 3));
        yield return Same("edit line.ad linecode=thin", new RetypeLine("line.ad", thin));
        yield return Same("edit line.ad length=0.45", new ScaleLine("line.ad", 1.5));
        yield return Same("new load.cafe like=home bus1=b.3", new AddLoad(cafe));
        yield return Same("disable load.shop", new DropLoad("load.shop"));
    }

    [TestCaseSource(nameof(Edits))]
    public void A_change_gives_the_volts_of_the_model_that_is_edited_by_hand(NetworkChange[] changes, string script)
    {
        var (changed, edited) = (Written.With(changes), Volts(DssReader.Parse(Ring + script).Feeder));

        ExpectedVolts.AssertSame(Volts(changed), edited, share: 1e-3);
        ExpectedVolts.AssertSame(Volts(DssReader.Parse(string.Join('\n', changed.Script)).Feeder), edited, share: 1e-3);
        Assert.That(Volts(Written), Is.Not.EqualTo(edited));
    }

    [Test]
    public void Everything_keeps_its_index_and_untouched_branches_are_shared()
    {
        var changed = Written.With(new DropLoad("load.home"), new SetOpen("line.spur", IsOpen: true));

        Assert.That(changed.Loads.Select(load => load.Name), Is.EqualTo(new[] { "home", "shop" }));
        Assert.That((changed.PhasesOf(0).Count, changed.LoadPhases.Length), Is.EqualTo((0, 3)));
        Assert.That(
            changed.Branches.Where((branch, at) => !ReferenceEquals(branch, Written.Branches[at])).Single().Name, Is.EqualTo("line.spur"));
        Assert.That(Written.Description!.Find("load.home")!.IsInService, Is.True);
    }

    [Test]
    public void A_line_keeps_its_calibrated_length_when_it_is_switched()
    {
        var calibrated = Written.WithLengthFactors([.. Written.Branches.Select(branch => branch.Name == "line.bc" ? 2.0 : 1)]);

        var back = calibrated.With(new SetOpen("line.ab", true)).With(new SetOpen("line.ab", false));

        ExpectedVolts.AssertSame(Volts(back), Volts(Written.With(new ScaleLine("line.bc", 2))), share: 1e-3);
    }

    [Test]
    public void Changes_one_after_another_give_the_feeder_that_is_derived_afresh()
    {
        var start = DssReader.Parse(new GeneratedFeeder(3, 25, 10) { Loops = 3, HasNeutral = true }.Text()).Feeder;
        string[] lines = [.. start.Branches.Where(branch => branch.Kind == BranchKind.Line).Select(branch => branch.Name)];
        var change = Gen.Select(Gen.Int[0, lines.Length - 1], Gen.Bool, Gen.Int[0, 3], (line, isOpen, phase) =>
            new SetOpen(lines[line], isOpen) { Conductor = phase == 0 ? null : phase });

        change.Array[1, 8].Sample(
            changes =>
            {
                var stepwise = changes.Aggregate(start, (feeder, next) => feeder.With(next));
                var afresh = start.Description!.With(changes).ToFeeder();
                Assert.That(stepwise.Nodes, Is.EqualTo(afresh.Nodes));
                Assert.That(stepwise.Branches.SelectMany(b => b.AdmittanceSiemens),
                    Is.EqualTo(afresh.Branches.SelectMany(b => b.AdmittanceSiemens)));
            },
            seed: "0000000000a1",
            iter: 30,
            threads: 1);
    }

    [Test]
    public void A_change_that_does_not_fit_says_why()
    {
        static string Fault(NetworkChange change) => Assert.Throws<BadInputException>(() => Written.With(change))!.Message;

        Assert.That(Fault(new SetOpen("line.bcc", true)), Does.EndWith("is not in the network. Did you mean \"line.bc\"?"));
        Assert.That(Fault(new SetOpen("line.spur", true) { Conductor = 2 }), Does.EndWith("has no conductor 2."));
        Assert.That(Fault(new SetTap("line.ab", 0, 1)), Does.EndWith("is not a transformer."));
        Assert.That(Fault(new MoveLoad("load.shop", "e")), Does.EndWith("at bus \"e\", which has no conductor 2."));
        Assert.That(Fault(new AddLoad(Written.Loads[0].Element!)), Does.EndWith("is in the network already."));
    }

    [Test]
    public void A_description_that_does_not_add_up_is_refused_with_each_element_and_its_place()
    {
        var network = Written.Description!;
        var line = (Line)network.Find("line.ab")!;
        var faulty =
            network with { Elements = [.. network.Elements, line, line with { Name = "x", To = new("b", [1]), Origin = ("gis.csv", 7) }] };

        Assert.That(Assert.Throws<BadInputException>(() => faulty.ToFeeder())!.Faults.Select(fault => fault.ToString()), Is.EqualTo(new[]
        {
            "network.dss:5: line.ab: another element has this name too.",
            "gis.csv:7: line.x: its terminals must all have the same number of conductors, from 1 to 25.",
        }));
    }

    private static Dictionary<string, Complex> Volts(Feeder feeder) => ExpectedVolts.Of(feeder, WrittenPowerFlow.Solve(feeder));
}
