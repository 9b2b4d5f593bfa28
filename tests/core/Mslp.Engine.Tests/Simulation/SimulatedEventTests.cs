using Mslp.Cases;
using Mslp.Engine.Simulation;
using Mslp.Engine.Simulation.Events;
using Mslp.Estimation;
using NodaTime;

namespace Mslp.Engine.Tests.Simulation;

internal sealed class SimulatedEventTests
{
    private const int Evening = 72;

    private readonly Case quiet = SimulatedCase.Of(RingStreet.Feeder(), RingStreet.OneDay);

    [TestCase(false)]
    [TestCase(true)]
    public void Behind_a_lost_branch_the_truth_is_zero_and_the_head_no_longer_feeds_it(bool areSilent)
    {
        var lost = With(EventKind.BranchLost, "line.lv_a1", areSilent: areSilent);

        using var all = Assert.EnterMultipleScope();
        Assert.That(lost.TrueVolts("a2", Evening), Is.All.Zero);
        Assert.That(lost.TrueVolts("b2", Evening), Is.All.InRange(215, 240));
        Assert.That(lost.Read("ma3", Quantity.Volts, Evening), areSilent ? Is.All.NaN : Is.All.InRange(0, 0.3));
        Assert.That(lost.Read("mlv", Quantity.Kw, Evening).Sum(), Is.LessThan(0.8 * quiet.Read("mlv", Quantity.Kw, Evening).Sum()));
        Assert.That(lost.History.Kw.Row(Evening / 4)[..9].ToArray(), Is.All.Zero);
        Assert.That(lost.Truth!.Volts.Row(Evening + 4).ToArray(), Is.EqualTo(quiet.Truth!.Volts.Row(Evening + 4).ToArray()));
    }

    [Test]
    public void A_lost_phase_leaves_the_other_two()
    {
        var volts = With(EventKind.PhaseLost, "line.a1_a2").TrueVolts("a3", Evening);

        Assert.That((volts.Count(one => one == 0), volts.Count(one => one > 215)), Is.EqualTo((1, 2)));
    }

    [TestCase(true)]
    [TestCase(false)]
    public void A_blackout_needs_no_transformer_and_the_head_meter_keeps_reporting(bool hasTransformer)
    {
        var feeder = hasTransformer ? RingStreet.Feeder()
            : DssReader.Parse("new circuit.c basekv=0.4 bus1=lv\nnew line.l bus1=lv bus2=a3\nnew load.x bus1=a3 kv=0.4 kw=3").Feeder;

        var dark = With(EventKind.Blackout, null, feeder, areSilent: true);

        Assert.That(dark.Truth!.Volts.Row(Evening).ToArray(), Is.All.Zero);
        Assert.That(dark.Read("mlv", Quantity.Volts, Evening).Concat(dark.Read("mlv", Quantity.Kw, Evening)), Is.All.InRange(0, 0.3));
    }

    [TestCase(false)]
    [TestCase(true)]
    public void A_broken_neutral_shifts_the_star_point_behind_it_and_leaves_the_lines_between_phases(bool hasNeutral)
    {
        var broken = With(EventKind.BrokenNeutral, "line.a2_a3", RingStreet.Feeder(hasNeutral));
        var (behind, before) = (broken.TrueVolts("a3", Evening), broken.TrueVolts("a2", Evening));

        // For any point in the plane of an equilateral triangle of side s, 3 (a⁴ + b⁴ + c⁴ + s⁴) = (a² + b² + c² + s²)².
        double[] squares = [.. behind.Select(volts => volts * volts), 3 * Math.Pow(before.Average(), 2)];
        Assert.That(3 * squares.Sum(square => square * square) / Math.Pow(squares.Sum(), 2), Is.EqualTo(1).Within(0.01));
        Assert.That(behind.Max() - behind.Min(), Is.GreaterThan(20));
        Assert.That(before, Is.All.InRange(215, 245));
    }

    [Test]
    public void Fed_from_its_other_end_an_arm_is_lowest_where_it_was_highest()
    {
        var moved = With(EventKind.OpenPointMoved, "line.lv_a1");

        Assert.That(quiet.TrueVolts("a1", Evening).Sum(), Is.GreaterThan(quiet.TrueVolts("a3", Evening).Sum()));
        Assert.That(moved.TrueVolts("a1", Evening).Sum(), Is.InRange(600, moved.TrueVolts("a3", Evening).Sum()));
    }

    [Test]
    public void A_tap_step_moves_every_voltage_by_two_and_a_half_per_cent()
    {
        var ratio = With(EventKind.TapStep, null).TrueVolts("b1", Evening)[0] / quiet.TrueVolts("b1", Evening)[0];

        Assert.That(Math.Abs(ratio - 1), Is.EqualTo(0.025).Within(0.001));
    }

    [Test]
    public void Told_events_are_read_back_as_the_same_switching_and_all_are_in_the_answer_file()
    {
        using var folder = new ScratchFolder();
        var options = RingStreet.OneDay with
        {
            Events = [.. Enum.GetValues<EventKind>().Select(kind => new WantedEvent(kind))],
            EventsAreTold = true,
        };
        CaseSimulator.Write(folder.Write("net.dss", RingStreet.Script(hasNeutral: true)), folder.PathOf("case"), options);

        var read = CaseReader.Read(folder.PathOf("case"));

        Assert.That(read.Switching, Is.EquivalentTo(SimulatedCase.Of(read.Feeder, options).Switching).And.Length.EqualTo(13));
        Assert.That(
            File.ReadLines(folder.PathOf("case/real-events.csv")).Select(line => line.Split(',')[2]),
            Is.EqualTo(new[] { "kind", "outage", "outage", "outage", "neutral", "switch", "switch", "tap" }));
        Assert.That(read.Files, Has.None.Contains("real-events"));
    }

    [TestCase("line.a1_a", "Did you mean \"line.a1_a2\"?")]
    [TestCase("transformer.t", "\"transformer.t\" is not one")]
    public void An_event_at_a_place_that_does_not_suit_it_is_refused(string element, string cause) =>
        Assert.That(() => With(EventKind.BranchLost, element), Throws.TypeOf<BadInputException>().With.Message.Contains(cause));

    private static Case With(EventKind kind, string? element, Feeder? feeder = null, bool areSilent = false)
    {
        var start = RingStreet.OneDay.From + (SimulationOptions.Step * Evening);
        return SimulatedCase.Of(feeder ?? RingStreet.Feeder(), RingStreet.OneDay with
        {
            Events = [new(kind) { Element = element, Start = start, Lasts = Duration.FromHours(1) }],
            DeadMetersAreSilent = areSilent,
        });
    }
}
