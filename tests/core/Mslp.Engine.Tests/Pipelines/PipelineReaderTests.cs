using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;

namespace Mslp.Engine.Tests.Pipelines;

internal sealed class PipelineReaderTests
{
    private static readonly PluginCatalogue Catalogue = PluginCatalogue.Load([]);

    private ScratchFolder scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new ScratchFolder();

    [TearDown]
    public void Tidy() => scratch.Dispose();

    [Test]
    public void An_empty_file_is_a_whole_pipeline() => Assert.That(
        Read("").Plugins.Select(plugin => plugin.Info.Name),
        Is.EqualTo(["hourly-average", "equal", "native", "analytic", "paper-lp", "highs", "none", "none", "none", "none"]));

    [Test]
    public void Sections_merge_key_by_key_along_a_chain_of_files()
    {
        scratch.Write("base/tight.yaml", "extends: paper\ninput: { weeks: 3 }\nstages: { tolerance-kw: 0.5 }");

        var pipeline = Read("extends: base/tight.yaml\ninput: { use: hourly-average }\nstages: { max: 7 }");

        Assert.That((pipeline.Stages.Max, pipeline.Stages.ToleranceKw), Is.EqualTo((7, 0.5)));
        Assert.That(pipeline.ToYaml(), Does.Contain("weeks: 3").And.Contain("use: impedance-clusters"));
        Assert.That(pipeline.Files, Is.EquivalentTo([scratch.PathOf("my.yaml"), scratch.PathOf("base/tight.yaml")]));
    }

    [TestCase("input: { use: forecast }")]
    [TestCase("input: forecast")]
    public void Changing_a_use_drops_the_settings_of_the_plugin_it_replaces(string line) =>
        Assert.That(Read("extends: paper\n" + line).ToYaml(), Does.Contain("use: forecast").And.Not.Contain("weeks"));

    [TestCase("input.use=forecast", "input.trees=5")]
    [TestCase("input.trees=5", "input.use=forecast")]
    [TestCase("input.trees=5", "input=forecast")]
    [TestCase("input.trees=9", "input={use: forecast, trees: 5}")]
    public void Set_works_in_any_order(string first, string second) =>
        Assert.That(Read("extends: paper", first, second).ToYaml(), Does.Contain("use: forecast\n  trees: 5\n"));

    [Test]
    public void An_empty_value_restores_the_default() => Assert.That(Read("stages: { max: 3 }", "stages.max=").Stages.Max, Is.EqualTo(20));

    [Test]
    public void A_path_is_relative_to_the_file_that_gives_it()
    {
        scratch.Write("base/solver.yaml", "solver: { library: 'lib #1/highs.so' }");

        Assert.That(Read("extends: base/solver").ToYaml(), Does.Contain(Path.GetFullPath(scratch.PathOf("base/lib #1/highs.so"))));
    }

    [Test]
    [SetCulture("de-DE")]
    public void What_it_writes_reads_back_the_same()
    {
        var written = PipelineReader.Read(
            "paper", ["stages.tolerance-kw=0.000025", "limits.over-percent=6.5", "algebra=managed"], Catalogue).ToYaml();

        Assert.That(Read(written + "run: { anything: 1 }").ToYaml(), Is.EqualTo(written).And.Contain("over-percent: 6.5"));
    }

    [TestCase("input: { use: hourly-avg }", "my.yaml:2: there is no input plugin named \"hourly-avg\". Did you mean \"hourly-average\"?")]
    [TestCase("input: { use: equal }", "my.yaml:2: \"equal\" is a plugin for phases, not for input.")]
    [TestCase("input: { week: 2 }", "my.yaml:2: unknown key \"week\" for the input plugin \"hourly-average\". Did you mean \"weeks\"?")]
    [TestCase("phases: { uses: equal }", "Did you mean \"use\"?")]
    [TestCase("input: [profile]", "my.yaml:2: input must name one plugin")]
    [TestCase("powerflow: native", "my.yaml:2: unknown key \"powerflow\". Did you mean \"power-flow\"?")]
    [TestCase("stages: { max: many }", "my.yaml:2: stages.max is \"many\"")]
    [TestCase("version: 2", "my.yaml:2: version is \"2\"")]
    [TestCase("algebra: mkl", "my.yaml:2: algebra is \"mkl\", but MathNet's MKL provider is not installed")]
    [TestCase("extends: papr", "Did you mean \"paper\"?")]
    [TestCase("extends: my.yaml", "my.yaml:2: pipelines extend each other in a circle")]
    public void A_fault_names_file_line_and_cause(string line, string message) =>
        Assert.That(() => Read("# A pipeline\n" + line), Throws.TypeOf<BadInputException>().With.Message.Contain(message));

    [Test]
    public void All_faults_are_listed_at_once()
    {
        var faults =
            Assert.Throws<BadInputException>(() => Read("input: nothing\nstages: { max: 0 }\ncolour: red", "solver.speed=1")).Faults;

        Assert.That(faults.Select(fault => fault.Line), Is.EquivalentTo(new int?[] { 1, 2, 3, null }));
        Assert.That(faults.Select(fault => fault.File), Has.One.EqualTo("--set solver.speed=1"));
    }

    [TestCase("extends: ../outside.yaml", "outside the case's folder")]
    [TestCase("solver: { library: own.so }", "names code to load")]
    public void An_uploaded_pipeline_stays_in_its_folder_and_loads_no_code(string line, string message)
    {
        scratch.Write("outside.yaml", "");
        scratch.Write("case/good.yaml", "extends: paper");
        scratch.Write("case/bad.yaml", line);

        Assert.That(PipelineReader.Read("good.yaml", [], Catalogue, scratch.PathOf("case")).Name, Is.EqualTo("good"));
        Assert.That(() => PipelineReader.Read("bad.yaml", [], Catalogue, scratch.PathOf("case")),
            Throws.TypeOf<BadInputException>().With.Message.Contain(message));
    }

    [Test]
    public void Each_worker_has_its_own_instances()
    {
        var pipeline = Read("");
        using PipelineParts first = pipeline.Compose(_ => { }), second = pipeline.Compose(_ => { });

        Assert.That(first.Input.Plugin, Is.Not.SameAs(second.Input.Plugin));
        Assert.That(first.Solver.Plugin, Is.Not.SameAs(second.Solver.Plugin));
    }

    private Pipeline Read(string yaml, params string[] sets) => PipelineReader.Read(scratch.Write("my.yaml", yaml), sets, Catalogue);
}
