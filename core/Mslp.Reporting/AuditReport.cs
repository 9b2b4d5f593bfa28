using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Networks;
using Mslp.Reporting.Diagram;
using Mslp.Reporting.Pages;
using Mslp.Reporting.Sections;
using NodaTime;

namespace Mslp.Reporting;

/// <summary>The page of an audit.</summary>
/// <param name="subject">The case as it is written.</param>
/// <param name="past">The time that the audit looked at.</param>
internal sealed class AuditReport(Case subject, Interval past, ImmutableArray<Finding> findings)
{
    private readonly TimeTable history = subject.History.Kw.Between(past.Start, past.End);

    /// <summary>What an audit without findings could not have seen; null when it had all that it can use.</summary>
    public string? Blindness =>
        !KnownHours.Any() ? "there is no history before the first day"
        : HomesWithVolts + MetersWithPast == 0 ? "no voltage was measured before the first day"
        : HomesWithVolts == 0 ? "no home logs its volts"
        : KnownHours.Count() < NodaConstants.HoursPerWeek ? "there is less than a week of history"
        : null;

    /// <summary>A few lines for a terminal.</summary>
    public ImmutableArray<string> Summary => findings.IsEmpty ? [$"{NothingFound}."] : [.. FindingList.Summary(findings)];

    private string NothingFound => $"No fault found in the records{(Blindness is null ? "" : $", but {Blindness}")}";

    private IEnumerable<Instant> KnownHours =>
        Enumerable.Range(0, history.Rows).Where(row => history.Row(row).ContainsAnyExcept(double.NaN)).Select(history.TimeOf);

    private int HomesWithVolts => subject.History.Customers.Count(customer => KnownColumns(customer.Volts).Any());

    private int MetersWithPast =>
        KnownColumns(subject.Estimation.Readings).DistinctBy(channel => subject.Estimation.Metering.Channels[channel].Meter).Count();

    public void Write(Stream stream, ReportHeading heading)
    {
        var (feeder, tree) = (subject.Feeder, new FeederTree(subject.Feeder));
        var data = HtmlPage.Data("audit", subject with { From = KnownHours.FirstOrDefault(past.Start), To = past.End }, heading);
        data["network"] = SingleLineDiagram.ToJson(feeder, tree, [.. feeder.Buses.Select(bus => bus.NominalVolts)]);
        data["meters"] = Json.List(subject.Estimation.Metering.Meters
            .Select(meter => new JsonObject { ["name"] = meter.Name, ["bus"] = meter.Bus, ["role"] = "estimation" }));
        data["findings"] = FindingList.ToJson(findings, new Places(subject, tree), withPlots: true);
        data["nothingFound"] = NothingFound;
        data["blindness"] = Blindness;
        data["loadCount"] = feeder.Loads.Length;
        data["homesWithVolts"] = HomesWithVolts;
        data["metersWithPast"] = MetersWithPast;
        data["hours"] = KnownHours.Count();
        data["onePhaseLoads"] = OnePhaseLoads();
        HtmlPage.Write(stream, $"{heading.Title}: audit of the records", Summary[0].TrimEnd(':', '.') + '.', data);
    }

    private IEnumerable<int> KnownColumns(TimeTable table)
    {
        var within = table.Between(past.Start, past.End);
        return Enumerable.Range(0, within.Columns)
            .Where(column => Enumerable.Range(0, within.Rows).Any(row => !double.IsNaN(within[row, column])));
    }

    /// <summary>Each with its phase as written, and as the applied findings have it.</summary>
    private JsonArray OnePhaseLoads()
    {
        var moves = findings.Where(finding => finding.IsApplied).SelectMany(finding => finding.Changes).OfType<RephaseLoad>()
            .ToLookup(change => change.Element, change => change.To);
        return Json.List(
            from load in subject.Feeder.Loads
            where load.Element?.At.Conductors is [>= 1 and <= 3, 0 or 4]
            let phase = load.Element!.At.Conductors[0]
            let found = moves[load.Element!.FullName].LastOrDefault(phase)
            select new JsonObject { ["name"] = load.Name, ["bus"] = load.Bus, ["written"] = phase, ["found"] = found });
    }
}
