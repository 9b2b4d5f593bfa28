using Mslp.Engine.Simulation;

namespace Mslp.Cli.Tests;

internal sealed class StudyAndPlaceTests
{
    private ScratchFolder scratch = null!;

    [OneTimeSetUp]
    public void WriteCase()
    {
        scratch = new ScratchFolder();
        CaseSimulator.Write(
            scratch.Write("village.dss", DemoCase.Network), scratch.PathOf("case"), new SimulationOptions { PastDays = 2, Meters = 3 });
    }

    [OneTimeTearDown]
    public void RemoveCase() => scratch.Dispose();

    [Test]
    [SetCulture("de-DE")]
    public void A_study_writes_one_row_for_each_variant_and_day()
    {
        var (exit, messages) = Run("study", "meters", scratch.PathOf("case"), "--pipeline", "fast");

        var lines = File.ReadAllLines(scratch.PathOf("case/results/study-meters/study.csv"));
        Assert.That(exit, Is.Zero, messages);
        Assert.That(lines[0], Does.StartWith("variant,day,withheld_mae,"));
        Assert.That(lines[1..], Has.Length.EqualTo(6).And.All.Match(@"^[123] meters?,2025-03-1[78],\d+\.\d{5},"));
        Assert.That(scratch.PathOf("case/results/study-meters/report.html"), Does.Exist);
    }

    [Test]
    public void Place_ranks_as_many_buses_as_it_is_asked_for()
    {
        var (exit, messages) = Run("place", scratch.PathOf("case"), "--add", "2", "--pipeline", "fast", "--out", scratch.PathOf("placed"));

        var rows = File.ReadLines(scratch.PathOf("placed/placement.csv")).Select(line => line.Split(',')).ToList();
        Assert.That(exit, Is.Zero, messages);
        Assert.That(rows.Select(row => row[0]), Is.EqualTo(new[] { "rank", "1", "2" }));
        Assert.That(messages, Does.Contain($"2. bus {rows[2][1]}:"));
    }

    [TestCase("place --add 0", "--add is \"0\"")]
    [TestCase("place --add 500", "--add is 500")]
    [TestCase("place --error-percent 0,2", "--error-percent is \"0,2\"")]
    [TestCase("study meters --order nobody", "--order names \"nobody\", which is not an estimation meter")]
    public void Bad_usage_exits_with_2_and_writes_nothing(string words, string message)
    {
        var (exit, messages) = Run([.. words.Split(' '), scratch.PathOf("case"), "--out", scratch.PathOf("refused")]);

        Assert.That((exit, Directory.Exists(scratch.PathOf("refused"))), Is.EqualTo((2, false)));
        Assert.That(messages, Does.Contain(message));
    }

    private static (int Exit, string Messages) Run(params string[] arguments)
    {
        using var messages = new StringWriter();
        return (CommandLine.Run(arguments, TextWriter.Null, messages), messages.ToString());
    }
}
