using Mslp.Estimation;
using Mslp.Networks;
using Mslp.Tables;

namespace Mslp.Cases;

/// <summary>A meter, its role, and the row that declares it.</summary>
internal sealed record ListedMeter(Meter Meter, bool IsEvaluation, string File, int Line)
{
    public InputFault At(string message) => new(message) { File = File, Line = Line };
}

/// <summary>Reads the table of meters.</summary>
internal sealed class MeterList
{
    private readonly Feeder? feeder;
    private readonly NameIndex? buses;
    private readonly NameIndex elementNames = new("element", "the network");
    private readonly List<(ElementKind Kind, int Index, int[] Buses)> elements = [];
    private readonly List<(string[] Cells, string File, int Line)> rows = [];
    private readonly List<ListedMeter> meters = [];

    private MeterList(Feeder? feeder)
    {
        this.feeder = feeder;
        if (feeder is null)
        {
            return;
        }

        buses = NameIndex.OfBuses(feeder);
        for (var i = 0; i < feeder.Branches.Length; i++)
        {
            var branch = feeder.Branches[i];
            AddElement(branch.Name, branch.Element, ElementKind.Branch, i, [.. branch.Terminals.Select(end => end.Bus)]);
        }

        for (var i = 0; i < feeder.Loads.Length; i++)
        {
            AddElement(NameIndex.Qualified(feeder.Loads[i]), feeder.Loads[i].Element, ElementKind.Load, i, [feeder.Loads[i].Bus]);
        }

        for (var i = 0; i < feeder.Sources.Length; i++)
        {
            var source = feeder.Sources[i];
            AddElement(source.Name, feeder.Description?.Find(source.Name), ElementKind.Source, i, [source.Bus]);
        }
    }

    /// <summary>Every name in the table, that of a faulty row too, so that one fault does not bring others.</summary>
    public NameIndex Names { get; } = new("meter", "the table of meters");

    public ImmutableArray<ListedMeter> Meters => [.. meters];

    /// <param name="feeder">Null when the network is faulty; the rest is checked without it.</param>
    public static MeterList Read(CaseDocument document, Feeder? feeder, Findings findings)
    {
        var list = new MeterList(feeder);
        foreach (var (source, settings) in document.Sources("meters", document.Keys.Meters, findings))
        {
            Table.Read(source, settings, findings, header => Columns(new(header, settings)) is [>= 0, >= 0, ..],
                table => list.Read(table, settings));
        }

        list.SetAccuracy(document, findings);
        return list;
    }

    private static int[] Columns(HeaderColumns header) =>
        [header.Need("meter", "meterid", "metername", "name", "id"), header.Need("bus", "busname", "node"), header.Need("role"),
            header.Take("fedby"), header.Take("feeds")];

    private void AddElement(string name, NetworkElement? element, ElementKind kind, int index, int[] at)
    {
        elementNames.AddElement(name, element?.Aliases ?? []);
        elements.Add((kind, index, at));
    }

    private void Read(Table table, TableFormat settings)
    {
        var header = new HeaderColumns(table.Header, settings);
        var columns = Columns(header);
        if (!header.Accept(table))
        {
            return;
        }

        while (table.Next())
        {
            // A dash or an NA in the two optional columns means none.
            var cells = columns.Select((column, i) => i >= 3 && Tables.Cells.NumberText.IsBlank(table[column])
                ? "" : table[column].ToString()).ToArray();
            if (cells[0] == "" || cells[0].Any(char.IsControl))
            {
                table.Fault(cells[0] == "" ? "the row names no meter." : $"the name {Quoted.Text(cells[0])} holds a control character.");
            }
            else if (Names.Find(cells[0]) is not { } earlier)
            {
                Names.Add(cells[0]);
                rows.Add((cells, table.Name, table.Line));
                Add(table, cells[0], cells[1], cells[2], cells[3], cells[4]);
            }
            else if (!rows[earlier].Cells.Select(Spelling.Fold).SequenceEqual(cells.Select(Spelling.Fold)))
            {
                table.Fault($"meter {Quoted.Text(cells[0])} is listed otherwise at {rows[earlier].File}:{rows[earlier].Line}. "
                    + "Remove or rename one.");
            }
        }

        var unused = header.Rest.Select(column => table.Header[column]).ToList();
        table.Findings.Notes.Add(table.At(
            null, $"{table.Description}; "
                + $"{Wording.Count(table.RowCount, "row")}{(unused.Count == 0 ? "" : $"; not used: {Wording.List(unused)}")}"));
    }

    private void Add(Table table, string name, string busName, string role, string fedBy, string feeds)
    {
        string[] roles = ["estimation", "evaluation"];
        var who = $"meter {(name.All(char.IsLetterOrDigit) ? name : Quoted.Text(name))}";
        if (!roles.Contains(Spelling.Fold(role)))
        {
            table.Fault($"{who} has the role {Quoted.Text(role)}, but must have estimation or "
                + $"evaluation.{(role == "" ? "" : NearestName.Hint(role, roles))}");
        }

        var bus = buses?.Find(busName, table);
        if (buses is not null && bus is null)
        {
            table.Fault(busName == "" ? $"{who} has no bus." : $"{who} is at bus {Quoted.Text(busName)}, {buses.Explain(busName)}");
        }

        if (fedBy != "" && feeds != "")
        {
            table.Fault($"{who} has both fed_by and feeds, but measures the power through one element. Empty one of them.");
        }

        var flow = feeder is null || fedBy + feeds == "" ? null : Flow(table, who, bus, fedBy != "" ? fedBy : feeds, arrives: fedBy != "");
        if (bus is not null)
        {
            meters.Add(new(new Meter(name, bus.Value) { Flow = flow }, Spelling.Fold(role) == roles[1], table.Name, table.Line));
        }
    }

    private MeterFlow? Flow(Table table, string who, int? bus, string name, bool arrives)
    {
        var claim = $"{who} {(arrives ? "is fed by" : "feeds")} {Quoted.Text(name)}";
        if (elementNames.Find(name, table) is not { } found)
        {
            table.Fault($"{claim}, {elementNames.Explain(name)}");
            return null;
        }

        if (bus is not null && !elements[found].Buses.Contains(bus.Value))
        {
            var there = elementNames.Names.Where((_, element) => elements[element].Buses.Contains(bus.Value)).ToList();
            table.Fault($"{claim}, which does not touch its bus {Quoted.Text(feeder!.Buses[bus.Value].Name)}. These do: "
                + $"{Wording.List(there)}.");
            return null;
        }

        return new MeterFlow(elements[found].Kind, elements[found].Index, arrives);
    }

    private void SetAccuracy(CaseDocument document, Findings findings)
    {
        var all = document.Keys.Accuracy;
        findings.Fault(all.Meters.Keys.Where(name => Names.Find(name) is null)
            .Select(name => document.PlaceOf("accuracy")
                .Fault($"an accuracy is given for meter {Quoted.Text(name)}, {Names.Explain(name)}")));
        for (var i = 0; i < meters.Count; i++)
        {
            var meter = meters[i].Meter;
            var own = all.Meters.FirstOrDefault(entry => Names.Find(entry.Key) == Names.Find(meter.Name)).Value;
            meters[i] = meters[i] with
            {
                Meter = meter with
                {
                    VoltageErrorPercent = own?.VoltagePercent ?? all.VoltagePercent ?? meter.VoltageErrorPercent,
                    FlowErrorPercent = own?.FlowPercent ?? all.FlowPercent ?? meter.FlowErrorPercent,
                    ReactiveErrorPercent = own?.ReactivePercent ?? all.ReactivePercent,
                },
            };
        }
    }
}
