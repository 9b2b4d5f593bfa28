using System.Globalization;
using Mslp.Estimation.Parts;
using Mslp.Grid;
using Mslp.Results;
using Mslp.Tables;
using NodaTime;

namespace Mslp.Cases;

/// <summary>Writes a case to fill in. It passes <c>mslp check</c> as it is, with doubts about its empty tables.</summary>
internal static class CaseTemplate
{
    /// <summary>
    /// Returns the names of the files written. Tables that are already there are left alone, and a case is never replaced.
    /// </summary>
    public static List<string> Write(string network, Feeder feeder, string folder, ZonedDateTime now)
    {
        if (Path.Exists(Path.Combine(folder, "case.yaml")))
        {
            var fault = new InputFault("there is a case here already. Name another folder with --out.");
            throw new BadInputException([fault with { File = Path.Combine(folder, "case.yaml") }]);
        }

        var relative = Path.GetRelativePath(folder, network).Replace('\\', '/');
        var areas = new SupplyAreas(feeder);
        (string Name, string Text)[] files =
        [
            ("case.yaml", Yaml(relative, feeder, areas, now)),
            ("meters.csv", "meter,bus,role,fed_by,feeds\n" + Heads(feeder, areas)),
            ("history.csv", "time,load,p_kw,q_kvar\n"),
            ("readings.csv", "time,meter,v1,v2,v3,p1_kw,p2_kw,p3_kw,q1_kvar,q2_kvar,q3_kvar\n"),
        ];
        var absent = files.Where(file => !Path.Exists(Path.Combine(folder, file.Name))).ToList();
        using var output = new ResultFolder(folder);
        absent.ForEach(file => output.WriteText(file.Name, file.Text));
        output.Commit();
        return [.. absent.Select(file => file.Name)];
    }

    /// <summary>A meter where most feeders have one: below each transformer, or else at the source.</summary>
    private static string Heads(Feeder feeder, SupplyAreas areas)
    {
        var heads = areas.All.SelectMany(area => area.Supplies).ToList();
        var graph = new FeederGraph(feeder);
        if (heads is [{ Branch: < 0 }] && graph.Outward.Where(bus => graph.ParentBranch[bus] >= 0)
            .Select(bus => new Supply(feeder.Branches[graph.ParentBranch[bus]].Name, bus, graph.ParentBranch[bus]))
            .FirstOrDefault(fed => feeder.Branches[fed.Branch].Kind == BranchKind.Transformer) is { } first)
        {
            heads = [first];
        }

        var uses = heads.CountBy(Bare).ToDictionary();
        var rows =
            from head in heads
            let bus = feeder.Buses[head.Bus].Name
            let name = heads.Count == 1 ? "head" : uses[Bare(head)] == 1 ? $"head_{Bare(head)}" : $"head_{head.Name}_{bus}"

            // A name that a spreadsheet would run is left for the user to enter.
            where bus is not ['=' or '+' or '-' or '@', ..] && !$"{bus}{head.Name}".Any(char.IsControl)
            select $"{Cell(name)},{Cell(bus)},estimation,{Cell(head.Name)},\n";
        return string.Concat(rows);

        static string Cell(string text) =>
            text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    private static string Bare(Supply supply) => supply.Name[(supply.Name.IndexOf('.', StringComparison.Ordinal) + 1)..];

    private static string Choice(SupplyAreas areas) => areas.All.Length < 2 ? "" : $"""

        # The network has {areas.All.Length} feeders, which "mslp check" lists. To estimate only some, name their transformers.
        # feeders: [{Scalar(areas.All[0].Name.ReplaceLineEndings(" "))}]

        """;

    private static string Scalar(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    private static string Yaml(string network, Feeder feeder, SupplyAreas areas, ZonedDateTime now) => $$"""
        # A case for MSLP. Fill in the three tables, then run "mslp check" and "mslp estimate" on this folder.
        # Paths are relative to this file. A table is CSV, gzip, Excel or Parquet; a pattern or a list names several files.
        version: {{CaseFile.NewestVersion}}

        # {{Wording.Count(feeder.Loads.Length, "load")}} on {{feeder.Buses.Length}} buses.
        network: {{Scalar(network)}}
        {{Choice(areas)}}
        # meter,bus,role,fed_by,feeds
        # The role is estimation, or evaluation for a meter that only scores the estimate. A meter that reads power or
        # current names the element that it arrives through (fed_by) or leaves through (feeds), such as line.l1.
        meters: meters.csv

        # time,load,p_kw,q_kvar, and v or v1,v2,v3 where the homes' meters log volts, by which the records are audited
        # The mean power of each load by the hour, for up to 8 weeks before "from". Consumption is positive.
        # Add the homes' volts as v, or as v1,v2,v3, and "mslp audit" can tell where the network's records are wrong.
        # The network's loads are {{(feeder.Loads.IsEmpty ? "none" : Wording.List([.. NameIndex.OfLoads(feeder).Names]))}}.
        history: history.csv

        # time,meter, then any of v1,v2,v3  v12,v23,v31  p1_kw..p3_kw  q1_kvar..q3_kvar  p_kw,q_kvar  i1_a..i3_a
        # Rows before "from" are learned from, so include up to 8 weeks of them.
        readings: readings.csv

        # The zone of the feeder's days, and of times without an offset. A time marks the start of its interval.
        time-zone: {{now.Zone.Id}}
        from: {{now.Date.PlusDays(-1).ToString("uuuu-MM-dd", CultureInfo.InvariantCulture)}} 00:00
        to: {{now.Date.ToString("uuuu-MM-dd", CultureInfo.InvariantCulture)}} 00:00
        step: 15min

        # point,load: for a history of metering points, several of which may lie behind one load.
        # connections: connections.csv

        # time,element,state: from that time on a line or switch is open or closed, or a transformer has that tap ratio.
        # switching: switching.csv

        # Findings of the audit to apply although unsure, or never to apply.
        # findings: { accept: [phase load.c30], forbid: [cable] }

        # time,element,state: the switches that were opened or closed, and the taps that were moved.
        # switching: switching.csv

        # For a history without reactive power.
        # power-factor: 0.95

        # One standard deviation of the meters' errors, and the meters that differ.
        # accuracy:
        #   voltage-percent: 0.1
        #   flow-percent: 1
        #   reactive-percent: 2
        #   meters:
        #     head: { voltage-percent: 0.05 }

        # A table with other headers or habits takes settings in place of its path:
        # history:
        #   file: 'exports/*.csv'
        #   columns: { time: Timestamp, load: Customer, p_kwh: Energy }
        #   dates: day-first
        #   stamps: end

        """;
}
