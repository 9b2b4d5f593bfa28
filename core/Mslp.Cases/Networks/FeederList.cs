using Mslp.Estimation;
using Mslp.Estimation.Parts;
using Mslp.Tables;

namespace Mslp.Cases.Networks;

/// <summary>Says which feeders a case has, and which of them no meter watches.</summary>
internal static class FeederList
{
    public static IEnumerable<string> Describe(Case read)
    {
        var (feeder, areas, partition) = (read.Feeder, new SupplyAreas(read.Feeder), new Partition(read.Feeder));
        var meters = read.Estimation.Metering.Meters.CountBy(meter => areas.OfBus[meter.Bus]).ToDictionary();
        var width = areas.All.Select(area => areas.Title(area).Length).DefaultIfEmpty().Max();
        yield return "Feeders";
        foreach (var (index, area) in areas.All.Index())
        {
            var head = feeder.Buses[area.HeadBus];
            yield return $"  {areas.Title(area).PadRight(width)}  {Wording.Number(Math.Round(head.NominalVolts))} V at bus {head.Name}; "
                + $"{area.Buses.Length} {(area.Buses.Length == 1 ? "bus" : "buses")}, {Wording.Count(area.Loads.Length, "load")}, "
                + Wording.Count(meters.GetValueOrDefault(index), "estimation meter")
                + (area.Supplies.Length > 1 ? $"; with {string.Join(", ", area.Supplies.Skip(1).Select(supply => supply.Name))}" : "")
                + (area.Above >= 0 ? $"; below {areas.All[area.Above].Name}" : "");
        }

        if (areas.All.Length > 1)
        {
            yield return partition.Count == 1
                ? $"  {areas.All.Length} feeders that share their supply, and are estimated together"
                : $"  {areas.All.Length} feeders in {partition.Count} parts with supplies of their own, which are estimated apart; "
                    + $"{Wording.Count(partition.Ties.Length, "open tie")} between them";
        }
    }

    /// <summary>Nothing for a case in which no meter reads at all, which has a doubt of its own.</summary>
    public static IEnumerable<string> Unmetered(Case read)
    {
        if (read.Feeder.Sources.Length + read.Feeder.Branches.Count(branch => branch.Kind == BranchKind.Transformer) <= 2
            && read.Feeder.Sources.Length == 1)
        {
            yield break;
        }

        var (areas, metering, steps) =
            (new SupplyAreas(read.Feeder), read.Estimation.Metering, read.Estimation.Readings.Between(read.From, read.To));
        var heard = metering.Channels.Where((_, column) => Enumerable.Range(0, steps.Rows).Any(row => !double.IsNaN(steps[row, column])))
            .Select(channel => metering.Meters[channel.Meter]).Distinct().ToList();
        var watched = new HashSet<int>();
        foreach (var bus in heard.SelectMany(meter => meter.Flow is { Kind: ElementKind.Branch } flow
            && read.Feeder.Branches[flow.Index] is { Kind: BranchKind.Transformer } transformer
                ? transformer.Terminals.Select(end => end.Bus) : [meter.Bus]))
        {
            for (var area = areas.OfBus[bus]; area >= 0 && watched.Add(area);)
            {
                area = areas.All[area].Above;
            }
        }

        var others = areas.All.Where((_, area) => !watched.Contains(area)).Select(area => area.Name).ToList();
        if (heard.Count > 0 && others.Count > 0 && areas.All.Length > 1)
        {
            yield return $"no estimation meter reads on {Wording.Count(others.Count, "feeder")} of {areas.All.Length}, so "
                + $"{(others.Count == 1 ? "it rests on its" : "they rest on their")} forecast: {Wording.List(others)}.";
        }
    }
}
