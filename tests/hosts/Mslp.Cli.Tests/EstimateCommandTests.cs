using System.Globalization;
using Mslp.Cli.Tests.Support;

namespace Mslp.Cli.Tests;

internal sealed class EstimateCommandTests
{
    [Test]
    public void Results_go_into_the_cases_folder_and_only_messages_are_printed()
    {
        using var scratch = new ScratchFolder();

        var run = CliRun.Of("estimate", Path.Combine(TinyCase.Write(scratch), "case.yaml")).Expect(0);

        Assert.That(File.ReadAllLines(scratch.PathOf("case/results/voltages.csv")), Has.Length.EqualTo(1 + (4 * 3)));
        Assert.That(run.Messages, Does.Contain("4 steps").And.Contain("withheld meters").And.Contain(scratch.PathOf("case/results")));
        Assert.That(run.Output, Is.Empty);
    }

    [TestCase("", "Usage")]
    [TestCase("estimat x", "Did you mean \"estimate\"?")]
    [TestCase("estimate", "argument missing")]
    [TestCase("estimate x --pipline paper", "Did you mean \"--pipeline\"?")]
    [TestCase("estimate --job=2", "Did you mean \"--jobs\"?")]
    [TestCase("estimate x --jobs 0", "--jobs is \"0\"")]
    [TestCase("estimate x --jobs many", "--jobs is \"many\"")]
    [TestCase("estimate x --pipeline papre", "Did you mean \"paper\"?")]
    [TestCase("estimate x --set stages", "expected key.path=value")]
    [TestCase("estimate no-such-case", "no-such-case")]
    [TestCase("plugins --plugins no-such-folder", "no-such-folder: there is no such folder")]
    [TestCase("schema report", "pipeline")]
    public void Wrong_usage_exits_with_2_and_says_why(string line, string message) =>
        Assert.That(CliRun.Of(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Expect(2).Messages, Does.Contain(message));

    [TestCase("--help")]
    [TestCase("--version")]
    [TestCase("estimate --help")]
    public void Help_goes_to_standard_output(string line) => Assert.That(CliRun.Of(line.Split(' ')).Expect(0).Output, Is.Not.Empty);

    [Test]
    public void A_bad_pipeline_writes_nothing()
    {
        using var scratch = new ScratchFolder();

        CliRun.Of("estimate", TinyCase.Write(scratch), "--set", "stages.max=0").Expect(2);

        Assert.That(scratch.PathOf("case/results"), Does.Not.Exist);
    }

    [TestCase("TERM")]
    [TestCase("INT")]
    [Platform(Exclude = "Win", Reason = "It sends POSIX signals.")]
    public void A_signal_stops_a_run_and_leaves_earlier_results_whole(string signal)
    {
        using var scratch = new ScratchFolder();
        var folder = TinyCase.Write(scratch, steps: 96 * 60);
        var earlier = scratch.Write("case/results/voltages.csv", "earlier");
        ThirdParty.Plugin(scratch.PathOf("plugins/Slow"), """
            [Plugin("slow", "")]
            class Slow(PluginContext context) : IInputPreparation
            {
                public Forecast Prepare(Day day)
                {
                    context.Warn("under way");
                    System.Threading.Thread.Sleep(500);
                    return Forecast.For(day, (_, _) => new(3, 0));
                }
            }
            """);

        // A shell starts its background jobs with SIGINT ignored, and children inherit that unless it is reset.
        string[] reset = OperatingSystem.IsLinux() ? ["--default-signal=INT"] : [];
        string[] args = ["estimate", folder, "--pipeline", "paper", "--plugins", "plugins", "--set", "input=slow", "--jobs", "2"];
        var process = ChildProcess.Start("env", scratch.Root, [.. reset, "dotnet", typeof(IVerb).Assembly.Location, .. args]);
        while (process.StandardError.ReadLine() is { } line && !line.Contains("under way", StringComparison.Ordinal))
        {
        }

        ChildProcess.Start("sh", scratch.Root, ["-c", $"kill -{signal} {process.Id.ToString(CultureInfo.InvariantCulture)}"]).Finish()
            .Expect(0);

        Assert.That(process.Finish().Expect(1).Messages, Does.Contain("Earlier results are as they were"));
        Assert.That(Directory.GetFileSystemEntries(scratch.PathOf("case/results")), Is.EqualTo(new[] { earlier }));
        Assert.That(File.ReadAllText(earlier), Is.EqualTo("earlier"));
    }

    [Test]
    public void Progress_is_silent_on_a_short_run_and_sparse_on_a_long_one()
    {
        using var messages = new StringWriter();
        var progress = new Progress(messages, 100);

        progress.Report(10, TimeSpan.FromSeconds(1));
        progress.Report(25, TimeSpan.FromSeconds(3));
        progress.Report(26, TimeSpan.FromSeconds(3.5));

        Assert.That(messages.ToString().TrimEnd(), Is.EqualTo("25 of 100 steps (25%), about 9 s left"));
    }
}
