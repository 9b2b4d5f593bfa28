using Mslp.Cli.Tests.Support;

namespace Mslp.Cli.Tests;

internal sealed class TownTests
{
    private ScratchFolder scratch = null!;

    [OneTimeSetUp]
    public void SimulateTowns()
    {
        scratch = new ScratchFolder();
        foreach (var (name, shares) in new[] { ("own", false), ("shared", true) })
        {
            var network = scratch.Write($"{name}.dss", new GeneratedTown(3, 4) { HasTies = true, SharesSource = shares }.Text());
            CliRun.Of("simulate", network, "--out", scratch.PathOf(name), "--past-days", "3", "--days", "1").Expect(0);
        }
    }

    [OneTimeTearDown]
    public void RemoveTowns() => scratch.Dispose();

    [Test]
    public void Init_puts_a_meter_at_each_head_and_check_lists_the_feeders()
    {
        CliRun.Of("init", scratch.PathOf("own.dss"), "--out", scratch.PathOf("new")).Expect(0);

        var check = CliRun.Of("check", scratch.PathOf("new")).Expect(0);

        Assert.That(File.ReadLines(scratch.PathOf("new/meters.csv")).Skip(1),
            Is.EqualTo(Enumerable.Range(1, 3).Select(station => $"head_t{station},s{station},estimation,transformer.t{station},")));
        Assert.That(check.Output, Does.Contain("transformer.t2  231 V at bus s2; 9 buses, 8 loads, 1 estimation meter")
            .And.Contain("3 feeders in 3 parts").And.Contain("2 open ties"));
    }

    [Test]
    public void A_picked_feeder_has_the_volts_that_it_has_in_the_town()
    {
        var all = Estimate("own", "");

        var picked = Estimate("own", "feeders: t2");

        Assert.That(picked.Keys.Select(key => key.Bus).Distinct(), Has.Exactly(10).Items.And.All.Match("^(s|mv)2"));
        Assert.That(picked.Values, Is.EqualTo(picked.Keys.Select(key => all[key])).Within(0.01));
    }

    [Test]
    public void Feeders_that_are_picked_from_under_one_source_get_supplies_of_their_own()
    {
        var all = Estimate("shared", "");

        var picked = Estimate("shared", "feeders: [transformer.t1, T3]").Where(row => row.Key.Bus[0] == 's').ToList();

        Assert.That(picked.Select(row => row.Key.Bus).Distinct(), Has.Exactly(18).Items.And.None.StartsWith("s2"));
        Assert.That(picked.Average(row => Math.Abs(row.Value - all[row.Key])), Is.LessThan(0.3));
    }

    [Test]
    public void An_unknown_feeder_is_a_fault_that_lists_the_known_ones()
    {
        var check = CliRun.Of("check", Variant("own", "feeders: [t9]")).Expect(2);

        Assert.That(check.Messages, Does.Match(@"\.yaml:\d+.*feeders names ""t9""").And.Contain("\"transformer.t3\""));
    }

    [Test]
    public void Only_the_switching_of_a_tie_to_a_picked_feeder_is_a_doubt()
    {
        scratch.Write("own/told.csv",
            "time,element,state\n2025-03-17 01:00,tie1,closed\n2025-03-17 01:00,tie2,closed\n2025-03-17 01:00,s2a2,open\n");

        var run =
            CliRun.Of("estimate", Variant("own", "feeders: t1\nswitching: told.csv"), "--pipeline", "fast",
                "--out", scratch.PathOf("told"));

        Assert.That(run.Expect(0).Messages, Does.Contain("\"line.tie1\" is closed").And.Not.Contain("tie2").And.Not.Contain("s2a2"));
    }

    [Test]
    public void A_feeder_without_meters_is_said_to_rest_on_its_forecast([Values("own", "shared")] string town)
    {
        var meters = File.ReadLines(scratch.PathOf($"{town}/meters.csv")).Where(line => !line.StartsWith("ms3", StringComparison.Ordinal));
        File.WriteAllLines(scratch.PathOf($"{town}/fewer.csv"), meters);

        var check = CliRun.Of("check", Variant(town, "meters: fewer.csv", without: "meters:")).Expect(0);

        Assert.That(check.Messages, Does.Contain("1 feeder of 3, so it rests on its forecast: \"transformer.t3\"."));
    }

    [Test]
    public void One_file_of_forecasts_serves_every_part()
    {
        var rows = Enumerable.Range(1, 3).Select(station => $"2025-03-17 00:00,s{station}a1,{10 * station}\n");
        var forecasts = scratch.Write("forecasts.csv", "time,load,p_kw\n" + string.Concat(rows));

        CliRun.Of("estimate", Variant("own", "readings: []", without: "readings:"), "--pipeline", "fast", "--set", "input.use=file",
            "--set", $"input.path={forecasts}", "--out", scratch.PathOf("forecast")).Expect(0);

        Assert.That(File.ReadLines(scratch.PathOf("forecast/loads.csv")), Has.Some.StartsWith("2025-03-17T00:00:00Z,s3a1,1,10.0000"));
    }

    private string Variant(string town, string more, string without = "feeders:")
    {
        var kept = File.ReadLines(scratch.PathOf($"{town}/case.yaml")).Where(line => !line.StartsWith(without, StringComparison.Ordinal));
        return scratch.Write($"{town}/{Guid.NewGuid():N}.yaml", string.Join('\n', kept.Append(more)));
    }

    /// <summary>The volts of phase 1.</summary>
    private Dictionary<(string Time, string Bus), double> Estimate(string town, string more)
    {
        using var results = new ScratchFolder();
        CliRun.Of("estimate", Variant(town, more), "--pipeline", "fast", "--out", results.Root).Expect(0);
        return File.ReadLines(results.PathOf("voltages.csv")).Skip(1).Select(line => line.Split(','))
            .ToDictionary(cells => (cells[0], cells[1]),
                cells => double.Parse(cells[2], System.Globalization.CultureInfo.InvariantCulture));
    }
}
