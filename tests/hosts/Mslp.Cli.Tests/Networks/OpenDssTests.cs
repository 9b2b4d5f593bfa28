using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Grid;

namespace Mslp.Cli.Tests.Networks;

/// <summary>The <c>opendss</c> plugin on the real library.</summary>
internal sealed class OpenDssTests
{
    private const string Awkward = """
        new circuit.c bus1=s basekv=0.4 r1=0 x1=0 r0=0 x0=0
        new line.link bus1=s bus2="Søndre Vej" r1=0 x1=0 r0=0 x0=0
        new line.Ærø bus1="Søndre Vej" bus2=Nørre length=2
        new line.other bus1="Søndre Vej" bus2=Nærre length=3
        new line.dead bus1=x bus2=y c1=0 c0=0
        new reactor.link bus1=Nørre bus2=b(1) r=0 x=0
        new load.Å bus1=b(1) kv=0.4 kw=20
        new load.Ø phases=1 bus1=Nærre kv=0.4 kw=20
        edit load.Ø phases=3
        """;

    private PipelineParts openDss = null!;
    private PipelineParts native = null!;

    [OneTimeSetUp]
    public void Compose()
    {
        var catalogue = PluginCatalogue.Load([]);
        openDss = PipelineReader.Read("paper-opendss", [], catalogue).Compose(_ => { });
        native = PipelineReader.Read("paper", [], catalogue).Compose(_ => { });
    }

    [SetUp]
    public void RequireLibrary()
    {
        if (string.IsNullOrEmpty(Environment.GetEnvironmentVariable("DSS_CAPI_LIBRARY")))
        {
            Assert.Ignore("OpenDSS is not part of the project; set DSS_CAPI_LIBRARY to the DSS C-API library.");
        }
    }

    [OneTimeTearDown]
    public void DisposeParts()
    {
        openDss.Dispose();
        native.Dispose();
    }

    [TestCaseSource(typeof(ExpectedVolts), nameof(ExpectedVolts.Models))]
    [SetCulture("da-DK")]
    public void A_model_as_written_gives_the_volts_of_its_own_files(string model)
    {
        var feeder = DssReader.Read(ExpectedVolts.ModelPath(model)).AsWritten;

        ExpectedVolts.AssertSame(ExpectedVolts.Of(feeder, openDss.PowerFlow.Plugin.SolveAsWritten(feeder)), ExpectedVolts.OfModel(model));
    }

    [TestCase("sources")]
    [TestCase("lines")]
    [TestCase("overhead-geometry")]
    [TestCase("cable-geometry")]
    [TestCase("two-winding-transformers")]
    [TestCase("three-winding-transformers")]
    [TestCase("generators")]
    [TestCase("storage")]
    [TestCase("faults-and-current-sources")]
    [TestCase(Awkward, TestName = "Links of no impedance, a dead part and names in any alphabet give the native volts")]
    [SetCulture("da-DK")]
    public void Powers_source_offsets_and_length_factors_give_the_native_volts(string model)
    {
        var written = (model == Awkward ? DssReader.Parse(model) : DssReader.Read(ExpectedVolts.ModelPath(model))).Feeder;
        var feeder = written.WithLengthFactors([.. written.Branches.Select((_, i) => 0.8 + (0.1 * (i % 5)))]);
        using var real = openDss.PowerFlow.Plugin.Prepare(new PowerFlowSetup(feeder));
        using var own = native.PowerFlow.Plugin.Prepare(new PowerFlowSetup(feeder));
        var random = new Random(7);
        for (var round = 0; round < 3; round++)
        {
            var request =
                new PowerFlowRequest(Enumerable.Range(0, feeder.State.Count).Select(_ => (8 * random.NextDouble()) - 3).ToArray());

            ExpectedVolts.AssertSame(
                ExpectedVolts.Of(feeder, real.Solve(request)), ExpectedVolts.Of(feeder, own.Solve(request)), share: 0.1);
        }
    }

    [Test]
    public void A_generator_that_takes_its_phases_from_another_gives_the_native_volts()
    {
        var feeder = DssReader.Parse($"{Awkward}\nnew generator.a phases=1 bus1=b(1).1 kv=0.23 kw=5\nnew generator.b like=a bus1=b(1).2")
            .Feeder;

        ExpectedVolts.AssertSame(
            ExpectedVolts.Of(feeder, openDss.PowerFlow.Plugin.SolveAsWritten(feeder)),
            ExpectedVolts.Of(feeder, native.PowerFlow.Plugin.SolveAsWritten(feeder)));
    }

    [Test]
    public void A_state_with_no_solution_fails_and_leaves_no_trace_on_the_next()
    {
        var feeder = DssReader.Parse(Awkward).Feeder;
        using var real = openDss.PowerFlow.Plugin.Prepare(new PowerFlowSetup(feeder));
        PowerFlowSolution At(double kw) =>
            real.Solve(new PowerFlowRequest(Enumerable.Range(0, feeder.State.Count).Select(i => i < 6 ? kw : 0).ToArray()));
        var before = At(5).Volts.ToArray();

        Assert.That(At(5000).Failure, Does.Contain("cannot carry"));
        Assert.That(At(5).Volts.ToArray(), Is.EqualTo(before));
    }

    [Test]
    public void Workers_solve_at_once_without_disturbing_each_other()
    {
        var feeder = DssReader.Read(ExpectedVolts.ModelPath("overhead-geometry")).Feeder;
        var plugin = openDss.PowerFlow.Plugin;
        Complex Solve(int kw)
        {
            using var flow = plugin.Prepare(new PowerFlowSetup(feeder));
            return flow.Solve(
                new PowerFlowRequest(Enumerable.Range(0, feeder.State.Count).Select(i => i == 0 ? kw : 0.0).ToArray())).Volts.Span[^2];
        }

        var together = Enumerable.Range(1, 40).AsParallel().AsOrdered().WithDegreeOfParallelism(4).Select(Solve).ToList();

        Assert.That(together, Is.Unique.And.EqualTo(Enumerable.Range(1, 40).Select(Solve)));
    }
}
