using Mslp.Cli.Tests.Support;

namespace Mslp.Cli.Tests;

internal sealed class BrokenPluginTests
{
    private ScratchFolder scratch = null!;

    private string Plugins => scratch.PathOf("plugins");

    private string Bad => scratch.PathOf("plugins/Bad");

    [SetUp]
    public void AddAGoodPlugin()
    {
        scratch = new ScratchFolder();
        ThirdParty.Plugin(scratch.PathOf("plugins/Good"), ThirdParty.Forecaster("good", "2"));
    }

    [TearDown]
    public void Tidy() => scratch.Dispose();

    [Test]
    public void A_file_that_is_no_assembly_is_reported_as_corrupt()
    {
        scratch.Write("plugins/Bad/Bad.dll", "not an assembly");
        AssertLeftOut("Bad.dll is corrupt");
    }

    [Test]
    public void A_truncated_assembly_is_reported_as_corrupt()
    {
        var file = ThirdParty.Plugin(Bad, ThirdParty.Forecaster("bad", "1"));
        File.WriteAllBytes(file, File.ReadAllBytes(file)[..^300]);
        AssertLeftOut("Bad.dll is corrupt");
    }

    [TestCase("{ \"targets\": ")]
    [TestCase("[]")]
    public void A_corrupt_list_of_dependencies_is_named(string text)
    {
        ThirdParty.Plugin(Bad, ThirdParty.Forecaster("bad", "1"));
        scratch.Write("plugins/Bad/Bad.deps.json", text);
        AssertLeftOut("Bad.deps.json is corrupt");
    }

    [Test]
    public void An_empty_folder_is_reported()
    {
        Directory.CreateDirectory(Bad);
        AssertLeftOut("no assembly");
    }

    [Test]
    public void A_missing_dependency_is_named()
    {
        var library = ThirdParty.Library(
            scratch.PathOf("elsewhere/Weather.dll"), "2.0.0", "public static class Sky { public static int Kw() => 1; }");
        ThirdParty.Plugin(Bad, ThirdParty.Forecaster("bad", "Sky.Kw()"), library);
        AssertLeftOut("Weather 2.0.0.0 is missing");
        Assert.That(
            Estimate("bad").Expect(2).Messages, Does.Contain($"the plugin \"bad\" in {Bad} cannot be loaded").And.Contain("Weather"));
    }

    [Test]
    public void A_listed_file_that_was_not_shipped_is_named_though_the_host_has_its_own_version()
    {
        ThirdParty.Plugin(Bad, ThirdParty.Forecaster("bad", "1"));
        scratch.Write("plugins/Bad/Bad.deps.json", """
            { "runtimeTarget": { "name": "net" }, "targets": { "net": { "YamlDotNet/5.0.0": { "runtime": { "lib/net/YamlDotNet.dll": {} } } } } }
            """);
        AssertLeftOut("it lacks YamlDotNet.dll");
    }

    [Test]
    public void A_plugin_for_newer_contracts_is_refused_with_both_versions()
    {
        var contracts = ThirdParty.Library(
            scratch.PathOf("future/Mslp.Abstractions.dll"), "99.1.0",
                "namespace Mslp; public class PluginAttribute(string name, string line) : Attribute;");
        ThirdParty.Library(Path.Combine(Bad, "Bad.dll"), "1.0.0", "[Plugin(\"bad\", \"\")] class Future;", contracts);
        AssertLeftOut($"Mslp.Abstractions 99.1.0, and this MSLP has {typeof(IPlugin).Assembly.GetName().Version!.ToString(3)}");
    }

    [TestCase("class Bad;", "implements no contract")]
    [TestCase("class Bad(int days) : IInputPreparation { public Forecast Prepare(Day day) => null; }", "asks for Int32")]
    [TestCase("class Bad : IInputPreparation { Bad() { } public Forecast Prepare(Day day) => null; }", "one public constructor")]
    [TestCase("class Bad(ILpSolver inner) : ILpSolver { public LpSolution Solve(LinearProgram program) => null; }", "asks for ILpSolver")]
    [TestCase("class Bad(S s) : ILpSolver { public LpSolution Solve(LinearProgram p) => null; } record S { int a = int.Parse(\"x\"); }",
        "of S")]
    public void A_class_that_cannot_be_a_plugin_is_explained(string source, string cause)
    {
        ThirdParty.Plugin(Bad, "[Plugin(\"bad\", \"\")] " + source);
        AssertLeftOut(cause);
    }

    [Test]
    public void Two_plugins_of_one_name_are_an_error_that_names_both_folders()
    {
        ThirdParty.Plugin(Bad, ThirdParty.Forecaster("good", "1"));
        Assert.That(Estimate("good").Expect(2).Messages, Does.Contain(Bad).And.Contain(scratch.PathOf("plugins/Good")));
    }

    [Test]
    public void A_third_party_cannot_silently_replace_a_built_in_plugin()
    {
        ThirdParty.Plugin(Bad, ThirdParty.Forecaster("hourly-average", "1"));
        Assert.That(CliRun.Of("plugins", "--plugins", Plugins).Expect(2).Messages, Does.Contain(Bad).And.Contain("Mslp.Plugins.Inputs"));
    }

    [Test]
    public void One_folder_given_twice_or_by_its_own_name_is_no_duplicate() => Assert.That(
        CliRun.Of("plugins", "--plugins", Plugins, "--plugins", Plugins + "/", "--plugins", scratch.PathOf("plugins/Good"))
            .Expect(0).Output,
        Does.Contain("A third party's forecaster."));

    [Test]
    public void A_plugin_that_no_pipeline_names_is_not_loaded()
    {
        var folder = $"Idle{Guid.NewGuid():N}";
        ThirdParty.Plugin(scratch.PathOf($"plugins/{folder}"), ThirdParty.Forecaster("idle", "1"));
        bool IsLoaded() => AppDomain.CurrentDomain.GetAssemblies().Any(assembly => assembly.GetName().Name == folder);

        Estimate("good").Expect(0);
        Assert.That(IsLoaded(), Is.False);
        Estimate("idle").Expect(0);
        Assert.That(IsLoaded(), Is.True);
    }

    private CliRun Estimate(string input) =>
        CliRun.Of("estimate", TinyCase.Write(scratch), "--pipeline", "paper", "--plugins", Plugins, "--set", $"input.use={input}");

    private void AssertLeftOut(string cause)
    {
        var listing = CliRun.Of("plugins", "--plugins", Plugins).Expect(0);
        Assert.That(listing.Messages.Split('\n'), Has.One.Contain(Bad).And.Contain(cause));
        Assert.That(listing.Output, Does.Contain("  good ").And.Contain("  hourly-average ").And.Not.Contain("  bad "));
        Estimate("good").Expect(0);
    }
}
