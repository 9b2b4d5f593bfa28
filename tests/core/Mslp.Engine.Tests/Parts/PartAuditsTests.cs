using Mslp.Engine.Simulation;
using Mslp.Estimation;
using Mslp.Estimation.Parts;

namespace Mslp.Engine.Tests.Parts;

internal sealed class PartAuditsTests
{
    private static readonly Case Untied = SimulatedCase.Of(new GeneratedTown(3, 5).Feeder(), Towns.Options with { PastDays = 1 });

    [Test]
    public void Each_part_is_audited_alone_and_its_answer_is_put_on_the_whole_network()
    {
        var (feeder, meters) = (Untied.Feeder, Untied.Estimation.Metering.Meters);

        var result = Audit(Untied, part => new AuditResult
        {
            Findings = [.. part.Estimation.Metering.Meters.Select((meter, index) =>
                new Finding(FindingKind.MeterScale, meter.Name, "", "", 1) { Bus = meter.Bus, Meter = new(index) })],
            SpreadVolts = [.. part.Feeder.Buses.SelectMany(bus => Enumerable.Repeat((double)feeder.Bus(bus.Name), 3))],
        });

        Assert.That(result.Findings.Select(finding => (finding.Element, finding.Bus!.Value, finding.Meter!.Meter)),
            Is.EquivalentTo(meters.Select((meter, index) => (meter.Name, meter.Bus, index))));
        Assert.That(result.SpreadVolts, Is.EqualTo(Enumerable.Range(0, 3 * feeder.Buses.Length).Select(at => at / 3)));
    }

    [Test]
    public void A_customer_whom_several_parts_claim_is_added_to_none()
    {
        var result = Audit(Untied, part => new AuditResult
        {
            Findings = [new(FindingKind.MissingLoad, $"bus.{part.Feeder.Buses[1].Name}", "", "", 1) { Customer = "new", IsApplied = true }],
        });

        Assert.That(result.Findings.Select(finding => (finding.IsApplied, finding.Probability)), Is.EqualTo([(false, 1 / 3.0)]));
    }

    [Test]
    public void Small_parts_with_ties_are_audited_as_one() => Assert.That(
        Audit(Towns.Evening, part => new AuditResult { Findings = [new(FindingKind.Switch, $"{part.Feeder.Loads.Length}", "", "", 1)] })
            .Findings.Select(finding => finding.Element),
        Is.EqualTo(["30"]));

    private static AuditResult Audit(Case town, Func<Case, AuditResult> audit) =>
        PartAudits.Run(town, Towns.Options.From, _ => { }, (part, _) => audit(part));
}
