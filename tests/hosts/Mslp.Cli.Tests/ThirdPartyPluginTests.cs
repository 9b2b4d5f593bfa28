using Mslp.Cli.Tests.Support;

namespace Mslp.Cli.Tests;

internal sealed class ThirdPartyPluginTests
{
    private ScratchFolder scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new ScratchFolder();

    [TearDown]
    public void Tidy() => scratch.Dispose();

    [TestCase("input", "IInputPreparation { public Forecast Prepare(Day day) => throw new Exception(\"no weather\"); }", "no weather")]
    [TestCase("input", "IInputPreparation { public Faulty() => throw new Exception(\"no licence\"); public Forecast Prepare(Day day) => null; }", "no licence")]
    [TestCase("input", "IInputPreparation { public Forecast Prepare(Day day) => null; }", "null")]
    [TestCase("input", "IInputPreparation { public Forecast Prepare(Day day) => Forecast.For(day, (_, _) => new(double.NaN, 0)); }", "NaN")]
    [TestCase("input", "IInputPreparation { public Forecast Prepare(Day day) => new([]); }", "wrong shape")]
    [TestCase("input", "IInputPreparation { public Forecast Prepare(Day day) => new([.. day.Times.Select(_ => new Demand([new(1, 0)]))]); }", "wrong shape")]
    [TestCase("phases", "IPhaseDisaggregation { public PhaseSplits Split(Day day) => new(default); }", "wrong shape")]
    [TestCase("sensitivity", "ISensitivity { public IPreparedSensitivity Prepare(IMeteredFeeder feeder) => throw new Exception(\"odd\"); }",
        "odd")]
    [TestCase("solver", "ILpSolver { public LpSolution Solve(LinearProgram program) => throw new Exception(\"no pivot\"); }", "no pivot")]
    [TestCase("solver", "ILpSolver { public LpSolution Solve(LinearProgram program) => new(LpStatus.Optimal); }", "wrong shape")]
    [TestCase("calibration", "ICalibration { public Calibration Calibrate(CalibrationRequest request) => new() { ChannelOffsets = [1] }; }",
        "wrong shape")]
    public void A_plugin_that_breaks_its_contract_is_named_as_the_cause(string section, string body, string cause)
    {
        ThirdParty.Plugin(scratch.PathOf("plugins/Faulty"), "[Plugin(\"faulty\", \"\")] class Faulty : " + body);

        var run = Estimate($"{section}.use=faulty").Expect(3);

        Assert.That(run.Messages.Split('\n'), Has.Some.Contain($"the {section} plugin \"faulty\"").And.Contain(cause));
        Assert.That(File.ReadAllText(scratch.PathOf("case/results/steps.csv")), Does.Contain("failed").And.Contain("faulty"));
        Assert.That(File.ReadAllText(scratch.PathOf("case/results/voltages.csv")), Does.Not.Contain("NaN"));
    }

    [Test]
    public void A_plugin_that_throws_when_disposed_costs_only_a_warning()
    {
        var source = ThirdParty.Forecaster("untidy", "1", "public void Dispose() => throw new Exception(\"still open\");");
        ThirdParty.Plugin(scratch.PathOf("plugins/Untidy"),
            source.Replace(": IInputPreparation", ": IInputPreparation, IDisposable", StringComparison.Ordinal));

        Assert.That(Estimate("input.use=untidy").Expect(0).Messages, Does.Contain("\"untidy\"").And.Contain("still open"));
    }

