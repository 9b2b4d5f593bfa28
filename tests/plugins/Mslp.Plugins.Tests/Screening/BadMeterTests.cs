using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using NodaTime;
using static Mslp.Plugins.Tests.Screening.ScreeningCases;

namespace Mslp.Plugins.Tests.Screening;

internal sealed class BadMeterTests
{
    private const int DaysAgo = -300;
    private const int Ever = Spoiling.BeforeAllData;

    [TestCase("end", "stuck", "v", 0, "stuck value")]
    [TestCase("head", "stuck", "v2", 30, "stuck value")]
    [TestCase("middle", "stuck", "p1", DaysAgo, "stuck value")]
    [TestCase("head", "stuck", "", Ever, "stuck value")]
    [TestCase("end", "0", "v3", 30, "dead channel")]
    [TestCase("head", "0", "p2", 0, "dead channel")]
    [TestCase("middle", "0", "", Ever, "dead channel")]
    [TestCase("end", "1.03", "v", 0, "wrong scale")]
    [TestCase("head", "0.98", "v1", DaysAgo, "wrong scale")]
    [TestCase("end", "0.97", "v2", Ever, "wrong scale")]
    [TestCase("middle", "1.732", "v", 30, "wrong scale")]
    [TestCase("end", "0.001", "v", Ever, "wrong scale")]
    [TestCase("head", "2", "p q", Ever, "wrong scale")]
    [TestCase("middle", "10", "p q", 0, "wrong scale")]
    [TestCase("head", "1000", "p", DaysAgo, "wrong scale")]
    [TestCase("head", "1e300", "p1", 30, "wrong scale")]
    [TestCase("end", "swap", "v1 v2", 0, "swapped phases")]
    [TestCase("end", "swap", "v2 v3", Ever, "swapped phases")]
    [TestCase("head", "swap", "p1 p3 q1 q3", DaysAgo, "swapped phases")]
    [TestCase("middle", "swap", "v1 v2 p1 p2 q1 q2", 30, "swapped phases")]
    [TestCase("head", "-1", "p q", 0, "wrong sign")]
    [TestCase("head", "-1", "q", DaysAgo, "wrong sign")]
    [TestCase("middle", "-1", "p2", Ever, "wrong sign")]
    public void A_fault_is_named_and_costs_no_more_than_the_meter(string place, string fault, string columns, int from, string reason)
    {
        var (meter, spoilt) = (Village.Channels(Village.MeterAt(place)), Village.Channels(Village.MeterAt(place), columns));
        var run = new ScreenedRun(Village.With(fault, spoilt, from));

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Rejected(spoilt, Math.Max(from, 0)), Is.GreaterThan(0.8));
        Assert.That(run.Rejected(Village.Channels("*").Except(meter)), Is.LessThan(0.01));
        Assert.That(run.Rejections.CountBy(rejection => rejection.Reason).MaxBy(count => count.Value).Key, Is.EqualTo(reason));
        Assert.That(run.MeanError, Is.LessThan(1.15 * new ScreenedRun(Village.Without(meter)).MeanError));
    }

    [TestCase("end", "v1", "1.08")]
    [TestCase("middle", "v", "0.9")]
    [TestCase("head", "v3", "40")]
    [TestCase("head", "p1", "20")]
    public void A_lone_spike_costs_only_its_own_step(string place, string columns, string factor)
    {
        var spoilt = Village.Channels(Village.MeterAt(place), columns);
        var run = new ScreenedRun(Village.With(factor, spoilt, 76, 77));

        Assert.That(run.Rejections, Is.EquivalentTo(spoilt.Select(channel => new Rejection(channel, "spike", Village.TimeOf(76)))));
    }

    [TestCase("stuck")]
    [TestCase("0")]
    [TestCase("1.05")]
    public void A_channel_that_failed_is_trusted_again_after_it_has_behaved_for_hours(string fault)
    {
        var spoilt = Village.Channels(Village.MeterAt("end"), "v2");
        var run = new ScreenedRun(Village.With(fault, spoilt, 10, 40));

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Rejected(spoilt, 0, 10), Is.Zero);
        Assert.That(run.Rejected(spoilt, 16, 48), Is.EqualTo(1));
        Assert.That(run.Rejected(spoilt, 56), Is.Zero);
        Assert.That(run.Steps[30].Rejections.Single().Since, Is.EqualTo(Village.TimeOf(10)));
    }

    [TestCase("stuck", "v1")]
    [TestCase("1.03", "v")]
    [TestCase("swap", "v1 v3")]
    public void The_past_is_blanked_from_where_a_fault_began(string fault, string columns)
    {
        var spoilt = Village.Channels(Village.MeterAt("end"), columns);
        var clean = Village.With(fault, spoilt, DaysAgo).CleanPast();
        var onset = clean.RowOf(Village.TimeOf(DaysAgo));
        double Blank(IEnumerable<int> channels, int from, int to) =>
            channels.Average(channel => Enumerable.Range(from, to - from).Average(row => double.IsNaN(clean[row, channel]) ? 1.0 : 0));

        using var all = Assert.EnterMultipleScope();
        Assert.That(Blank(spoilt, onset, clean.Rows), Is.GreaterThan(0.97));
        Assert.That(Blank(spoilt, 0, onset), Is.LessThan(0.02));
        Assert.That(Blank(Village.Channels("*").Except(spoilt), 0, clean.Rows), Is.LessThan(0.01));
    }

    [Test]
    public void A_meter_that_was_repaired_days_ago_is_used()
    {
        var run = new ScreenedRun(Village.With("1.05", Village.Channels(Village.MeterAt("end")), Ever, DaysAgo));

        Assert.That(run.Rejections, Is.Empty);
    }

    [Test]
    public void Two_bad_meters_do_not_hide_each_other()
    {
        var (volts, powers) = (Village.Channels(Village.MeterAt("end")), Village.Channels(Village.MeterAt("head"), "p q"));
        var run = new ScreenedRun(Village.With("1.1", volts, 0).With("-1", powers, 0));

        Assert.That(run.Steps.Select(step => step.Rejections.Select(rejection => rejection.Channel)),
            Has.All.EquivalentTo(volts.Concat(powers)));
    }

    [Test]
    public void Without_a_topology_a_step_whose_meters_all_read_zero_is_prior_only()
    {
        var pipeline = PipelineReader.Read("fast", ["topology.use=none"], PluginCatalogue.Load([]));
        var run = new ScreenedRun(Village.With("0", Village.Channels("*"), 76, 80), pipeline);

        Assert.That(run.Steps[76..80].Select(step => step.Status), Has.All.EqualTo(StepStatus.PriorOnly));
    }

    [Test]
    public void A_verdict_does_not_depend_on_the_steps_that_were_screened_before()
    {
        // The clocks go back that day, so the window of its last hour no longer reaches midnight.
        var zone = DateTimeZoneProviders.Tzdb["Europe/Berlin"];
        var simulated = Simulate(new() { FirstDay = new LocalDate(2025, 10, 25), PastDays = 3, Days = 3 });
        var source = simulated with { Zone = zone, From = new LocalDate(2025, 10, 26).AtStartOfDayInZone(zone).ToInstant() };
        source = source.With("stuck", source.Channels(source.MeterAt("end")), 1)
            .With("-1", source.Channels(source.MeterAt("head"), "p1"), 20, 50);
        var day = source.FirstDay();
        var (shared, steps) = (day.Screening.Open(), Enumerable.Range(0, day.Times.Length).ToArray());
        new Random(1).Shuffle(steps);
        ImmutableArray<Rejection> Screen(IStepScreen screen, int step) => screen.Screen(
            new StepReadings(
                step, source.Estimation.Readings.Between(source.TimeOf(step + 1) - StepEstimator.Window, source.TimeOf(step + 1))));

        using var all = Assert.EnterMultipleScope();
        Assert.That(steps, Has.Length.EqualTo(100));
        Assert.That(Screen(day.Screening.Open(), 99), Is.Not.Empty);
        Assert.That(steps.Select(step => Screen(shared, step).ToList()),
            Is.EqualTo(steps.Select(step => Screen(day.Screening.Open(), step).ToList())));
    }

    [Test]
    public void A_channel_without_readings_changes_no_verdict()
    {
        var source = Village
            .With("swap", Village.Channels(Village.MeterAt("end"), "v1 v2"), 20)
            .With("2", Village.Channels(Village.MeterAt("middle"), "p q"), 40);
        var meters = source.Estimation.Metering.Meters;
        var wider = source
            .WithChannel(meters[1], Quantity.Kw, 0, _ => double.NaN)
            .WithChannel(meters[2], Quantity.LineVolts, 1, _ => double.NaN)
            .WithChannel(new Meter("new", meters[2].Bus - 1), Quantity.Volts, 1, _ => double.NaN);
        var expected = new ScreenedRun(source).Rejections.Select(rejection => rejection with { Channel = rejection.Channel + 3 }).ToList();

        Assert.That(new ScreenedRun(wider).Rejections, Is.EquivalentTo(expected).And.Not.Empty);
    }
}
