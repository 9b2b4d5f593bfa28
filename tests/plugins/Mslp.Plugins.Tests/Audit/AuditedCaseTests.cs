using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Estimation.Auditing;
using Mslp.Estimation.Catalogue;
using Mslp.Networks;
using Mslp.Tests.Events;
using NodaTime;

namespace Mslp.Plugins.Tests.Audit;

internal sealed class AuditedCaseTests
{
    private static readonly Draw Small = new(Seed: 11) { Homes = 12, Days = 3, WithVolts = 0 };
    private static readonly Case Source = CaseOf(Small);
    private static readonly Pipeline Fast = PipelineReader.Read("fast", [], PluginCatalogue.Load([]));

    private static readonly Finding Foreign =
        new(FindingKind.ForeignLoad, "load.t0h1", "t0h1", "", 0.6) { Changes = [new DropLoad("load.t0h1")] };

    [TestCase("", "", false)]
    [TestCase("load.t0h1", "", true)]
    [TestCase("Foreign-Load  load.T0H1", "foreign-load", true)]
    [TestCase("foreign-load", "load.t0h1", false)]
    [TestCase("load.t0h1", "load.t0h1", false)]
    [TestCase("phase load.t0h1", "", false)]
    public void The_most_exact_name_decides_whether_an_unsure_finding_is_applied(string accepted, string forbidden, bool isApplied)
    {
        var audited = AuditedCase.Of(Source with { Accepted = [accepted], Forbidden = [forbidden] }, new() { Findings = [Foreign] });

        Assert.That(audited.Findings[0].IsApplied, Is.EqualTo(isApplied));
        Assert.That(audited.Case.Feeder.PhasesOf(1).Count, Is.EqualTo(isApplied ? 0 : 1));
    }

    [Test]
    public void Forbidding_half_of_a_moved_open_point_forbids_both()
    {
        static Finding Switch(string name, bool isOpen) =>
            new(FindingKind.Switch, name, "", "", 1) { IsApplied = true, Group = "tie", Changes = [new SetOpen(name, isOpen)] };
        var result = new AuditResult { Findings = [Switch("line.st0tie", false), Switch("line.st0m0j1", true)] };

        Assert.That(AuditedCase.Of(Source, result).Changes, Has.Length.EqualTo(2));
        Assert.That(AuditedCase.Of(Source with { Forbidden = ["line.st0tie"] }, result).Changes, Is.Empty);
        Assert.That(
            AuditedCase.Of(Source with { Switching = [new(Source.From, new SetOpen("line.st0tie", true))] }, result).Changes, Is.Empty);
    }

    [Test]
    public void A_meters_readings_are_corrected_and_its_estimates_come_back_in_its_own_terms()
    {
        var correction = new MeterCorrection(0) { Phases = [2, 3, 1], LateMinutes = 30, FlowFactor = 1000 };
        var audited = AuditedCase.Of(Source, new() { Findings = [Foreign with { IsApplied = true, Changes = [], Meter = correction }] });
        var (read, corrected) = (Source.Estimation.Readings, audited.Case.Estimation.Readings);

        var step =
            audited.Finish(new(Source.From, StepStatus.Converged) { Feeder = Source.Feeder, Estimated = corrected.Row(10).ToArray() });

        // Its v1 is phase 2, and so is its p1_kw, which follows the three voltages.
        Assert.That((corrected[10, 1], corrected[10, 4], corrected[10, 9]), Is.EqualTo((read[12, 0], 1000 * read[12, 3], read[10, 9])));
        Assert.That(step.Estimated[..9], Is.EqualTo(read.Row(12)[..9].ToArray()).Within(1e-9));
    }

    [TestCase(new[] { 2, 3, 1 }, 2)]
    [TestCase(new[] { 2, 1, 3 }, 1)]
    [TestCase(new[] { 1, 3, 2 }, 3)]
    public void A_voltage_between_phases_follows_both_of_them(int[] phases, int first) =>
        Assert.That(new MeterCorrection(0) { Phases = [.. phases] }.Corrected(new(0, Quantity.LineVolts, 1)).Phase, Is.EqualTo(first));

    [Test]
    public void A_meter_of_unknown_phase_is_not_read_until_it_is_placed()
    {
        var metering = Source.Estimation.Metering;
        metering = metering with { Meters = metering.Meters.SetItem(1, metering.Meters[1] with { HasUnknownPhase = true }) };
        var source = Source with { Estimation = Source.Estimation with { Metering = metering } };
        var placed = new Finding(FindingKind.Phase, "meter.m", "", "1", 1) { IsApplied = true, Meter = new(1) };

        Assert.That(AuditedCase.Of(source, new()).Case.Estimation.Readings[10, 9], Is.NaN);
        Assert.That(AuditedCase.Of(source, new() { Findings = [placed] }).Case.Estimation.Readings[10, 9],
            Is.EqualTo(Source.Estimation.Readings[10, 9]));
    }

