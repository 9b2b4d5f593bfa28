namespace Mslp.Plugins.JsonNetworks.Pandapower;

/// <summary>What the readers of a net's tables share: its buses, its options and how its elements are named.</summary>
internal sealed class Net
{
    // These need a converter, which is refused, to reach a bus; or they describe no equipment.
    private static readonly HashSet<string> Idle =
    [
        "bus", "bus_dc", "line_dc", "load_dc", "source_dc", "bus_geodata", "line_geodata", "measurement", "pwl_cost", "poly_cost",
        "piecewise_linear_cost", "polynomial_cost", "group", "characteristic", "controller", "output_writer", "protection",
    ];

    private static readonly string[] Unsupported = ["svc", "tcsc", "ssc", "vsc", "b2b_vsc", "bi_vsc", "vsc_stacked", "vsc_bipolar"];

    // Of tables that share a class, the first that has rows gives its indices as they are.
    private static readonly string[][] Namesakes =
    [
        ["ext_grid"], ["line"], ["trafo", "trafo3w"], ["shunt"], ["load", "asymmetric_load"], ["sgen", "asymmetric_sgen", "gen"],
        ["storage"],
    ];

    private readonly HashSet<string> readTables = [];
    private readonly HashSet<string> plainTables;

    public Net(NetTables tables, PandapowerSettings settings, ReadingLog log)
    {
        (Tables, Settings, Log, Options) = (tables, settings, log, tables.Object("user_pf_options"));
        Hertz = tables.Values.HasColumn("f_hz") ? tables.Values.Positive("f_hz") : 50;
        var versions = ((string[])["version", "format_version"]).Select(tables.Values.Text).OfType<string>().ToList();
        IsBeforeThree = versions.Count == 0 || versions.Any(version =>
            version is ['0' or '1' or '2', '.', ..] or "1" or "2" || version.StartsWith("3.0.0.dev", StringComparison.Ordinal));
        plainTables = [.. Namesakes.Select(names => names.FirstOrDefault(name => tables[name].Count > 0)).OfType<string>()];
        IsUnbalanced = tables["asymmetric_load"].Concat(tables["asymmetric_sgen"]).Any(row => row.Flag("in_service"));
        var positions = new Positions(tables);
        log.Each(tables["bus"], row => Buses.Add(
            row,
            new NamedBus(row.Name, row.Positive("vn_kv")) { IsInService = row.Flag("in_service") },
            row.Names("name"),
            positions.Of(row)));
        log.ThrowIfFaulty();
    }

    public NetTables Tables { get; }

    public PandapowerSettings Settings { get; }

    public ReadingLog Log { get; }

    /// <summary>The options of a power flow that are saved with the net.</summary>
    public Row Options { get; }

    public BusList Buses { get; } = new();

    public double Hertz { get; }

    public bool IsBeforeThree { get; }

    /// <summary>Whether it is a net for <c>runpp_3ph</c>, and not for <c>runpp</c>.</summary>
    public bool IsUnbalanced { get; }

    public string Name => Tables.Values.Names("name").FirstOrDefault("network");

    public bool HasAngles =>
        Options.Text("calculate_voltage_angles") == "auto" || (Options.OptionalFlag("calculate_voltage_angles") ?? true);

    /// <summary>A power in kW, kvar or kVA, from a column in MW or from the one in kW that files before 2.0 have in its place.</summary>
    public static double Kilo(Row row, string column) =>
        IsOld(row, column) ? row.Number(OldName(column)) : row.Number(column) * 1000;

    public static double Rating(Row row, string column) =>
        IsOld(row, column) ? row.Positive(OldName(column)) : row.Positive(column) * 1000;

    public static bool IsOld(Row row, string column) => !row.HasColumn(column) && row.HasColumn(OldName(column));

    public string NameOf(Row row) => plainTables.Contains(row.Table) ? row.Name : $"{row.Table}_{row.Name}";

    /// <summary>Adds each row's elements. The first of them takes the row's names.</summary>
    public void Read(string table, Func<Row, IEnumerable<NetworkElement>> read)
    {
        readTables.Add(table);
        Log.Each(Tables[table], row =>
        {
            var isOn = table == "switch" || row.Flag("in_service");
            try
            {
                Log.Add(row, read(row).Select((element, index) => element with
                {
                    IsInService = element.IsInService && isOn,
                    Aliases = index > 0 ? element.Aliases : [.. row.Names("name"), $"{table}.{row.Name}", .. element.Aliases],
                }));
            }
            catch (FaultException) when (!isOn)
            {
                Log.Warn(row, "it is out of service and cannot be read, so it is left out.");
            }
        });
    }

    /// <summary>Refuses whatever else is in service at a bus, and the options that would change the answer.</summary>
    public void RefuseUnread()
    {
        var unknown = Tables.Frames.Where(table => !readTables.Contains(table) && !Idle.Contains(table)
            && !table.StartsWith("res_", StringComparison.Ordinal) && !table.StartsWith('_')
            && ((string[])["bus", "from_bus", "hv_bus"]).Any(column => Tables.HasColumns(table, column, "in_service")));
        var active = Unsupported.Union(unknown).Select(table => Tables[table].Find(row => row.OptionalFlag("in_service") ?? true));
        Log.Each(active.OfType<Row>(), row => throw new FaultException(
            row.Line, $"the table {Quoted.Text(row.Table)} is not supported, and its row {row.Name} is in service."));
        Log.Each(Tables["controller"].Where(row => row.OptionalFlag("in_service") ?? true), row =>
            Log.Warn(row, "controllers are not run: taps and powers are held as they are written."));
        if (Array.Find(["distributed_slack", "tdpf"], option => Options.OptionalFlag(option) == true) is { } refused)
        {
            throw Options.Fault($"{refused} is not supported.");
        }
    }

    private static string OldName(string column) =>
        column.Replace("_mw", "_kw", StringComparison.Ordinal).Replace("_mva", "_kva", StringComparison.Ordinal);
}
