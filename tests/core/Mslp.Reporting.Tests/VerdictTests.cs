using Mslp.Estimation;
using Mslp.Reporting.Sections;

namespace Mslp.Reporting.Tests;

internal sealed class VerdictTests
{
    private static readonly GridEvent BlownFuse = new(GridEventKind.Outage, "line.l2", "open", 0.975) { Phases = "2" };

    private readonly Feeder feeder = Street.Of([0, 1]);

    [Test]
    public void A_lost_phase_is_an_outage_and_neither_undervoltage_nor_unbalance()
    {
        var report = Street.Report(
            Street.Case(feeder, 8), step => (step is 2 or 3 ? Usual(step).Without(BlownFuse, 2) : Usual(step)).WithPhasors());

        using var all = Assert.EnterMultipleScope();
        Assert.That(report.ViolationRows().Where(row => !row.Contains("overload")), Is.EqualTo(new[]
        {
            "2025-01-06T00:30:00Z,2025-01-06T01:00:00Z,outage,b2,2,0.000,207.000,V,2025-01-06T00:30:00Z,2,1,0.9750",
        }));
        Assert.That(report.Headline, Is.EqualTo("Supply was lost"));
        Assert.That((double)report.Data()["answer"]!["rules"]!["range"]!["percent"]!, Is.EqualTo(100));
        Assert.That(
            report.Summary,
                Is.EqualTo(new[] { "Event: supply lost on L2 at line.l2, from 2025-01-06T00:30:00Z to 2025-01-06T01:00:00Z." }));
    }

    [Test]
    public void A_broken_neutral_leads_the_verdict_even_where_no_estimate_shows_its_overvoltage()
    {
        var report = Street.Report(
            Street.Case(feeder, 4), step =>
                Usual(step).WithUnknown(2) with { Events = [new(GridEventKind.Neutral, "line.l2", "open", 1)] });

        Assert.That((report.Verdict, report.Headline), Is.EqualTo((Verdict.Outage, "Broken neutral")));
    }

    [TestCase("missing", 2, "Within limits")]
    [TestCase("missing", 3, "No violation seen, but at times most readings were rejected or missing")]
    [TestCase("missing", 51, "No violation seen, but most readings were rejected or missing")]
    [TestCase("rejected", 51, "No violation seen, but most readings were rejected or missing")]
    [TestCase("one channel rejected", 100, "Within limits")]
    [TestCase("unknown", 1, "No violation seen, but some voltages are unknown")]
    [TestCase("unexplained", 1, "No violation seen, but nothing explains some readings")]
    [TestCase("failed", 1, "No violation seen, but some steps have no estimate")]
    public void The_verdict_is_not_clean_where_the_estimate_could_not_see(string trouble, int stepsOfHundred, string headline)
    {
        var subject = Street.Case(feeder, 100).WithMeters(step => trouble == "missing" && step < stepsOfHundred ? double.NaN : 230, 1);
        Rejection Stuck(int channel) => new(channel, "stuck", Street.Start);

        var report = Street.Report(subject, step => step >= stepsOfHundred ? Usual(step) : trouble switch
        {
            "rejected" => Usual(step) with { Rejections = [Stuck(0), Stuck(1)] },
            "one channel rejected" => Usual(step) with { Rejections = [Stuck(0)] },
            "unknown" => Usual(step).WithUnknown(2),
            "unexplained" => Usual(step) with { Unexplained = 3 },
            "failed" => new(Usual(step).Time, StepStatus.Failed) { Feeder = feeder },
            _ => Usual(step),
        });

        Assert.That(report.Headline, Is.EqualTo(headline));
    }

    [Test]
    public void A_step_with_unknown_voltages_leaves_the_losses_and_the_peak_of_the_others()
    {
        StepEstimate Loaded(int step) => Street.At(feeder, step, (bus, _) => bus == 2 ? 218 : 230);

        var loading = Street.Report(Street.Case(feeder, 5), step => (step == 0 ? Loaded(0).WithUnknown(2) : Loaded(step)).WithPhasors())
            .Data()["loading"]!;

        Assert.That((double)loading["lossKwh"]!, Is.EqualTo(3 * 12 * 120 / 1000.0).Within(1e-3));
        Assert.That(
            ((double)loading["branches"]![0]!["percent"]!, (double)loading["branches"]![0]!["meanPercent"]!), Is.EqualTo((120, 120)));
    }

    [Test]
    public void Feeders_are_ranked_by_lost_supply_and_then_by_their_use_of_a_limit()
    {
        var town = Street.Town(4);
        double[] volts = [5773, 231, 229, 231, 220, 231, 231, 231, 246];

        var report = Street.Report(Street.Case(town, 2).WithMeters(_ => 231, 1, 3, 5, 7), step =>
            Street.At(town, step, (bus, _) => volts[bus]).Without(BlownFuse with { Element = "line.l2" }, 6));

        Assert.That(
            report.Data()["feeders"]!["ranked"]!.AsArray().Select(one => (string)one!["name"]!),
            Is.EqualTo(new[] { "transformer.t2", "transformer.t3", "transformer.t1", "transformer.t0" }));
    }

    [TestCase(GridEventKind.Outage)]
    [TestCase(GridEventKind.Neutral)]
    public void A_break_that_the_meters_cannot_place_still_puts_its_feeder_first(GridEventKind kind)
    {
        var town = Street.Town(2);

        var report = Street.Report(Street.Case(town, 2).WithMeters(_ => 231, 1, 3), step =>
            Street.At(town, step, (bus, _) => bus switch { 0 => 5773, 2 => 200, _ => 231 }).WithUnknown(4) with
            {
                Events = [new(kind, "line.l1", "open", 0.9)],
            });

        Assert.That(report.Summary[0], Does.StartWith("The worst of 2 feeders is that of transformer.t1,"));
    }

    [Test]
    public void A_town_with_an_unmetered_feeder_is_not_called_within_limits()
    {
        var town = Street.Town(2);

        var report = Street.Report(
            Street.Case(town, 2).WithMeters(_ => 231, 1), step => Street.At(town, step, (bus, _) => bus == 0 ? 5773 : 231));

        Assert.That(report.Headline, Is.EqualTo("No violation seen, but not every feeder has a meter"));
    }

    [Test]
    public void The_lines_of_one_wrong_stretch_are_one_finding_to_the_reader()
    {
        Finding Cable(string line) =>
            new(FindingKind.Cable, line, "al50", "al95", 0.95) { IsApplied = true, EffectVolts = 1.5, Evidence = "e" };
        ImmutableArray<Finding> findings = [new(FindingKind.Tap, "transformer.t", "1", "1.025", 0.6), Cable("line.l1"), Cable("line.l2")];

        var report = Street.Report(Street.Case(feeder, 2), step => Usual(step) with { Findings = findings });

        Assert.That(report.Summary, Is.EqualTo(new[]
        {
            "The records look wrong in 2 places, 1 of them corrected:",
            "  cable line.l1 and 1 more: written al50, found al95 (probability 0.95, 1.50 V)",
            "  tap transformer.t: written 1, found 1.025 (probability 0.60, 0.00 V, not applied)",
        }));
    }

    private StepEstimate Usual(int step) => Street.At(feeder, step, (_, _) => 230);
}