    [Test]
    public void An_added_load_takes_its_past_from_the_finding()
    {
        var (kw, loads) = (Source.History.Kw, Source.Feeder.Loads.Length);
        var missing = new Finding(FindingKind.MissingLoad, "bus.t0", "", "2", 1)
        {
            IsApplied = true,
            Changes = [new AddLoad(new("missing", DrawnNetwork.Wye("t0"), 2, 0))],
            AddedPower = new(kw.TimeOf(5), kw.Step, 1, 2, [3, 1]),
        };

        var history = AuditedCase.Of(Source, new() { Findings = [missing] }).Case.History;

        Assert.That(history.Of(loads), Is.EqualTo([new PastHour(kw.TimeOf(5), 3, 1)]));
        Assert.That(history.Of(3), Is.EqualTo(Source.History.Of(3)));
    }

    [Test]
    public void What_is_unsure_widens_the_bands_of_live_phases()
    {
        var step = new StepEstimate(Source.From, StepStatus.Converged) { Feeder = Source.Feeder, Volts = [230, 0], SpreadVolts = [0.3, 1] };

        Assert.That(AuditedCase.Of(Source, new() { SpreadVolts = [0.4, 0.4] }).Finish(step).SpreadVolts, Is.EqualTo([0.5, 1])
            .Within(1e-12));
    }

    [Test]
    public void A_week_shares_its_Mondays_audit_once_that_has_two_weeks_of_past()
    {
        var source = CaseOf(Small with { Days = 22 });
        var audits = new CaseAudits(source);
        using var parts = Fast.Compose(Assert.Fail);

        // The past starts on Sunday 25 May.
        Assert.That(CaseAudit.DateFor(source, new(2025, 6, 8)), Is.EqualTo(new LocalDate(2025, 6, 8)));
        Assert.That(CaseAudit.DateFor(source, new(2025, 6, 15)), Is.EqualTo(new LocalDate(2025, 6, 9)));
        Assert.That(audits.For(new(2025, 6, 15), parts), Is.SameAs(audits.For(new(2025, 6, 10), parts)));
    }

    [Test]
    public void A_step_on_corrected_records_is_the_same_wherever_the_run_starts()
    {
        var source = CaseOf(Small with { Days = 21, WrongPhases = 0.4, Faults = [FindingKind.MeterPhases] });
        StepEstimate Last(Duration length, int jobs) =>
            new CaseEstimator(source with { From = source.To - length }, Fast, jobs, _ => { }).Steps(default).Last();

        var (alone, after) = (Last(source.Step, jobs: 1), Last(Duration.FromHours(25), jobs: 2));

        Assert.That(alone.Findings.Where(finding => finding.IsApplied).Select(finding => finding.Kind).Distinct(),
            Is.EquivalentTo([FindingKind.Phase, FindingKind.MeterPhases]));
        Assert.That(after.Volts, Is.EqualTo(alone.Volts).Within(1e-3));
        Assert.That(alone.Rejections, Is.Empty);
    }

    [Test]
    public void An_audit_whose_change_does_not_fit_is_blamed_by_name()
    {
        var result = new AuditResult { Findings = [Foreign with { Changes = [new DropLoad("load.nobody")] }] };

        Assert.That(() => result.Checked(new Part<IAudit>("acme", null!), Source),
            Throws.TypeOf<PluginFaultException>().With.Message.Contains("the audit plugin \"acme\"").And.Message.Contains("load.nobody"));
    }

    [TestCase("situations/amperes-in-kiloamperes", 0.14, FindingKind.MeterScale)]
    [TestCase("situations/wrong-tap", 0.17, FindingKind.Tap)]
    [TestCase("situations/wrong-tap-in-a-ring", 0.16, FindingKind.Tap)]
    [TestCase("situations/wrong-open-point", 0.2, FindingKind.Switch)]
    [TestCase("situations/live-though-written-dead", 0.15, FindingKind.Switch)]
    [TestCase("situations/other-feeders", 0.7, FindingKind.MissingLoad)]
    [TestCase("situations/rotated-meter", 0.14, FindingKind.MeterPhases)]
    [TestCase("situations/late-clock", 0.14, FindingKind.MeterClock)]
    [TestCase("situations/meters-on-unknown-phases", 0.18, FindingKind.Phase)]
    [TestCase("cases/records-street", 0.161, FindingKind.Phase)]
    [TestCase("cases/records-village", 0.264, FindingKind.Switch)]
    public void A_case_that_OpenDSS_solved_keeps_its_limits_on_wrong_records(string name, double meanError, FindingKind kind)
    {
        var run = new EventRun(Cases.CaseReader.Read(Checkout.Shared(name)), Fast);

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Steps[0].Findings.Where(finding => finding.IsApplied).Select(finding => finding.Kind), Has.Member(kind));
        Assert.That(run.Kinds, Is.Empty);
        Assert.That(run.MeanError, Is.AtMost(meanError));
        Assert.That(run.InBand, Is.AtLeast(0.9));
        Assert.That(run.Unknown + run.ConfidentlyWrong, Is.Zero);
        Assert.That(run.Rejected, Is.AtMost(0.02));
    }

    /// <summary>A case of the draw's last day.</summary>
    private static Case CaseOf(Draw draw)
    {
        var day = draw.Make().Day;
        return new()
        {
            Feeder = day.Feeder,
            Zone = day.Zone,
            From = day.Midnight - Duration.FromDays(1),
            To = day.Midnight,
            History = day.History,
            Estimation = new(day.Metering, day.Readings),
            Evaluation = new(new([], []), new(day.Readings.Start, day.Readings.Step, day.Readings.Rows, 0, [])),
        };
    }
}
