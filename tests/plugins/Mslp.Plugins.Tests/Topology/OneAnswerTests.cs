using Mslp.Estimation;
using Mslp.Plugins.Tests.Screening;
using Mslp.Tests.Events;
using static Mslp.Plugins.Tests.Topology.Runs;
using static Mslp.Tests.Events.Happening;

namespace Mslp.Plugins.Tests.Topology;

/// <summary>Two days with regulators, an outage over midnight, a silence, a moved open point and a new solar plant.</summary>
internal sealed class OneAnswerTests
{
    private static readonly Case Eventful = (On(Street.Feeder(regulatedAt: "a4")) with { Days = 2 }).With(
        new Happening(30, 70) { Plant = ("b2", 50) },
        new Happening(90, 104) { Changes = [Open("a2_b1")] },
        new Happening(120, 126) { Changes = [Open("a2_a3")], SilencesMeters = true },
        new Happening(150, 192) { Changes = [Close("tie"), Open("b1_b2")] }).Reading(double.NaN, (_, _) => true, 10, 14);

    private static readonly EventRun Whole = Fast(Eventful);

    [Test]
    public void An_outage_lasts_over_midnight()
    {
        Assert.That(Whole.StepsWith(GridEventKind.Outage), Is.SupersetOf(Enumerable.Range(92, 12)).And.Not.Contain(104));
    }

    [Test]
    public void Workers_agree()
    {
        AssertSame(new EventRun(Eventful, FastPipeline, jobs: 3).Steps, Whole.Steps);
    }

    /// <summary>As a server does after a restart: one step, with nothing known but the fit and the last 24 hours.</summary>
    [Test]
    public void A_step_made_alone_without_later_readings_is_the_same([Values(12, 50, 91, 97, 104, 123, 151)] int step)
    {
        var (time, table) = (Whole.Steps[step].Time, Eventful.Estimation.Readings);
        Case From(NodaTime.Instant start) =>
            Eventful with { Estimation = Eventful.Estimation with { Readings = table.Between(start, time + table.Step) } };
        using var parts = FastPipeline.Compose(Assert.Fail);
        var day = FittedDay.Fit(From(table.Start), time.InUtc().Date, parts);
        using var estimator = new StepEstimator(From(time - StepEstimator.Window), day, parts, FastPipeline.Stages);

        AssertSame([estimator.Estimate(time)], [Whole.Steps[step]]);
    }

    [Test]
    public void Steps_may_come_in_any_order()
    {
        using var parts = FastPipeline.Compose(Assert.Fail);
        using var estimator =
            new StepEstimator(Eventful, FittedDay.Fit(Eventful, Whole.Steps[96].Time.InUtc().Date, parts), parts, FastPipeline.Stages);
        var steps = Whole.Steps[96..].ToArray();
        new Random(1).Shuffle(steps);

        AssertSame([.. steps.Select(step => estimator.Estimate(step.Time))], [.. steps]);
    }

    [Test]
    public void Channels_that_have_no_reading_yet_change_nothing()
    {
        var wider = Eventful
            .WithChannel(Eventful.Estimation.Metering.Meters[0], Quantity.Amps, 1, _ => double.NaN)
            .WithChannel(new Meter("new", Eventful.Feeder.Bus("b2")), Quantity.Volts, 1, _ => double.NaN);

        AssertSame(Fast(wider).Steps, Whole.Steps);
    }

    private static void AssertSame(List<StepEstimate> steps, List<StepEstimate> expected)
    {
        static string Events(StepEstimate step) =>
            string.Join(';',
                step.Events.Select(each => (each.Kind, each.Element, each.State, each.Since, Math.Round(each.Probability, 4))));

        using var all = Assert.EnterMultipleScope();
        Assert.That(steps.Select(Events), Is.EqualTo(expected.Select(Events)));
        Assert.That(steps.SelectMany(step => step.Volts[3..]), Is.EqualTo(expected.SelectMany(step => step.Volts[3..])).Within(1e-3));
        Assert.That(steps.SelectMany(step => step.SpreadVolts[3..]),
            Is.EqualTo(expected.SelectMany(step => step.SpreadVolts[3..])).Within(1e-3));
    }
}
