using Mslp.Estimation;
using Mslp.Tables;

namespace Mslp.Cases;

/// <summary>What a name in the history stands for.</summary>
/// <param name="Load">Index into <see cref="Feeder.Loads"/>.</param>
/// <param name="IsPoint">Whether it is one of several customers behind the load, and not the load itself.</param>
/// <param name="IsExport">Whether its positive values are production, as for the second point of a Danish home with solar.</param>
internal readonly record struct Connection(int Load, bool IsPoint, bool IsExport)
{
    /// <summary>In place of a load on a feeder that the case does not pick.</summary>
    public const int Elsewhere = -1;
}

/// <summary>The names that the history may use: the loads, then the metering points of the table <c>connections</c>.</summary>
/// <param name="Targets">One for each of the names.</param>
internal sealed record Connections(NameIndex Names, ImmutableArray<Connection> Targets)
{
    public static Connections Read(CaseDocument document, Feeder feeder, Findings findings)
    {
        var tables = document.Keys.Connections;
        var loads = NameIndex.OfLoads(feeder);
        var names = tables.IsEmpty ? loads : NameIndex.OfLoads(feeder, "point", "the table of connections");
        var targets = feeder.Loads.Select((_, load) => new Connection(load, false, false)).ToList();
        var lines = new Dictionary<int, string>();
        foreach (var (source, settings) in document.Sources("connections", tables, findings))
        {
            Table.Read(source, settings, findings, header => Columns(new(header, settings)) is [>= 0, >= 0, _], table =>
            {
                var header = new HeaderColumns(table.Header, settings);
                var columns = Columns(header);
                if (header.Accept(table))
                {
                    while (table.Next())
                    {
                        Add(table, table[columns[0]].ToString(), table[columns[1]].ToString(), table[columns[2]].ToString(),
                            settings.SkipUnknown);
                    }

                    findings.Notes.Add(table.At(null, $"{table.Description}; {Wording.Count(table.RowCount, "row")}"));
                }
            });
        }

        return new(names, [.. targets]);

        void Add(Table table, string point, string loadName, string direction, bool skipsUnknown)
        {
            var load = loads.Find(loadName, table);
            if (load is null && skipsUnknown && !loads.IsAmbiguous(loadName))
            {
                return;
            }

            var target = new Connection(load ?? 0, IsPoint: true, IsExport: Spelling.Fold(direction) == "export");
            var earlier = names.Find(point) is { } index && lines.ContainsKey(index) ? index : -1;
            var fault = point == "" ? "the row names no point."
                : load is null ? $"point {Quoted.Text(point)} belongs to load {Quoted.Text(loadName)}, {loads.Explain(loadName)}"
                : Spelling.Fold(direction) is not ("" or "import" or "export")
                    ? $"the direction is {Quoted.Text(direction)}, but must be import or export."
                : earlier >= 0 && targets[earlier] != target
                    ? $"point {Quoted.Text(point)} is connected otherwise at {lines[earlier]}. Remove one row."
                : null;
            if (fault is not null)
            {
                table.Fault(fault);
            }

            if (earlier < 0 && point != "")
            {
                lines[names.Add(point)] = $"{table.Name}:{table.Line}";
                targets.Add(target);
            }
        }
    }

    private static int[] Columns(HeaderColumns header) =>
        [header.Need("point", "meteringpoint", "pointid", "ean", "eancode", "mpan", "målepunktid", "customer"), header.Need("load"),
            header.Take("direction")];
}
