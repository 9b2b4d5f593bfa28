using Mslp.Engine.Simulation;

namespace Mslp.Cli.Tests;

internal sealed class DemoAndBadInputTests
{
    private static readonly SimulationOptions OneDay = new() { PastDays = 1, Days = 1 };

    [Test]
    public void The_demo_writes_a_case_and_every_result_file()
    {
        using var folder = new ScratchFolder();

        var (exit, messages) = Run("demo", folder.Root);

        using var all = Assert.EnterMultipleScope();
        Assert.That(exit, Is.Zero, messages);
        Assert.That(messages, Does.Contain("192 steps").And.Contain("simulated truth"));
        Assert.That(messages, Does.Contain("missing-load bus.38").And.Contain("bus load.n22: written 24, found 22"));
        Assert.That(
            Directory.GetFileSystemEntries(folder.PathOf("results")).Select(Path.GetFileName),
            Is.EquivalentTo([
                "voltages.csv", "residuals.csv", "steps.csv", "loads.csv", "branches.csv", "violations.csv", "metrics.json", "run.yaml",
                    "report.html",
                "events.csv", "findings.csv",
            ]));
    }

    [Test]
    public void The_demo_does_not_replace_a_users_case()
    {
        using var folder = new ScratchFolder();
        var mine = folder.Write("readings.csv", "mine");

        using var all = Assert.EnterMultipleScope();
        Assert.That(Run("demo", folder.Root).Exit, Is.EqualTo(2));
        Assert.That(Directory.GetFileSystemEntries(folder.Root), Is.EqualTo([mine]));
    }

    [TestCase("--days", "0", "--days is \"0\"")]
    [TestCase("--solar-share", "NaN", "from 0 to 1")]
    [TestCase("--from", "2025-02-30", "must be a date")]
    [TestCase("--meter-at", "mvv", "Did you mean \"mv\"?")]
    public void A_simulation_with_a_bad_option_writes_nothing(string option, string value, string cause)
    {
        using var folder = new ScratchFolder();

        ExpectRefusal(folder, ["simulate", folder.Write("net.dss", DemoCase.Network), option, value], cause);
    }

    [TestCase("correction.use=paper-pl", "Did you mean \"paper-lp\"?")]
    [TestCase("correction.step-limt-kw=2", "step-limit-kw\"?")]
    [TestCase("correction.step-limit-kw=big", "big")]
    [TestCase("solver.library=no-such-highs", "no-such-highs")]
    public void A_bad_pipeline_writes_nothing(string change, string cause)
    {
        using var folder = new ScratchFolder();
        DemoCase.Write(folder.Root, OneDay);

        ExpectRefusal(folder, ["estimate", folder.Root, "--pipeline", "paper", "--set", change], cause);
    }

    [TestCase("case.yaml", "time-zon: UTC", "Did you mean \"time-zone\"?")]
    [TestCase("meters.csv", "extra,mvv,estimation,,", "Did you mean \"mv\"?")]
    [TestCase("meters.csv", "extra,2,estimation,line.l1_2x,", "Did you mean \"line.l1_2\"?")]
    [TestCase("history.csv", "2025-03-16T00:00:00Z,n17x,1,1", "Did you mean \"n17\"?")]
    [TestCase("history.csv", "2025-03-15T00:00:00Z,n17,1..5,1", "1..5")]
    [TestCase("readings.csv", "2025-03-17T00:00:00Z,m1,222,222,222,1,1,1,1,1,1", "m1")]
    [TestCase("network.dss", "new line.extra bus1=2 bus2=99 linecode=al24O", "Did you mean \"al240\"?")]
    public void A_bad_line_in_a_case_is_named_and_nothing_is_written(string file, string line, string cause)
    {
        using var folder = new ScratchFolder();
        DemoCase.Write(folder.Root, OneDay);

        ExpectRefusal(folder, ["estimate", folder.Root], Append(folder, file, line), cause);
    }

    [Test]
    public void Check_lists_the_faults_of_all_files_at_once()
    {
        using var folder = new ScratchFolder();
        DemoCase.Write(folder.Root, OneDay);
        string[] places =
        [
            Append(folder, "meters.csv", "extra,mvv,estimation,,"),
            Append(folder, "history.csv", "2025-03-16T00:00:00Z,n17x,1,1"),
            Append(folder, "readings.csv", "2025-03-15T00:00:00Z,m1,high,,,,,,,,"),
        ];

        var (exit, messages) = Run("check", folder.Root);

        Assert.That((exit, places.Count(messages.Contains)), Is.EqualTo((2, 3)), messages);
    }

    /// <summary>Returns the new line's place, as an error names it.</summary>
    private static string Append(ScratchFolder folder, string file, string line)
    {
        File.AppendAllLines(folder.PathOf(file), [line]);
        return $"{file}:{File.ReadLines(folder.PathOf(file)).Count()}:";
    }

    private static void ExpectRefusal(ScratchFolder folder, string[] args, params string[] told)
    {
        var (exit, messages) = Run([.. args, "--out", folder.PathOf("out")]);

        using var all = Assert.EnterMultipleScope();
        Assert.That(exit, Is.EqualTo(2), messages);
        Assert.That(told.Where(text => !messages.Contains(text, StringComparison.Ordinal)), Is.Empty, messages);
        Assert.That(folder.PathOf("out"), Does.Not.Exist);
    }

    private static (int Exit, string Messages) Run(params string[] args)
    {
        using var messages = new StringWriter();
        return (CommandLine.Run(args, messages, messages), messages.ToString());
    }
}
