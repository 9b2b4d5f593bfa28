namespace Mslp.Cli.Tests.Networks;

internal sealed class PowerFlowVerbTests
{
    private const string Source = "new circuit.c bus1=s basekv=0.4 r1=0.1 x1=0 r0=0.1 x0=0\n";

    private ScratchFolder scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new ScratchFolder();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [Test]
    [SetCulture("da-DK")]
    public void The_table_holds_every_conductor_with_zero_for_a_dead_one()
    {
        var path = scratch.PathOf("new/volts.csv");

        var run = Outcome.Of("powerflow", ExpectedVolts.ModelPath("switches"), "--out", path);

        Assert.That(run.Exit, Is.Zero, run.Messages);
        ExpectedVolts.AssertSame(ExpectedVolts.Read(path), ExpectedVolts.OfModel("switches"));
        Assert.That(File.ReadAllLines(path), Does.Contain("bus,conductor,volts,degrees").And.Contain("e,1,0.000000,0.000000"));
        Assert.That(run.Messages, Does.Contain("bus \"e\" has no path to a source").And.Contain("Solved 5 buses"));
    }

    [Test]
    public void Without_a_file_the_table_is_printed() =>
        Assert.That(Outcome.Of("powerflow", scratch.Write("m.dss", Source)).Output, Does.Contain("\ns,2,230.940108,-120.000000\n"));

    [TestCase("new load.x bus1=s kw=ten", 2, "m.dss:2: load.x: kw is \"ten\"")]
    [TestCase("new load.x bus1=s kv=0.4 kw=500 pf=1 vminpu=0 vlowpu=0 vmaxpu=1e9", 1, "cannot carry")]
    public void A_model_with_no_solution_leaves_the_earlier_table(string line, int exit, string message)
    {
        var table = scratch.Write("volts.csv", "earlier");

        var run = Outcome.Of("powerflow", scratch.Write("m.dss", Source + line), "--out", table);

        Assert.That((run.Exit, File.ReadAllText(table)), Is.EqualTo((exit, "earlier")));
        Assert.That(run.Messages, Does.Contain(message));
    }

    [Test]
    public void The_table_never_replaces_the_model()
    {
        var model = scratch.Write("m.dss", Source);

        Assert.That((Outcome.Of("powerflow", model, "--out", model).Exit, File.ReadAllText(model)), Is.EqualTo((2, Source)));
    }

    [Test]
    public void Without_the_library_opendss_says_what_was_tried_and_what_to_do()
    {
        var library = scratch.PathOf("absent/libdss_capi.so");

        var run = Outcome.Of(
            "powerflow", scratch.Write("m.dss", Source), "--set", "power-flow.use=opendss", "--set", $"power-flow.library={library}");

        Assert.That(run.Exit, Is.EqualTo(2));
        Assert.That(run.Messages.Trim(), Does.Contain(library).And.Contain("pip install dss-python").And.Contain(
            "DSS_CAPI_LIBRARY").And.Not.Contain("\n"));
    }
}