    [Test]
    public void Two_plugins_and_the_host_each_keep_their_own_version_of_a_managed_library()
    {
        foreach (var (folder, version) in new[] { ("Input", 1), ("Phases", 99) })
        {
            var library = ThirdParty.Library(
                scratch.PathOf($"plugins/{folder}/YamlDotNet.dll"), $"{version}.0.0",
                    $"public static class Yaml {{ public static int Version() => {version}; }}");
            ThirdParty.Plugin(scratch.PathOf($"plugins/{folder}"), Reporter(folder, "Yaml.Version()"), library);
        }

        Assert.That(Estimate("input.use=reporter", "phases.use=reporter")
            .Expect(0).Messages, Does.Contain("Input sees 1.").And.Contain("Phases sees 99."));
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "It borrows two native libraries of the Unix runtime.")]
    public void Two_plugins_each_keep_their_own_native_library_of_one_name()
    {
        var extension = OperatingSystem.IsMacOS() ? ".dylib" : ".so";
        foreach (var (folder, library, function, call) in new[]
        {
            ("Input", "libSystem.Native", "int SystemNative_GetPid()", "SystemNative_GetPid()"),
            ("Phases", "libSystem.IO.Compression.Native", "uint CompressionNative_Crc32(uint sum, byte[] bytes, int count)",
                "CompressionNative_Crc32(0, [97], 1)"),
        })
        {
            ThirdParty.Plugin(scratch.PathOf($"plugins/{folder}"),
                Reporter(folder, call, $"[System.Runtime.InteropServices.DllImport(\"acme\")] static extern {function};"));
            File.Copy(Path.Combine(ThirdParty.RuntimeFolder, library + extension), scratch.PathOf($"plugins/{folder}/libacme{extension}"));
        }

        // 3904355907 is the CRC-32 of "a".
        Assert.That(
            Estimate("input.use=reporter", "phases.use=reporter").Expect(0).Messages,
            Does.Contain($"Input sees {Environment.ProcessId}.").And.Contain("Phases sees 3904355907."));
    }

    [Test]
    public void A_plugin_that_carries_a_copy_of_the_contracts_still_shares_the_hosts()
    {
        ThirdParty.Plugin(scratch.PathOf("plugins/Whole"), ThirdParty.Forecaster("whole", "1"));
        foreach (var type in new[] { typeof(IPlugin), typeof(NodaTime.Instant), typeof(System.Composition.ExportAttribute),
            typeof(ImmutableArray) })
        {
            File.Copy(type.Assembly.Location, scratch.PathOf($"plugins/Whole/{Path.GetFileName(type.Assembly.Location)}"));
        }

        Assert.That(Estimate("input.use=whole").Expect(0).Messages, Does.Contain("4 converged"));
    }

    [Test]
    public void Settings_of_every_kind_are_listed_described_and_repeated_by_run_yaml()
    {
        ThirdParty.Plugin(scratch.PathOf("plugins/Rich"), """
            enum Sky { Clear, VeryCloudy }
            record Station { public string Name { get; init; } = "a: #b"; public double[] At { get; init; } = [1.5, -2]; }
            record Settings
            {
                public Sky Sky { get; init; }
                public double Cap { get; init; } = double.PositiveInfinity;
                public System.Collections.Immutable.ImmutableArray<Station> Stations { get; init; }
                public required int DaysAhead { get; init; }
            }
            """ + ThirdParty.Forecaster("rich", "1", "public Forecaster(Settings settings) { }"));
        var plugins = scratch.PathOf("plugins");

        Assert.That(
            CliRun.Of("plugins", "--plugins", plugins).Output, Does.Contain("days-ahead: (required)").And.Contain("clear, very-cloudy"));
        Assert.That(
            CliRun.Of("schema", "pipeline", "--plugins", plugins).Output, Does.Contain("\"days-ahead\"").And.Contain("\"very-cloudy\""));
        Assert.That(Estimate("input.use=rich").Expect(2).Messages, Does.Contain("\"input.days-ahead\" is missing"));

        Estimate("input.days-ahead=2", "input.sky=very-cloudy", "input.stations=[{}, {name: \"it's\\n\"}]", "input.use=rich").Expect(0);
        var first = scratch.PathOf("case/results/run.yaml");
        CliRun.Of("estimate", scratch.PathOf("case"), "--pipeline", first, "--plugins", plugins, "--out", scratch.PathOf("again"))
            .Expect(0);
        string PipelineIn(string file) => File.ReadAllText(file).Split("\nrun:")[0];
        Assert.That(
            PipelineIn(scratch.PathOf("again/run.yaml")), Is.EqualTo(PipelineIn(first)).And.Contain("{name: 'a: #b', at: [1.5, -2]}"));
    }

    /// <summary>An input or phases plugin that warns of what an expression gives.</summary>
    private static string Reporter(string folder, string expression, string members = "") => $$"""
        [Plugin("reporter", "")]
        class Reporter : {{(folder == "Input" ? "IInputPreparation" : "IPhaseDisaggregation")}}
        {
            {{members}}
            public Reporter(PluginContext context) => context.Warn($"{{folder}} sees {({{expression}})}.");
            public Forecast Prepare(Day day) => Forecast.For(day, (_, _) => new(3, 0));
            public PhaseSplits Split(Day day) => PhaseSplits.Even(day);
        }
        """;

    private CliRun Estimate(params string[] sets) => CliRun.Of(
        ["estimate", TinyCase.Write(scratch), "--pipeline", "paper", "--plugins", scratch.PathOf("plugins"),
            .. sets.SelectMany(set => new[] { "--set", set })]);
}
