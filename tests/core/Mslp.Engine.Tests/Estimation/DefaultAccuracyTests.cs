using Mslp.Cases;
using Mslp.Engine.Tests.Runs;
using Mslp.Estimation;

namespace Mslp.Engine.Tests.Estimation;

[TestFixture("default")]
[TestFixture("fast")]
internal sealed class DefaultAccuracyTests(string pipeline)
{
    [TestCase("village", 0.25)]
    [TestCase("european-lv", 0.14)]
    [TestCase("four-wire-solar", 0.34)]
    public void The_error_and_its_bands_hold_on_a_shared_case(string name, double volts)
    {
        var truth = ShippedRuns.Score(CaseReader.Read(Checkout.Shared($"cases/{name}")), pipeline).Truth!;

        using var all = Assert.EnterMultipleScope();
        Assert.That(truth.Mae, Is.LessThan(volts));
        Assert.That(truth.Coverage, Is.InRange(0.90, 0.98));
    }

    [Test]
    public void The_error_at_the_evaluation_meters_holds_on_field_data() =>
        Assert.That(ShippedRuns.Score(CaseReader.Read(Checkout.Shared("cases/campus")), pipeline).Withheld!.Mae, Is.LessThan(2.45));

    [Test]
    public void It_beats_the_paper_on_a_simulated_feeder()
    {
        var morning = ShippedRuns.Village with { To = ShippedRuns.Village.From + NodaTime.Duration.FromHours(12) };

        Assert.That(ShippedRuns.Score(morning, pipeline).Truth!.Mae, Is.LessThan(0.85 * ShippedRuns.Score(morning, "paper").Truth!.Mae));
    }

    [Test]
    public void A_channel_that_has_not_reported_yet_changes_nothing()
    {
        var input = ShippedRuns.Village with { To = ShippedRuns.Village.From + NodaTime.Duration.FromHours(3) };
        var (metering, readings) = input.Estimation;
        var place = metering.Channels.IndexOf(new Channel(0, Quantity.Volts, 3)) + 1;
        double[] values =
            [.. Enumerable.Range(0, readings.Rows).SelectMany(row => readings.Row(row).ToImmutableArray().Insert(place, double.NaN))];
        var wider = new MeterReadings(
            metering with { Channels = metering.Channels.Insert(place, new Channel(0, Quantity.LineVolts, 1)) },
            new TimeTable(readings.Start, readings.Step, readings.Rows, readings.Columns + 1, values));

        Assert.That(Results(input with { Estimation = wider }), Is.EqualTo(Results(input)).Within(1e-4));

        double[] Results(Case one) =>
            [.. ShippedRuns.Steps(one, ShippedRuns.Pipeline(pipeline)).SelectMany(step => step.Volts.Concat(step.SpreadVolts))];
    }
}
