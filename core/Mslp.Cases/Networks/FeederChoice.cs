using Mslp.Estimation.Parts;
using Mslp.Tables;

namespace Mslp.Cases.Networks;

/// <summary>Applies a case's key <c>feeders</c>. Its tables keep the whole network's names, so other feeders' rows are no faults.</summary>
internal static class FeederChoice
{
    public static CaseSetup Apply(CaseSetup setup, Findings findings)
    {
        if (setup.Keys.Feeders.IsEmpty)
        {
            return setup;
        }

        var (whole, place) = (setup.Feeder, setup.Document.PlaceOf("feeders"));
        var areas = new SupplyAreas(whole);
        var names = new NameIndex("transformer", "the list of the network's feeders");
        foreach (var supply in areas.All.SelectMany(area => area.Supplies).DistinctBy(supply => supply.Name))
        {
            names.AddElement(supply.Name, supply.Branch < 0 ? [] : whole.Branches[supply.Branch].Element!.Aliases);
        }

        var unknown = setup.Keys.Feeders.Where(name => names.Find(name) is null).ToList();
        findings.Fault(unknown.Select(name => place.Fault($"feeders names {Quoted.Text(name)}, {names.Explain(name)}"
            + (names.IsAmbiguous(name) ? "" : $" The network has {Wording.List(names.Names)}."))));
        setup.Keys.Feeders.Select(names.Shadowed).OfType<string>().ToList().ForEach(doubt => findings.Warn(place.Fault(doubt)));
        if (unknown.Count > 0)
        {
            return setup;
        }

        var part = PickedAreas.Cut(whole, areas, setup.Keys.Feeders.Select(name => names.Names[names.Find(name)!.Value]));
        findings.Notes.Add(place.Fault($"{new SupplyAreas(part.Feeder).All.Length} of {Wording.Count(areas.All.Length, "feeder")} picked; "
            + "the rows of the others are passed over"));
        foreach (var listed in setup.Meters.Where(listed => part.BusOf(listed.Meter.Bus) is not null && part.MeterOf(listed.Meter) is null))
        {
            findings.Warn(listed.At($"meter {listed.Meter.Name} reads an element outside the picked feeders. It is not used."));
        }

        return setup with
        {
            Feeder = part.Feeder,
            Picked = part,
            Meters = [.. from listed in setup.Meters
                         let own = part.MeterOf(listed.Meter)
                         where own is not null
                         select listed with { Meter = own }],
            Connections = setup.Connections with
            {
                Targets =
                    [.. setup.Connections.Targets.Select(to => to with { Load = part.LoadOf(to.Load) ?? Connection.Elsewhere })],
            },
            Switching = setup.Switching.For(part),
            Warnings = findings.Warnings,
        };
    }

    /// <summary>A doubt for each tie to a feeder that was not picked, which the switching table closes.</summary>
    public static IEnumerable<string> ClosedTies(CaseSetup setup, IEnumerable<SwitchingRow> rows) => setup.Picked is not { } part ? [] :
        from row in rows.Where(row => row.Time < setup.To && row.State.StartsWith("closed", StringComparison.Ordinal))
            .DistinctBy(row => row.Element)
        where part.Feeder.Description!.Find(row.Element) is null
        let tie = setup.Whole.Branches.First(branch => branch.Name == row.Element)
        where tie.Terminals.Any(end => part.BusOf(end.Bus) is { } own && part.Feeder.Sources.All(source => source.Bus != own))
        select $"{Quoted.Text(row.Element)} is closed from {Wording.Time(row.Time)}, and leads to a feeder that is not picked. "
            + "It is taken as open, so volts near it may be wrong: pick that feeder too.";
}
