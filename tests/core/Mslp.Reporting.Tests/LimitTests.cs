using Mslp.Estimation;
using Mslp.Reporting.Sections;

namespace Mslp.Reporting.Tests;

internal sealed class LimitTests
{
    private readonly Feeder feeder = Street.Of([0, 1]);

    [Test]
    public void A_voltage_one_deviation_inside_its_limit_is_beyond_it_with_a_chance_of_16_percent()
    {
        var check = new LimitCheck(feeder, new())
            .Check(Street.At(feeder, 0, (bus, phase) => (bus, phase) == (2, 3) ? 251 : 235, spread: 2));

        Assert.That((check.Violations, check.Riskiest!.Bus, check.Riskiest.Phase), Is.EqualTo((0, 2, 3)));
        Assert.That(check.Probability, Is.EqualTo(0.158655).Within(1e-6));
    }

    [TestCase(-1)]
    [TestCase(1)]
    public void Unbalance_is_the_negative_sequence_in_either_rotation(int rotation)
    {
        var step = Street.At(feeder, 0, (bus, phase) => (bus, phase) == (1, 2) ? 215 : 230).WithPhasors(rotation);

        var unbalance = new LimitCheck(feeder, new()).Check(step).Unbalance!;

        // One phase 15 V low leaves 5 V of negative sequence, and 225 V of positive.
        Assert.That(unbalance.Index, Is.EqualTo(1));
        Assert.That(unbalance.Percent, Is.EqualTo(100 * 5 / 225.0).Within(1e-9));
    }

    [Test]
    public void Twelve_volts_across_a_tenth_of_an_ohm_overload_a_line_of_100_amperes_and_lose_4_kilowatts()
    {
        var report = Street.Report(Street.Case(feeder, 4), step => Street.At(feeder, step, (bus, _) => bus == 2 ? 218 : 230).WithPhasors());

        Assert.That(report.ViolationRows(), Is.EqualTo(new[]
        {
            "2025-01-06T00:00:00Z,2025-01-06T01:00:00Z,overload,line.l2,,120.000,100.000,%,2025-01-06T00:00:00Z,4,1,",
        }));
        Assert.That((double)report.Data()["loading"]!["lossKwh"]!, Is.EqualTo(3 * 12 * 120 / 1000.0).Within(1e-3));
        Assert.That(report.Verdict, Is.EqualTo(Verdict.Outside));
    }

    [TestCase(230, 10, "Within")]
    [TestCase(205, 5, "Excursions")]
    [TestCase(205, 6, "Outside")]
    [TestCase(195, 1, "Outside")]
    [TestCase(254, 1, "Outside")]
    public void The_verdict_follows_EN_50160(double volts, int stepsOfHundred, string verdict)
    {
        var report = Street.Report(
            Street.Case(feeder, 100), step => Street.At(feeder, step, (bus, _) => bus == 2 && step < stepsOfHundred ? volts : 230));

        Assert.That(report.Verdict.ToString(), Is.EqualTo(verdict));
    }

    [Test]
    public void One_bad_week_is_not_hidden_by_three_good_ones()
    {
        // 50 steps are 7.4% of their week, and 1.9% of the run.
        var report = Street.Report(
            Street.Case(feeder, 4 * 672), step => Street.At(feeder, step, (_, _) => step is >= 700 and < 750 ? 205 : 230));

        Assert.That(report.Verdict, Is.EqualTo(Verdict.Outside));
        Assert.That((double)report.Data()["answer"]!["rules"]!["range"]!["percent"]!, Is.EqualTo(100 - (100 * 50 / 672.0)).Within(1e-3));
    }

    [Test]
    public void A_run_without_an_estimate_is_not_called_within_limits()
    {
        var report = Street.Report(
            Street.Case(feeder, 4), step => new(Street.Start + (Street.Step * step), StepStatus.Failed) { Feeder = feeder });

        Assert.That(report.Verdict, Is.EqualTo(Verdict.Unknown));
    }

    [Test]
    public void The_nominal_setting_changes_only_its_own_voltage_level()
    {
        var twoLevels = feeder.WithBuses((bus, index) => bus with { NominalVolts = index == 0 ? 6350 : 240 });
        var step = Street.At(twoLevels, 0, (bus, _) => bus == 0 ? 6400 : 255);

        Assert.That(new LimitCheck(twoLevels, new()).Check(step).Violations, Is.Zero);
        Assert.That(new LimitCheck(twoLevels, new() { NominalVolts = 230 }).Check(step).Violations, Is.EqualTo(6));
    }

    [Test]
    public void The_grid_side_of_the_transformer_is_not_the_feeders_highest_voltage()
    {
        var fed = Street.Of([0, 1], "new load.home bus1=b2 kv=0.4 kw=1")
            .WithBuses((bus, index) => index == 0 ? bus with { NominalVolts = 6000 } : bus);

        var check = new LimitCheck(fed, new()).Check(Street.At(fed, 0, (bus, _) => bus == 0 ? 6300 : 233 - bus));

        Assert.That(check.Highest!.Volts, Is.EqualTo(232));
    }

    [Test]
    public void Dead_phases_and_earthed_conductors_are_no_undervoltage()
    {
        var check = new LimitCheck(feeder, new())
            .Check(Street.At(feeder, 0, (bus, _) => bus switch { 0 => 231, 1 => double.NaN, _ => 1.5 }));

        Assert.That((check.Violations, check.Lowest!.Volts), Is.EqualTo((0, 231)));
    }
}
