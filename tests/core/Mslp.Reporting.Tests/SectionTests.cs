using Mslp.Estimation;
using Mslp.Reporting.Sections;

namespace Mslp.Reporting.Tests;

internal sealed class SectionTests
{
    [Test]
    public void The_histogram_of_even_errors_is_flat_where_they_lie()
    {
        var histogram = new ErrorHistogram();
        for (var index = 0; index < 10_000; index++)
        {
            histogram.Add(-0.5 + (2 * (index + 0.5) / 10_000));
        }

        var json = histogram.ToJson()!;
        var percents = json["percents"]!.AsArray().Select(bar => (double)bar!).ToList();

        Assert.That(((double)json["mean"]!, (double)json["std"]!, (double)json["width"]!),
            Is.EqualTo((0.5, Math.Round(1 / Math.Sqrt(3), 4), 0.1)));
        Assert.That((double)json["start"]! + (0.1 * percents.FindIndex(bar => bar > 1)), Is.EqualTo(-0.5).Within(1e-9));
        Assert.That(percents.Where(bar => bar > 1), Has.Exactly(20).Items.And.All.EqualTo(5).Within(0.4));
    }

    [Test]
    public void A_meters_health_counts_gaps_rejections_held_values_and_its_offset()
    {
        var feeder = Street.Of([0]);
        var metering = new Metering([new("sound", 0), new("stuck", 1)], [new(0, Quantity.Volts, 1), new(1, Quantity.Volts, 1)]);
        double[] readings = [.. Enumerable.Range(0, 20).SelectMany(step => new[] { step < 5 ? double.NaN : 230.5 + step, 231 })];
        var subject =
            Street.Case(feeder, 20) with { Estimation = new MeterReadings(metering, new(Street.Start, Street.Step, 20, 2, readings)) };

        var meters = Street.Report(subject, step => Street.At(feeder, step, (_, _) => 230) with
        {
            Estimated = [230 + step, 230],
            Rejections = step < 16 ? [] : [new Rejection(1, "stuck value", Street.Start)],
        }).Data()["meters"]!;

        Assert.That(((string?)meters[0]!["strip"], (double)meters[0]!["meanResidual"]!), Is.EqualTo(("22222111111111111111", 0.5)));
        Assert.That(meters[0]!["heldMs"], Is.Null);
        Assert.That(((int)meters[1]!["rejected"]!, (double)meters[1]!["heldMs"]!), Is.EqualTo((4, 5 * 3_600_000)));
        Assert.That((string?)meters[1]!["reasons"]![0]!["reason"], Is.EqualTo("stuck value"));
    }

    [Test]
    public void An_evaluation_reading_is_inside_the_band_that_the_estimate_and_the_meter_make_together()
    {
        // 0.4 V of the estimate and 0.3 V of the meter make 0.5 V, and a band of 0.98 V.
        var feeder = Street.Of([0]);
        var metering = new Metering([new("check", 1) { VoltageErrorPercent = 100 * 0.3 / 230 }], [new(0, Quantity.Volts, 2)]);
        var subject =
            Street.Case(feeder, 4) with { Evaluation = new(metering, new(Street.Start, Street.Step, 4, 1, [230, 230.97, 229.03, 230.99])) };
        var accuracy = new Accuracy(subject);

        for (var step = 0; step < 4; step++)
        {
            accuracy.Add(step, Street.At(feeder, step, (_, _) => 230, spread: 0.4) with { Withheld = [230] });
        }

        Assert.That((double)accuracy.ToJson(new(new(0, 0, 0, 0, 0, 4), null, 0, 0))["withheld"]!["metrics"]!["coverage"]!,
            Is.EqualTo(0.75));
    }

    [TestCase(906, 192, 1)]
    [TestCase(906, 35_040, 96)]
    [TestCase(50, 35_040, 48)]
    [TestCase(10_000, 192, 4)]
    public void Long_runs_and_large_feeders_are_shown_in_round_periods(int buses, int steps, int stepsEach)
    {
        var frames = Frames.Within(Street.Case(Street.Of([0]), steps), 3 * buses, 1_200_000);

        Assert.That((frames.StepsEach, frames.Of(steps - 1)), Is.EqualTo((stepsEach, frames.Count - 1)));
    }
}
