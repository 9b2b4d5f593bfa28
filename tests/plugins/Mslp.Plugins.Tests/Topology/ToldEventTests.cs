using Mslp.Estimation;
using Mslp.Networks;
using Mslp.Tests.Events;
using static Mslp.Plugins.Tests.Topology.Runs;
using static Mslp.Tests.Events.Happening;

namespace Mslp.Plugins.Tests.Topology;

internal sealed class ToldEventTests
{
    [TestCase("fast")]
    [TestCase("fast", "topology.use=none")]
    [TestCase("paper")]
    public void Each_step_is_estimated_on_the_network_of_its_time(string pipeline, params string[] settings)
    {
        var source = OnStreet().With(new Happening(48, 60) { Changes = [Close("tie"), Open("a2_b1")] }) with
        {
            From = At(44).Time,
            To = At(64).Time,
            Switching = [At(48, Close("tie")), At(48, Open("a2_b1")), At(60, Close("a2_b1")), At(60, Open("tie"))],
        };
        var run = new EventRun(source, Pipeline(pipeline, settings));
        var first = 3 * source.Feeder.Bus("b1");

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.StepsWith(GridEventKind.Switch), Is.EqualTo(Enumerable.Range(4, 12)));
        Assert.That(run.Events, Has.All.Matches<GridEvent>(each => each is { IsTold: true, Probability: 1 }));
        Assert.That(run.Steps.Select(step => step.Volts[first]),
            Is.EqualTo(Enumerable.Range(44, 20).Select(step => source.TruthAt(step)[first])).Within(0.8));
        Assert.That(run.Rejected, Is.Zero);
    }

    [TestCase("fast", "line.a3_a4")]
    [TestCase("default", "line.lv_a1")]
    [TestCase("default", "transformer.t1")]
    [TestCase("paper", "line.lv_a1")]
    [TestCase("paper", "transformer.t1")]
    public void An_opening_that_is_told_is_an_outage_with_nothing_unknown(string pipeline, string element)
    {
        var open = new SetOpen(element, IsOpen: true);
        var opened = OnStreet().With(new Happening(48, 96) { Changes = [open] });
        var source = opened with { From = At(47).Time, To = At(50).Time, Switching = [At(48, open)] };
        var run = new EventRun(source, Pipeline(pipeline));

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.StepsWith(GridEventKind.Outage), Is.EqualTo([1, 2]));
        Assert.That(run.Steps.Select(step => step.Status), Has.All.EqualTo(StepStatus.Converged));
        Assert.That(run.Steps[1].Volts[6..], Is.EqualTo(source.TruthAt(48)[6..]).Within(0.5));
    }

    [Test]
    public void A_past_on_another_network_does_not_spoil_the_calibration()
    {
        var (moved, back) = (-3 * 96, -2 * 96);
        var source = OnStreet().With(new Happening(moved, back) { Changes = [Close("tie"), Open("a2_b1")] }) with
        {
            Switching = [At(moved, Close("tie")), At(moved, Open("a2_b1")), At(back, Close("a2_b1")), At(back, Open("tie"))],
        };
        var clean = Fast(OnStreet().With()).MeanError;

        Assert.That(
            new[] { Fast(source), Fast(source with { Switching = [] }), new(source, Pipeline("fast", "topology.use=none")) }.Select(
                run => run.MeanError),
            Has.All.LessThan(1.15 * clean));
    }

    [Test]
    public void A_tap_that_is_told_is_used_and_no_meter_is_blamed()
    {
        var tap = new SetTap("transformer.t1", 1, 1.05);
        var source = OnStreet().With(new Happening(-100, 96) { Changes = [tap] }) with { Switching = [At(-100, tap)] };
        var run = Fast(source);

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Events.Select(each => (each.Kind, each.State, each.IsTold)).Distinct(),
            Is.EqualTo([(GridEventKind.Tap, "1.05", true)]));
        Assert.That(run.Steps.Average(step => step.Volts[0]), Is.EqualTo(1.01 * 10_000 / Math.Sqrt(3)).Within(1.5).Percent);
        Assert.That(run.Rejected, Is.Zero);
    }

    [Test]
    public void A_live_meter_overrules_an_opening_that_was_told_but_never_made()
    {
        var run = Fast(OnStreet().With() with { Switching = [At(48, Open("a2_b1"))] });

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Steps[^1].Events.Select(each => (each.Element, each.State, each.IsTold)),
            Is.EqualTo([("line.a2_b1", "closed", false)]));
        Assert.That(run.Kinds, Does.Not.Contain(GridEventKind.Outage));
        Assert.That(run.ConfidentlyWrong, Is.Zero);
    }

    private static Switching At(int step, NetworkChange change = null!) =>
        new(EventSimulation.From + (EventSimulation.Step * step), change);
}
