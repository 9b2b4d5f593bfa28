using Mslp.Engine.Simulation;
using Mslp.Engine.Simulation.Events;
using Mslp.Estimation;
using Mslp.Networks;
using Mslp.Tests.Events;
using NodaTime;
using static Mslp.Plugins.Tests.Topology.Runs;
using static Mslp.Tests.Events.Happening;

namespace Mslp.Plugins.Tests.Topology;

internal sealed class FoundEventTests
{
    private static readonly Happening Afternoon = new(48, 60);

    private static IEnumerable<string> Situations => StreetDraws.Names;

    [TestCaseSource(nameof(Situations))]
    public void What_happens_is_named_and_no_volt_is_confidently_wrong(string name)
    {
        var draw = StreetDraws.Of(name, seed: 2);
        var run = Fast(draw.Case);

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Kinds, Is.EqualTo(draw.Kind is { } kind ? new[] { kind } : []));
        Assert.That(run.ConfidentlyWrong, Is.Zero);
        Assert.That(run.Unknown, Is.LessThan(0.05));
        Assert.That(run.MeanError, Is.LessThan(name == "meters-silent" ? 0.42 : 0.15));
        Assert.That(run.InBand, Is.GreaterThan(0.9));
        Assert.That(run.Rejected, name.StartsWith("dead-", StringComparison.Ordinal) ? Is.Positive : Is.LessThan(0.005));
    }

    [Test]
    public void A_blown_fuse_gives_zero_on_its_phase_and_the_first_step_after_it_is_right()
    {
        var source = OnStreet().With(Afternoon with { Changes = [Open("lv_a1", 2)] });
        var run = Fast(source);
        var (during, after, end) = (run.Steps[48], run.Steps[60], 3 * source.Feeder.Bus("a6"));

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.StepsWith(GridEventKind.Outage), Is.EqualTo(Enumerable.Range(48, 12)));
        Assert.That(during.Events.Single(), Has.Property("Phases").EqualTo("2").And.Property("Since").EqualTo(during.Time));
        Assert.That(during.Volts[end..(end + 3)], Is.EqualTo(source.TruthAt(48)[end..(end + 3)]).Within(0.5));
        Assert.That(during.Unsupplied, Does.Contain(end + 1).And.Not.Contain(end));
        Assert.That(after.Volts[3..], Is.EqualTo(source.TruthAt(60)[3..]).Within(0.5));
        Assert.That(run.Rejected, Is.Zero);
    }

    [Test]
    public void A_transformer_whose_only_meter_reads_no_volts_and_no_flow_has_lost_its_supply()
    {
        var town = DssReader.Parse("new circuit.c bus1=mv basekv=11\n" + string.Concat("ab".Select(zone => $"""
            new transformer.{zone} buses=[mv {zone}] conns=[delta wye] kvs=[11 0.4] kva=250 xhl=4
            new line.{zone} bus1={zone} bus2={zone}1 r1=0.2 x1=0.08 r0=0.8 x0=0.3 length=0.1
            {string.Join('\n', Enumerable.Range(0, 8).Select(home => $"new load.{zone}{home} bus1={zone}1 kv=0.4 kw=4"))}

            """))).Feeder;
        var options = new SimulationOptions { PastDays = 7, Days = 1, Meters = 1, EvaluationMeters = 0 };
        var lost = new WantedEvent(EventKind.Blackout)
        {
            Element = "transformer.b",
            Start = options.From + Duration.FromHours(12),
            Lasts = Duration.FromHours(3),
        };

        var run = Fast(SimulatedCase.Of(town, options with { Events = [lost] }));

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.StepsWith(GridEventKind.Outage), Is.EqualTo(Enumerable.Range(48, 12)));
        Assert.That(run.Rejected, Is.Zero);
    }

    [Test]
    public void With_only_a_head_meter_a_phase_whose_flow_stops_is_not_guessed_live()
    {
        var source = OnStreet().With(Afternoon with { Changes = [Open("lv_a1", 3)] })
            .Reading(double.NaN, (meter, _) => meter != "head", int.MinValue, int.MaxValue);
        var run = Fast(source);

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.StepsWith(GridEventKind.Outage), Is.EqualTo(Enumerable.Range(48, 12)));
        Assert.That(run.Events.Select(each => (each.Element, each.Phases)).Distinct(), Is.EqualTo([("line.lv_a1", "3")]));
        Assert.That(run.ConfidentlyWrong, Is.Zero);
    }

    [Test]
    public void A_phase_that_is_fed_back_at_half_its_voltage_is_an_outage_and_unknown()
    {
        var source = OnStreet().With(Afternoon with { Changes = [Open("a2_a3", 1)] });
        var run = Fast(source.Reading(120, (meter, channel) => meter is "mid" or "enda" && channel.Phase == 1, 48, 60));

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.StepsWith(GridEventKind.Outage), Is.EqualTo(Enumerable.Range(48, 12)));
        Assert.That(run.Steps[50].Unknown, Is.EquivalentTo(Street.Main[3..].Select(bus => 3 * source.Feeder.Bus(bus))));
        Assert.That(run.Rejected, Is.Zero);
    }

    [Test]
    public void A_break_that_the_meters_cannot_place_leaves_its_stretch_unknown()
    {
        var source = OnStreet(hasNeutral: true).With(Afternoon with { Changes = [Open("b1_b2", 4)] });
        var step = Fast(source).Steps[50];
        var end = 3 * source.Feeder.Bus("b4");

        using var all = Assert.EnterMultipleScope();
        Assert.That(step.Events.Single().Stretch, Is.EqualTo(["line.a2_b1", "line.b1_b2", "line.b2_b3", "line.b3_b4"]));
        Assert.That(step.Unknown.Select(index => source.Feeder.Buses[index / 3].Name).Distinct(), Is.EquivalentTo(["b1", "b2", "b3"]));
        Assert.That(step.Unknown.Select(index => step.Volts[index]), Has.All.NaN);
        Assert.That(step.Volts[end..(end + 3)], Is.EqualTo(source.TruthAt(50)[end..(end + 3)]).Within(0.7));
    }

    [Test]
    public void One_meter_at_zero_with_little_behind_it_is_never_surely_live([Range(1, 4)] int seed, [Values(null, 2)] int? phase)
    {
        var run = Fast((OnStreet() with { Seed = seed }).With(Afternoon with { Changes = [Open("b3_b4", phase)] }));

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.ConfidentlyWrong, Is.Zero);
        Assert.That(run.Unknown, Is.LessThan(0.05));
    }

    [Test]
    public void A_one_phase_meter_shows_a_broken_neutral_by_a_shift_that_keeps_changing()
    {
        var run = Fast(WithOnePhaseAtEnd(OnStreet(hasNeutral: true).With(Afternoon with { Changes = [Open("b2_b3", 4)] })));

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Kinds, Is.EqualTo([GridEventKind.Neutral]));
        Assert.That(run.StepsWith(GridEventKind.Neutral), Is.SubsetOf(Enumerable.Range(48, 12)));
        Assert.That(run.ConfidentlyWrong, Is.AtMost(0.002));
    }

    [Test]
    public void A_one_phase_meter_with_a_wrong_scale_is_no_broken_neutral()
    {
        var source = WithOnePhaseAtEnd(OnStreet(hasNeutral: true).With());
        var run = Fast(Screening.Spoiling.With(source, "1.05", Screening.Spoiling.Channels(source, "endb", "v1"), 20));

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Events, Is.Empty);
        Assert.That(run.Steps[30..].Select(step => step.SpreadVolts[3 * source.Feeder.Bus("b4")]), Has.All.LessThan(2));
    }

    [Test]
    public void An_outage_days_ago_is_not_learned_from_where_nothing_can_be_switched()
    {
        var written = Street.Feeder().Description!;
        var feeder = Mslp.Grid.Feeders.ToFeeder(written with { Elements = written.Elements.Remove(written.Find("line.tie")!) });
        var source = On(feeder).With(new Happening(-250, -240) { Changes = [Open("a2_a3", 1)] });
        using var parts = FastPipeline.Compose(Assert.Fail);
        var past = new DayPast(source, FittedDay.DayOf(source, source.From.InUtc().Date), parts);

        var isExact = past.Follow(parts, null).Usual.IsExact;

        using var all = Assert.EnterMultipleScope();
        Assert.That(isExact[^250..^240], Has.All.False);
        Assert.That(isExact.Count(each => !each), Is.LessThan(20));
    }

    [Test]
    public void Meters_that_read_zero_in_a_ring_are_believed()
    {
        var source = OnStreet(more: "close line.tie 1").With(Afternoon with { Changes = [Open("a3_a4"), Open("b2_b3")] });
        var run = Fast(source);

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.StepsWith(GridEventKind.Outage), Is.EqualTo(Enumerable.Range(48, 12)));
        Assert.That(run.Steps[50].Volts[3 * source.Feeder.Bus("a6")], Is.Zero);
        Assert.That(run.ConfidentlyWrong, Is.Zero);
    }

    [Test]
    public void Supply_that_comes_back_through_the_tie_is_a_moved_open_point()
    {
        var run = Fast(
            OnStreet().With(Afternoon with { Changes = [Open("a2_b1")] }, new(60, 96) { Changes = [Open("a2_b1"), Close("tie")] }));

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.StepsWith(GridEventKind.Outage), Is.SubsetOf(Enumerable.Range(48, 12)).And.Length.GreaterThan(9));
        Assert.That(run.Steps[61].Events.Select(each => (each.Element, each.State)), Does.Contain(("line.tie", "closed")));
        Assert.That(run.ConfidentlyWrong, Is.Zero);
    }

    [Test]
    public void An_open_point_that_is_put_back_ends_its_event()
    {
        var run = Fast(OnStreet().With(new Happening(30, 70) { Changes = [Open("a2_b1"), Close("tie")] }));

        Assert.That(run.StepsWith(GridEventKind.Switch), Is.SupersetOf(Enumerable.Range(32, 38)).And.SubsetOf(Enumerable.Range(30, 42)));
    }

    [Test]
    public void A_tap_that_is_moved_by_hand_is_found_where_meters_are_on_both_sides()
    {
        var written = Street.Feeder(regulatedAt: "a2");
        var feeder = Mslp.Grid.Feeders.ToFeeder(written.Description! with { TapControls = [] });
        var run = Fast(On(feeder).With(new Happening(48, 96) { Changes = [new SetTap("transformer.r2", 1, 1.025)] }));

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.StepsWith(GridEventKind.Tap), Is.EqualTo(Enumerable.Range(48, 48)));
        Assert.That(run.Events.Select(each => (each.Element, each.State)).Distinct(), Is.EqualTo([("transformer.r2", "1.025")]));
        Assert.That(run.MeanError, Is.LessThan(0.15));
    }

    [TestCase("2")]
    [TestCase("1.02")]
    [TestCase("swap")]
    [TestCase("stuck")]
    public void A_faulty_meter_at_an_open_tie_is_no_event(string fault)
    {
        var source = OnStreet().With();
        var spoilt = Screening.Spoiling.Channels(source, fault == "2" ? "head" : "endb", fault == "2" ? "p q" : "v1 v2");

        Assert.That(Fast(Screening.Spoiling.With(source, fault, spoilt, 20)).Events, Is.Empty);
    }

    [Test]
    public void Readings_that_nothing_explains_widen_the_bands()
    {
        var source = OnStreet().With();
        var spoilt = Screening.Spoiling.With(source, "1.05", Screening.Spoiling.Channels(source, "mid", "v1"), 48, 60);
        var run = new EventRun(spoilt, Pipeline("fast", "screening.use=none"));

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Steps.Index().Where(step => step.Item.Unexplained > 1).Select(step => step.Index),
            Is.EqualTo(Enumerable.Range(48, 12)));
        Assert.That(run.Steps[50].SpreadVolts[^1], Is.GreaterThan(3 * run.Steps[47].SpreadVolts[^1]));
    }

    [Test]
    public void With_every_meter_silent_the_band_grows_from_the_last_readings()
    {
        var run = Fast(OnStreet().With().Reading(double.NaN, (_, _) => true, 24, 48));
        double SpreadAt(int step) => run.Steps[step].SpreadVolts[3];

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Steps[24..48].Select(step => step.Status), Has.All.EqualTo(StepStatus.PriorOnly));
        Assert.That(SpreadAt(24), Is.InRange(0.3, 1));
        Assert.That(SpreadAt(47), Is.InRange(1.5 * SpreadAt(24), 3.5));
    }

    private static Case WithOnePhaseAtEnd(Case source) =>
        source.Reading(double.NaN, (meter, channel) => meter == "endb" && channel.Phase != 1, int.MinValue, int.MaxValue);
}
