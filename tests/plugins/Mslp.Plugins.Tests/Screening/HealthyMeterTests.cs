using Mslp.Engine.Simulation;
using Mslp.Estimation;
using static Mslp.Plugins.Tests.Screening.ScreeningCases;

namespace Mslp.Plugins.Tests.Screening;

internal sealed class HealthyMeterTests
{
    [Test]
    public void Hardly_any_reading_of_a_clean_case_is_rejected([Values(2, 3, 4)] int seed, [Values(0.0, 0.5)] double solar)
    {
        var source = Simulate(new() { Seed = seed, SolarShare = solar, PastDays = 7, Days = 2 });

        Assert.That(Rejected(source), Is.LessThan(0.01));
    }

    [Test]
    public void Little_or_no_past_does_no_harm([Values(0, 1)] int days) => Assert.That(Rejected(Village.WithPast(days)), Is.LessThan(0.01));

    [Test]
    public void A_poor_prior_is_not_held_against_the_meters([Values(0.5, 2)] double factor) =>
        Assert.That(Rejected(Village.WithHistoryTimes(factor)), Is.LessThan(0.01));

    [Test]
    public void One_or_two_meters_are_believed([Values(1, 2)] int meters, [Values(0, 7)] int days) =>
        Assert.That(Rejected(Simulate(new() { Meters = meters, PastDays = 7, Days = 1 }).WithPast(days)), Is.LessThan(0.01));

    [Test]
    public void Rounded_readings_are_not_stuck([Values(1, 0.5, 0.1)] double resolution, [Values(0, 14)] int days) =>
        Assert.That(Rejected(Village.Rounded(resolution).WithPast(days)), Is.LessThan(0.01));

    [Test]
    public void Hourly_readings_that_are_repeated_for_each_step_are_not_stuck()
    {
        var (table, first) = (Village.Estimation.Readings, Village.Estimation.Readings.RowOf(Village.From));

        Assert.That(Rejected(Village.Changed(Village.Channels("*"), (_, channel, step) => table[(first + step) / 4 * 4, channel])),
            Is.LessThan(0.01));
    }

    [Test]
    public void A_flow_on_a_phase_without_loads_may_read_zero_for_ever()
    {
        var feeder = DssReader.Parse(new GeneratedFeeder(2, 40, 30) { IsSinglePhase = true }.Text() + """
            new line.spur bus1=b39 bus2=home r1=0.2 x1=0.08 r0=0.8 x0=0.3 length=0.1
            new load.home bus1=home.1 phases=1 kv=0.23 kw=1
            """).Feeder;
        var spur = feeder.Branches.Index().Single(branch => branch.Item.Name == "line.spur").Index;
        var meter = new Meter("spur", feeder.Branches[spur].Terminals[1].Bus) { Flow = new(ElementKind.Branch, spur, Arrives: true) };

        // Whenever the loaded phase repeats its reading, the whole meter seems frozen.
        var source = SimulatedCase.Of(feeder, new SimulationOptions { PastDays = 14, Days = 1 })
            .WithChannel(meter, Quantity.Kw, 1, row => 0.301 + (0.113 * ((row % 50 == 0 ? row - 1 : row) % 7)))
            .WithChannel(meter, Quantity.Kw, 2, _ => 0);

        Assert.That(new ScreenedRun(source).Rejected([0]), Is.Zero);
    }

    [Test]
    public void A_load_that_is_switched_off_may_read_zero_for_hours()
    {
        var meter = new Meter("plant", Village.Feeder.Loads[5].Bus) { Flow = new MeterFlow(ElementKind.Load, 5, Arrives: false) };
        var source = Village.WithChannel(
            meter, Quantity.Kw, 0, row => row % 96 < 28 ? 0 : Village.History.Kw[row / 4, 5] + (0.01 * (row % 4)));

        Assert.That(new ScreenedRun(source).Rejected([0]), Is.Zero);
    }

    [Test]
    public void Meters_that_all_disagree_with_the_model_by_about_a_per_cent_are_kept([Values(1, 2, 3)] int seed)
    {
        var random = new Random(seed);
        double[] gains = [.. Village.Channels("*").Select(_ => 1 + (0.025 * (random.NextDouble() - 0.5)))];

        Assert.That(Rejected(Village.Changed(Village.Channels("*"), (row, channel, _) => row[channel] * gains[channel])),
            Is.LessThan(0.01));
    }

    [TestCase("0.9", "v")]
    [TestCase("0.7", "v")]
    [TestCase("1.1", "v")]
    [TestCase("0.85", "v1")]
    [TestCase("0.6", "v2 v3")]
    public void A_sag_or_swell_that_all_meters_see_is_kept(string factor, string columns) =>
        Assert.That(new ScreenedRun(Village.With(factor, Village.Channels("*", columns), 60, 70)).Rejections, Is.Empty);

    [Test]
    public void A_large_step_of_one_load_is_kept([Values(0.2, 0.5, 1)] double place, [Values(25, -25)] double kw)
    {
        var source = Village.WithLoadStep((int)(place * (Village.Feeder.LoadPhases.Length - 1)), kw, 12, 24);

        Assert.That(new ScreenedRun(source).Rejections, Is.Empty);
    }

    private static double Rejected(Case source) => new ScreenedRun(source).Rejected(source.Channels("*"));
}
