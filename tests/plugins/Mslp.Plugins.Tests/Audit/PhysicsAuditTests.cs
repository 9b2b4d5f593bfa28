using Mslp.Engine.Pipelines;
using Mslp.Estimation.Catalogue;
using Mslp.Grid;
using Mslp.Networks;

namespace Mslp.Plugins.Tests.Audit;

internal sealed class PhysicsAuditTests
{
    private static readonly Draw Small = new(Seed: 11) { Homes = 24, Days = 10, ResolutionVolts = 0.1 };

    [TestCase(false, 0.0)]
    [TestCase(false, 0.4)]
    [TestCase(true, 0.4)]
    public void Right_records_are_left_alone(bool isThreePhase, double solarShare)
    {
        var day = (Small with { IsThreePhase = isThreePhase, SolarShare = solarShare }).Make().Day;

        var result = Audit(day);

        Assert.That(result.Findings.Where(finding => finding.IsApplied), Is.Empty);
        Assert.That(result.CustomerPhases.Keys, Is.EquivalentTo(day.History.Customers.Select(customer => customer.Name)));
    }

    [TestCase(FindingKind.Bus)]
    [TestCase(FindingKind.ForeignLoad)]
    [TestCase(FindingKind.MissingLoad)]
    [TestCase(FindingKind.Cable)]
    [TestCase(FindingKind.Switch)]
    [TestCase(FindingKind.MeterPhases)]
    [TestCase(FindingKind.MeterClock)]
    [TestCase(FindingKind.MeterScale)]
    public void A_fault_is_named_among_wrong_phases_and_nothing_else_is(FindingKind kind) =>
        AssertFaultsAreFound((Small with { Faults = [kind], WrongPhases = 0.2 }).Make());

    [Test]
    public void Phases_that_were_never_recorded_are_found_from_whole_volts_with_solar() =>
        AssertFaultsAreFound((Small with { WrongPhases = 1, ResolutionVolts = 1, SolarShare = 0.3, Gaps = 0.1 }).Make());

    [Test]
    public void A_service_that_is_written_with_one_wrong_phase_is_no_wrong_bus() =>
        AssertFaultsAreFound((Small with { WrongPhases = 0.3, HasOnePhaseServices = true }).Make());

    [Test]
    public void Without_homes_volts_the_live_meters_tell_the_phases() =>
        AssertFaultsAreFound((Small with { WrongPhases = 1, WithVolts = 0 }).Make());

    [Test]
    public void A_tap_restores_the_ratio_between_two_substations()
    {
        var records = (Small with { Faults = [FindingKind.Tap], WithVolts = 0 }).Make();
        static double Ratio(Feeder feeder) =>
            feeder.Description!.Elements.OfType<Transformer>().Select(one => one.Windings[1].Tap)
                .Aggregate((first, second) => first / second);

        var corrected =
            records.Day.Feeder.With(Audit(records.Day).Findings.Where(finding => finding.IsApplied).SelectMany(finding => finding.Changes));

        Assert.That(Ratio(corrected), Is.EqualTo(Ratio(records.Real)).Within(1e-3));
    }

    [Test]
    public void A_transformer_without_a_voltage_behind_it_widens_its_own_buses_alone()
    {
        var day = (Small with { Faults = [FindingKind.Tap], WithVolts = 0 }).Make().Day;
        bool IsSecond(int bus) => day.Feeder.Buses[bus].Name.StartsWith("t1", StringComparison.Ordinal);

        var spreads =
            Audit(Changed(day, (_, channel, value) => IsSecond(day.Metering.Meters[channel.Meter].Bus) ? double.NaN : value)).SpreadVolts;

        var bySide = Enumerable.Range(0, day.Feeder.Buses.Length).ToLookup(IsSecond, bus => spreads[3 * bus]);
        Assert.That(bySide[true], Has.All.InRange(2, 3));
        Assert.That(bySide[false], Has.All.LessThan(0.3));
    }

    [Test]
    public void A_customer_that_the_network_lacks_is_placed_by_its_volts()
    {
        var day = Small.Make().Day;
        var (last, description) = (day.History.Customers[^1], day.Feeder.Description!);
        var (load, kept) = (day.Feeder.Loads[last.Load!.Value].Element!, Enumerable.Range(0, day.Feeder.Loads.Length)
            .Where(index => index != last.Load).ToArray());
        TimeTable Kept(TimeTable table) => new(table.Start, table.Step, table.Rows, kept.Length,
            [.. Enumerable.Range(0, table.Rows).SelectMany(row => kept.Select(column => table[row, column]))]);
        day = day with
        {
            Feeder = (description with { Elements = description.Elements.Remove(load) }).ToFeeder(),
            History = new(Kept(day.History.Kw), Kept(day.History.Kvar))
            {
                Customers =
                day.History.Customers.Replace(last, last with { Load = null })
            },
        };

        var finding = Audit(day).Findings.Single(finding => finding.IsApplied);

        Assert.That((finding.Kind, finding.Element, finding.Found), Is.EqualTo((FindingKind.Bus, load.FullName, load.At.Bus)));
        Assert.That(((AddLoad)finding.Changes.Single()).Load.At.Conductors, Is.EqualTo(load.At.Conductors));
    }

