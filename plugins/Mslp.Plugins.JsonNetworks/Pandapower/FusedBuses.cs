namespace Mslp.Plugins.JsonNetworks.Pandapower;

/// <summary>What pandapower decides for a whole node, which is the buses that closed switches join: its ZIP shares and its slack.</summary>
internal sealed class FusedBuses
{
    private readonly BusGroups nodes = new();
    private readonly Dictionary<string, (Row Row, double[] Shares)> sharesAt = [];
    private readonly Net net;

    public FusedBuses(Net net, Switches switches)
    {
        this.net = net;
        foreach (var (one, other) in switches.Fused)
        {
            nodes.Join(one, other);
        }

        net.Log.ThrowIfFaulty();
        if (!net.IsUnbalanced && (net.Options.OptionalFlag("voltage_depend_loads") ?? true))
        {
            FindShares();
        }
    }

    public List<NetworkElement> Applied(List<NetworkElement> elements)
    {
        var slacks =
            elements.OfType<VoltageSource>().Where(source => source.IsInService).Select(source => nodes.Of(source.At.Bus)).ToHashSet();
        return
        [
            .. elements.Select(element => element switch
            {
                LoadElement { Dependence: { Model: LoadModel.HoldsVoltage } held } load => !slacks.Contains(nodes.Of(load.At.Bus)) ? load
                    : load with { Dependence = new VoltageDependence(LoadModel.ConstantPower, held.RatedVolts) },
                LoadElement load when sharesAt.TryGetValue(nodes.Of(load.At.Bus), out var at) && at.Shares.Any(share => share != 0) =>
                    WithShares(load, at.Row, at.Shares),
                _ => element,
            }),
        ];
    }

    /// <summary>Impedance and current in P, and the same in Q. Before 3.1 the two powers have the same shares.</summary>
    private static double[] Shares(Row row)
    {
        double Share(char kind, char power) => row.Number($"const_{kind}_{power}_percent", row.Number($"const_{kind}_percent", 0)) / 100;
        double[] shares = [Share('z', 'p'), Share('i', 'p'), Share('z', 'q'), Share('i', 'q')];
        return Math.Max(shares[0] + shares[1], shares[2] + shares[3]) <= 1 + 1e-9 ? shares
            : throw row.Fault("its shares of constant impedance and current add up to more than 100%.");
    }

    /// <summary>The plain mean of a bus's loads' shares goes for all the power at its node. Of fused buses, the last one's does.</summary>
    private void FindShares()
    {
        var loads = net.Tables["load"].Where(row => row.Flag("in_service") && net.Buses.At(row, "bus").IsInService);
        foreach (var node in loads.GroupBy(row => nodes.Of(net.Buses.At(row, "bus").Name)))
        {
            var last = node.GroupBy(row => row.Whole("bus")).MaxBy(bus => bus.Key)!.Select(Shares).ToList();
            double[] mean = [.. Enumerable.Range(0, 4).Select(index => last.Average(shares => shares[index]))];
            sharesAt[node.Key] = (node.First(), mean);
            if (node.Any(row => Shares(row).Zip(mean).Any(pair => Math.Abs(pair.First - pair.Second) > 1e-9)))
            {
                WarnOfSharing(node.First());
            }
        }
    }

    private LoadElement WithShares(LoadElement load, Row row, double[] shares)
    {
        if (load.IsInService && load.Kind != LoadKind.Load)
        {
            WarnOfSharing(row);
        }

        ImmutableArray<double> zip = [shares[0], shares[1], 1 - shares[0] - shares[1], shares[2], shares[3], 1 - shares[2] - shares[3], 0];
        return load with { Dependence = load.Dependence! with { Model = LoadModel.Zip, Zip = zip } };
    }

    private void WarnOfSharing(Row row) =>
        net.Log.Warn(row, "as in runpp, the mean of the loads' const_z and const_i shares goes for all loads and generation at the bus.");
}
