namespace Mslp.Plugins.JsonNetworks.Pandapower;

/// <summary>A switch between buses is a branch. Any other belongs to one end of a line or a transformer, which takes its names.</summary>
internal sealed class Switches
{
    private readonly Net net;
    private readonly Dictionary<(string Table, long Id), List<(Row Row, string Bus, bool IsClosed)>> onBranches = [];

    public Switches(Net net)
    {
        this.net = net;
        var branches = ((string[])["line", "trafo", "trafo3w"]).SelectMany(table => net.Tables[table])
            .ToDictionary(row => (row.Table, row.Id!.Value));
        net.Log.Each(net.Tables["switch"].Where(row => row.Text("et") != "b"), row =>
        {
            var table = row.Text("et") switch
            {
                "l" => "line",
                "t" => "trafo",
                "t3" => "trafo3w",
                _ => throw row.Wrong("et", "must be b, l, t or t3"),
            };
            var (key, bus, isClosed) = ((table, row.Whole("element")), net.Buses.At(row, "bus"), row.Flag("closed"));
            string[] ends = table == "line" ? ["from_bus", "to_bus"] : ["hv_bus", "mv_bus", "lv_bus"];
            if (branches.GetValueOrDefault(key) is { } branch
                && ends.Any(end => branch.HasColumn(end) && branch.Whole(end) == row.Whole("bus")))
            {
                onBranches.TryAdd(key, []);
                onBranches[key].Add((row, bus.Name, isClosed));
            }
            else if (!isClosed)
            {
                throw row.Fault($"it is open, but no {table} {key.Item2} ends at its bus {bus.Name}.");
            }
        });
    }

    /// <summary>The pairs of buses that closed switches of no impedance join.</summary>
    public List<(string One, string Other)> Fused { get; } = [];

    public bool IsOpen(Row branch, NamedBus end) => On(branch).Any(at => !at.IsClosed && at.Bus == end.Name);

    /// <summary>An option takes a branch out altogether where one of its switches is open.</summary>
    public bool IsNeglected(Row branch) =>
        net.Options.OptionalFlag("neglect_open_switch_branches") == true && On(branch).Any(at => !at.IsClosed);

    public ImmutableArray<string> NamesOn(Row branch) =>
        [.. On(branch).SelectMany(at => at.Row.Names("name").Add($"switch.{at.Row.Name}"))];

    public IEnumerable<NetworkElement> BetweenBuses(Row row)
    {
        if (row.Text("et") != "b")
        {
            return [];
        }

        var (near, far, ohms) = (net.Buses.At(row, "bus"), net.Buses.At(row, "element"), row.Optional("z_ohm") ?? 0);
        var isClosed = row.Flag("closed") && near.IsInService && far.IsInService;
        if (!near.IsLevelWith(far) || near == far)
        {
            return isClosed && near != far ? throw row.Fault("it is closed between buses of different vn_kv, which is not supported.") : [];
        }

        if (isClosed && ohms <= 0)
        {
            Fused.Add((near.Name, far.Name));
        }
        else if (isClosed && net.IsUnbalanced)
        {
            net.Log.Warn(row, "z_ohm counts in full, while runpp_3ph takes a third of it.");
        }

        var ratio = net.Options.Optional("switch_rx_ratio") ?? 2;
        var impedance = ohms > 0 ? ohms * new Complex(ratio, 1) / double.Hypot(ratio, 1) : (Complex?)null;
        var amps = row.Optional("in_ka") is > 0 and < 1e3 and var kiloamps ? kiloamps * 1000 : (double?)null;
        return [Equipment.Switch(net.NameOf(row), near, far, !isClosed, false, impedance) with { RatedAmps = amps }];
    }

    private List<(Row Row, string Bus, bool IsClosed)> On(Row branch) =>
        onBranches.GetValueOrDefault((branch.Table, branch.Id!.Value)) ?? [];
}
