using System.Globalization;
using System.Text.Json.Nodes;
using Mslp.Engine.Pipelines;
using Mslp.Engine.Runs;
using Mslp.Estimation;
using Mslp.Results;
using NodaTime;

namespace Mslp.Engine.Tests.Runs;

internal sealed class EstimateRunTests
{
    private static readonly Case OneHour = ShippedRuns.Village with { To = ShippedRuns.Village.From + Duration.FromHours(1) };

    [Test]
    [SetCulture("de-DE")]
    public void The_result_files_agree_with_each_other()
    {
        using var folder = new ScratchFolder();
        EstimateRun.Run(OneHour, ShippedRuns.Pipeline("paper"), folder.Root, new());
        string[][] Rows(string file) => [.. File.ReadLines(folder.PathOf(file)).Select(line => line.Split(','))];
        double First(string file, Func<string[], bool> pick, int column) =>
            Rows(file).Where(row => row[0] == "2025-03-17T00:00:00Z" && pick(row))
            .Sum(row => double.Parse(row[column], CultureInfo.InvariantCulture));
        var errors = Rows("residuals.csv").Where(row => row[6] == "withheld")
            .Select(row =>
                Math.Abs(double.Parse(row[5], CultureInfo.InvariantCulture) - double.Parse(row[4], CultureInfo.InvariantCulture))).ToList();
        var metrics = JsonNode.Parse(File.ReadAllText(folder.PathOf("metrics.json")))!;

        using var all = Assert.EnterMultipleScope();
        Assert.That(Rows("voltages.csv"), Has.Length.EqualTo(1 + (4 * 51)));
        Assert.That(Rows("steps.csv").Select(row => row[1]), Is.EqualTo(["status", "converged", "converged", "converged", "converged"]));
        Assert.That((int)metrics["withheld"]!["count"]!, Is.EqualTo(4 * 9).And.EqualTo(errors.Count));
        Assert.That((double)metrics["withheld"]!["mae"]!, Is.EqualTo(errors.Average()).Within(1e-4));
        Assert.That(First("residuals.csv", row => row[1] == "m1" && row[3] == "v2", 5),
            Is.EqualTo(First("voltages.csv", row => row[1] == "1", 3)));
        Assert.That(
            First("loads.csv", _ => true, 3) + First("branches.csv", row => row[1].StartsWith("line.", StringComparison.Ordinal), 6),
            Is.EqualTo(First("residuals.csv", row => row[1] == "m1" && row[3].EndsWith("_kw", StringComparison.Ordinal), 5)).Within(0.01),
            "the power at the head is that of the loads and the lines' losses");
    }

    [Test]
    public void The_record_of_a_run_reads_back_as_its_pipeline()
    {
        using var folder = new ScratchFolder();
        var pipeline = ShippedRuns.Pipeline("single-stage", "correction.free-source=true");

        EstimateRun.Run(OneHour with { Files = [folder.Write("it's: #1.csv", "abc")] }, pipeline, folder.Root, new());

        using var all = Assert.EnterMultipleScope();
        Assert.That(ShippedRuns.Pipeline(folder.PathOf("run.yaml")).ToYaml(), Is.EqualTo(pipeline.ToYaml()));
        Assert.That(File.ReadAllText(folder.PathOf("run.yaml")),
            Does.Contain("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"));
    }

    [Test]
    public void An_interrupted_run_leaves_the_earlier_results_whole()
    {
        using var folder = new ScratchFolder();
        using var stop = new CancellationTokenSource();
        Dictionary<string, string> Contents() => Directory.GetFileSystemEntries(folder.Root).ToDictionary(file => file, File.ReadAllText);
        EstimateRun.Run(OneHour, ShippedRuns.Pipeline("single-stage"), folder.Root, new());
        var before = Contents();
        var options = new RunOptions { Progress = _ => stop.Cancel(), Cancellation = stop.Token };

        Assert.Catch<OperationCanceledException>(() => EstimateRun.Run(OneHour, ShippedRuns.Pipeline("paper"), folder.Root, options));
        Assert.That(Contents(), Is.EquivalentTo(before));
    }

    [Test]
    public void A_step_that_fails_has_a_reason_and_no_voltages_and_the_run_goes_on()
    {
        using var folder = new ScratchFolder();
        var history = OneHour.History;
        var overloaded = OneHour with
        {
            To = OneHour.To + Duration.FromHours(1),
            History = history with { Kw = history.Kw.Changed((row, _, kw) => row % 24 == 0 ? 900 : kw) },
        };

        var summary = EstimateRun.Run(overloaded, ShippedRuns.Pipeline("single-stage"), folder.Root, new());

        using var all = Assert.EnterMultipleScope();
        Assert.That((summary.StepCount, summary.FailedSteps), Is.EqualTo((8, 4)));
        Assert.That(summary.FirstFailure?.Note, Does.Contain("cannot carry"));
        Assert.That(File.ReadAllLines(folder.PathOf("voltages.csv")), Has.Length.EqualTo(1 + (4 * 51)));
        Assert.That(Directory.GetFiles(folder.Root, "*.csv").Select(File.ReadAllText), Has.None.Contains("NaN"));
    }

    [Test]
    public void Rejections_are_summed_up_by_meter_and_reason_and_marked_in_the_residuals()
    {
        using var stream = new MemoryStream();
        var (tally, residuals) =
            (new RunTally(OneHour.Estimation.Metering),
                new ResidualsWriter(stream, OneHour.Estimation, OneHour.Evaluation, ResultFormat.Csv));
        var since = OneHour.From - Duration.FromDays(1);
        foreach (var time in new[] { OneHour.From, OneHour.From + OneHour.Step })
        {
            var step = new StepEstimate(time, StepStatus.Converged)
            {
                Feeder = OneHour.Feeder,
                Rejections = [new(2, "stuck value", time), new(0, "stuck value", since)],
            };
            tally.Add(step);
            residuals.Add(step);
        }

        residuals.Flush();

        using var all = Assert.EnterMultipleScope();
        Assert.That(
            tally.MeterFaults.Single().ToString(),
            Is.EqualTo("meter m1 (v1, v3): stuck value since 2025-03-16T00:00:00Z; rejected in 2 steps, last at 2025-03-17T00:15:00Z"));
        Assert.That(System.Text.Encoding.UTF8.GetString(stream.ToArray()).Split('\n'), Has.Exactly(4).EndsWith(",rejected,stuck value"));
    }
}
