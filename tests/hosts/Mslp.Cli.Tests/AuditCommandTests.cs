using System.Text.Json.Nodes;
using Mslp.Engine.Simulation;

namespace Mslp.Cli.Tests;

internal sealed class AuditCommandTests
{
    private ScratchFolder scratch = null!;

    [OneTimeSetUp]
    public void Simulate()
    {
        scratch = new ScratchFolder();
        var (exit, messages) = Run(
            "simulate", scratch.Write("village.dss", DemoCase.Network), "--out", scratch.PathOf("case"), "--past-days", "7", "--days", "1",
            "--home-volts", "--spoil", "meter-phases", "--spoil", "foreign-load");
        Assert.That(exit, Is.Zero, messages);
    }

    [OneTimeTearDown]
    public void RemoveCase() => scratch.Dispose();

    [Test]
    [SetCulture("de-DE")]
    public void An_audit_names_the_faults_and_its_corrected_case_is_estimated_better_than_the_written_one()
    {
        string[] Contents() => [.. Directory.GetFiles(scratch.PathOf("case")).Order().Select(File.ReadAllText)];
        IEnumerable<string> Rows(string file) =>
            File.ReadLines(scratch.PathOf(file)).Skip(1).Select(row => string.Join(',', row.Split(',')[..4]));
        var before = Contents();

        var (exit, messages) = Run("audit", scratch.PathOf("case"));

        using var all = Assert.EnterMultipleScope();
        Assert.That(exit, Is.Zero, messages);
        Assert.That(messages, Does.Contain("] 100%").And.Contain("meter-phases meter."));
        Assert.That(Rows("case/results/audit/findings.csv"), Is.SupersetOf(Rows("case/faults.csv")));
        Assert.That(scratch.PathOf("case/results/audit/report.html"), Does.Exist);
        Assert.That(MeanError("case/results/audit/corrected"), Is.LessThan(0.9 * MeanError("case")));
        Assert.That(Contents(), Is.EqualTo(before));
    }

    [Test]
    public void A_pipeline_without_an_audit_is_refused_and_not_said_to_have_found_nothing()
    {
        var (exit, messages) = Run("audit", scratch.PathOf("case"), "--pipeline", "paper", "--out", scratch.PathOf("refused"));

        Assert.That((exit, Directory.Exists(scratch.PathOf("refused"))), Is.EqualTo((2, false)));
        Assert.That(messages, Does.Contain("audit: none"));
    }

    [Test]
    public void An_audit_does_not_write_over_the_case_that_it_reads()
    {
        DemoCase.Write(scratch.PathOf("mine/corrected"), new() { PastDays = 0, Days = 1 });

        var (exit, messages) = Run("audit", scratch.PathOf("mine/corrected"), "--out", scratch.PathOf("mine"));

        Assert.That((exit, File.Exists(scratch.PathOf("mine/findings.csv"))), Is.EqualTo((2, false)));
        Assert.That(messages, Does.Contain("this is an input"));
    }

    [Test]
    public void An_audit_without_a_past_says_that_it_could_see_nothing()
    {
        DemoCase.Write(scratch.PathOf("new"), new() { PastDays = 0, Days = 1 });

        var (exit, messages) = Run("audit", scratch.PathOf("new"));

        Assert.That(exit, Is.Zero, messages);
        Assert.That(messages, Does.Contain("No fault found in the records, but there is no history before the first day."));
    }

    [TestCase("--event", "blackot", "Did you mean \"blackout\"?")]
    [TestCase("--event", "open-point-moved", "the network has none")]
    [TestCase("--spoil", "phase=x", "must be a whole number")]
    [TestCase("--spoil", "phase", "needs a one-phase load")]
    public void A_trouble_that_cannot_be_simulated_is_refused(string option, string value, string cause)
    {
        var (exit, messages) = Run("simulate", scratch.PathOf("village.dss"), option, value, "--out", scratch.PathOf("refused"));

        Assert.That((exit, Directory.Exists(scratch.PathOf("refused"))), Is.EqualTo((2, false)));
        Assert.That(messages, Does.Contain(cause));
    }

    [TestCase(true, "\rA [---------------------------", 4)]
    [TestCase(false, "A [---------------------------", 2)]
    public void The_bar_is_redrawn_on_a_terminal_and_sparse_in_a_log(bool isTerminal, string start, int drawings)
    {
        using var messages = new StringWriter { NewLine = "\n" };
        using (var bar = new ProgressBar(messages, "A", isTerminal))
        {
            Array.ForEach([0, 0.1, 0.2, 0.15, 1, 1], bar.Report);
        }

        Assert.That(messages.ToString(), Does.StartWith(start).And.EndWith("#] 100%\n"));
        Assert.That(messages.ToString().Count('%'), Is.EqualTo(drawings));
    }

    private static (int Exit, string Messages) Run(params string[] arguments)
    {
        using var messages = new StringWriter();
        return (CommandLine.Run(arguments, TextWriter.Null, messages), messages.ToString());
    }

    private double MeanError(string folder)
    {
        var (exit, messages) =
            Run("estimate", scratch.PathOf(folder), "--pipeline", "fast", "--set", "audit.use=none", "--out", scratch.PathOf("run"));
        Assert.That(exit, Is.Zero, messages);
        return (double)JsonNode.Parse(File.ReadAllText(scratch.PathOf("run/metrics.json")))!["truth"]!["mae"]!;
    }
}