    [Test]
    public void A_meter_that_was_repaired_is_not_corrected()
    {
        var (spoiled, sound) = ((Small with { WithVolts = 0 }).Make().Day, (Small with { WithVolts = 0 }).Make().Day.Readings);
        double Rotated(int row, Channel channel, double value) => channel.Meter == 2 && row < 0.7 * sound.Rows
            ? sound[row, spoiled.Metering.Channels.IndexOf(channel with { Phase = (channel.Phase % 3) + 1 })]
            : value;

        Assert.That(Audit(Changed(spoiled, Rotated)).Findings.Where(finding => finding.IsApplied), Is.Empty);
    }

    [TestCase(-1)]
    [TestCase(0)]
    [TestCase(2)]
    public void One_faulty_phase_of_a_flow_is_no_fault_of_the_records(double factor)
    {
        var day = (Small with { IsThreePhase = true, WithVolts = 0 }).Make().Day;

        var result = Audit(Changed(day, (_, channel, value) => channel is { IsVoltage: false, Phase: 2 } ? factor * value : value));

        Assert.That(result.Findings.Where(finding => finding.IsApplied), Is.Empty);
    }

    [Test]
    public void Hourly_samples_that_are_repeated_for_each_step_are_no_wrong_clock()
    {
        var day = (Small with { IsThreePhase = true, WithVolts = 0 }).Make().Day;

        var result = Audit(Changed(day, (row, channel, _) => day.Readings[row / 4 * 4, day.Metering.Channels.IndexOf(channel)]));

        Assert.That(result.Findings.Where(finding => finding.IsApplied), Is.Empty);
    }

    [Test]
    public void Spikes_and_a_blackout_in_the_past_make_no_finding()
    {
        var day = Changed(Small.Make().Day, (row, channel, value) =>
            row is > 300 and < 320 ? 0 : row % 97 == 0 && channel.Meter == 1 ? 1.2 * value : value);

        Assert.That(Audit(day).Findings.Where(finding => finding.IsApplied), Is.Empty);
    }

    [Test]
    public void A_history_in_the_wrong_unit_is_told_and_not_blamed_on_meters_and_cables()
    {
        var (day, warnings) = ((Small with { WithVolts = 0 }).Make().Day, new List<string>());
        static TimeTable Quarter(TimeTable table) => new(table.Start, table.Step, table.Rows, table.Columns,
            [.. Enumerable.Range(0, table.Rows).SelectMany(row => table.Row(row).ToArray()).Select(value => value / 4)]);

        var result = Audit(day with { History = new(Quarter(day.History.Kw), Quarter(day.History.Kvar)) }, warnings.Add);

        Assert.That(result.Findings, Is.Empty);
        Assert.That(warnings, Has.One.Contains("times the consumption"));
    }

    private static AuditResult Audit(Day day, Action<string>? warn = null)
    {
        using var parts = PipelineReader.Read("fast", [], PluginCatalogue.Load([])).Compose(warn ?? Assert.Fail);
        return parts.Audit.Plugin.Audit(new AuditRequest(day));
    }

    private static void AssertFaultsAreFound(SpoiledRecords records)
    {
        Finding[] applied = [.. Audit(records.Day).Findings.Where(finding => finding.IsApplied)];

        using var all = Assert.EnterMultipleScope();
        Assert.That(records.Faults, Is.Not.Empty);
        Assert.That(records.Faults.Where(fault => !applied.Any(finding => records.Names(finding, fault))), Is.Empty, "missed");
        Assert.That(applied.Where(finding => !records.Faults.Exists(fault => records.Names(finding, fault)))
            .Select(finding => finding.Evidence), Is.Empty);
        foreach (var finding in applied)
        {
            var plot = finding.Plot!;
            double Misfit(ImmutableArray<double> predicted) =>
                plot.Measured.Zip(predicted, (a, b) => Math.Pow(a - b, 2)).Where(double.IsFinite).Sum();
            Assert.That(Misfit(plot.AsFound), Is.LessThan(Misfit(plot.AsWritten)), finding.Evidence);
            Assert.That(finding.EffectVolts, Is.Positive, finding.Evidence);
        }
    }

    private static Day Changed(Day day, Func<int, Channel, double, double> change)
    {
        var table = day.Readings;
        double[] values = [.. Enumerable.Range(0, table.Rows).SelectMany(row =>
            day.Metering.Channels.Select((channel, column) => change(row, channel, table[row, column])))];
        return day with { Readings = new(table.Start, table.Step, table.Rows, table.Columns, values) };
    }
}
