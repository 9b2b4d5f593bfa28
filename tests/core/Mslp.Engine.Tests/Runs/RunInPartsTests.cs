using Mslp.Cases;
using Mslp.Engine.Runs;
using Mslp.Engine.Simulation;
using Mslp.Tables;
using NodaTime;

namespace Mslp.Engine.Tests.Runs;

internal sealed class RunInPartsTests
{
    [Test]
    public void A_history_that_is_held_a_few_weeks_at_a_time_gives_the_files_of_one_that_is_held_whole()
    {
        using var scratch = new ScratchFolder();
        var sunday = new LocalDate(2025, 3, 16);
        var folder = DemoCase.Write(
            scratch.PathOf("case"), new SimulationOptions { FirstDay = sunday, PastDays = 64, Days = 2, HomeVolts = new() }).Folder;
        var inParts = new CaseRows(CaseReader.ReadSetup(folder), new Findings(), mostInMemory: 100).Read(inParts: true)!;

        EstimateRun.Run(inParts, ShippedRuns.Pipeline("fast"), scratch.PathOf("parts"), new RunOptions());
        EstimateRun.Run(CaseReader.Read(folder), ShippedRuns.Pipeline("fast"), scratch.PathOf("whole"), new RunOptions());

        Assert.That(inParts.Later?.Starts.Length, Is.EqualTo(1));
        foreach (var file in new[] { "voltages.csv", "residuals.csv", "loads.csv", "events.csv", "findings.csv", "violations.csv" })
        {
            Assert.That(File.ReadLines(scratch.PathOf($"parts/{file}")), Is.EqualTo(File.ReadLines(scratch.PathOf($"whole/{file}"))), file);
        }
    }
}
