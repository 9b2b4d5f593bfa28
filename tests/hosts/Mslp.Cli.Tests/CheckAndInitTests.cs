using Mslp.Engine.Simulation;

namespace Mslp.Cli.Tests;

internal sealed class CheckAndInitTests
{
    private ScratchFolder scratch = null!;

    [SetUp]
    public void WriteNetwork()
    {
        scratch = new ScratchFolder();
        scratch.Write("model's/grid.dss", DemoCase.Network);
    }

    [TearDown]
    public void RemoveCase() => scratch.Dispose();

    [Test]
    public void A_new_case_passes_the_check_with_doubts_about_its_empty_tables()
    {
        Assert.That(Init().Exit, Is.Zero);

        var (exit, output, messages) = Run("check", scratch.PathOf("case"));

        Assert.That(exit, Is.Zero, messages);
        Assert.That(File.ReadAllLines(scratch.PathOf("case/meters.csv"))[1], Is.EqualTo("head,1,estimation,transformer.t1,"));
        Assert.That(output, Does.Contain("none for any of 49 loads"));
        Assert.That(messages, Does.Contain("no estimation meter has a reading").And.Contain("0 faults, 2 doubts."));
    }

    [Test]
    public void Init_replaces_neither_a_table_nor_a_case()
    {
        scratch.Write("case/history.csv", "mine");
        Assert.That(Init().Exit, Is.Zero);
        scratch.Write("case/case.yaml", "mine too");

        Assert.That(Init().Exit, Is.EqualTo(2));
        Assert.That(File.ReadAllText(scratch.PathOf("case/history.csv")), Is.EqualTo("mine"));
        Assert.That(File.ReadAllText(scratch.PathOf("case/case.yaml")), Is.EqualTo("mine too"));
    }

    [Test]
    public void Check_says_what_each_file_is_and_how_complete()
    {
        WriteCase("Export\nTime;Load;kWh\n13/12/2025 00:00;n2;1,5\n13/12/2025 01:00;n2;2\n13/12/2025 03:00;n2;2\n");

        var (exit, output, messages) = Run("check", scratch.PathOf("case"));

        Assert.That(exit, Is.Zero, messages);
        Assert.That(output,
            Does.Contain("history.csv: utf-8 text with semicolons, header on line 2").And.Contain("day first, in Europe/Berlin")
            .And.Contain("decimal commas; p_kw from kWh; intervals of 1h").And.Contain("1 of 49 loads").And.Contain("75% of their hours")
            .And.Match("head +estimation +50% of the steps"));
    }

    [Test]
    public void Check_lists_the_faults_of_the_case_and_the_pipeline_together()
    {
        WriteCase("time,load,p_kw\n2025-12-13 00:00,n200,1\n2025-12-13 00:00,n2,one\n");

        var (exit, _, messages) = Run("check", scratch.PathOf("case"), "--set", "input.use=hourly-avrage");

        Assert.That(exit, Is.EqualTo(2));
        Assert.That(messages, Does.Contain("error: history.csv:2:").And.Contain("error: history.csv:3:").And.Contain("\"hourly-average\"")
            .And.Contain("3 faults"));
    }

    [Test]
    public void Check_reads_the_file_of_forecasts()
    {
        WriteCase("time,load,p_kw\n");
        var forecasts = scratch.Write("forecasts.csv", "time,load,p_kw\n2025-12-14 00:00,n2,much\n");

        var (exit, _, messages) = Run("check", scratch.PathOf("case"), "--set", "input.use=file", "--set", $"input.path={forecasts}");

        Assert.That(exit, Is.EqualTo(2));
        Assert.That(messages, Does.Contain("error: forecasts.csv:2:"));
    }

    private static (int Exit, string Output, string Messages) Run(params string[] args)
    {
        using StringWriter output = new(), messages = new();
        return (CommandLine.Run(args, output, messages), output.ToString(), messages.ToString());
    }

    private (int Exit, string Output, string Messages) Init() =>
        Run("init", scratch.PathOf("model's/grid.dss"), "--out", scratch.PathOf("case"));

    private void WriteCase(string history)
    {
        scratch.Write("case/history.csv", history);
        scratch.Write("case/readings.csv", "time,meter,v1\n2025-12-14 00:00,head,231\n2025-12-14 00:30,head,232\n");
        Init();
        var kept = File.ReadAllLines(scratch.PathOf("case/case.yaml"))
            .Where(line => line.Split(':')[0] is not ("time-zone" or "from" or "to"));
        File.WriteAllLines(scratch.PathOf("case/case.yaml"),
            [.. kept, "time-zone: Europe/Berlin", "from: 2025-12-14", "to: 2025-12-14 01:00"]);
    }
}
