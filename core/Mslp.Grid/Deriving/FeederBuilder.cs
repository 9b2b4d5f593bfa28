using Mslp.Grid.Elements;
using Mslp.Networks;

namespace Mslp.Grid.Deriving;

/// <summary>Numbers a description's buses and nodes in the order that its elements name them, and makes the feeder.</summary>
internal sealed class FeederBuilder(NetworkDescription network)
{
    private readonly Dictionary<string, int> busIndex = new(StringComparer.Ordinal);
    private readonly List<(string Name, List<int> Nodes)> buses = [];
    private readonly Dictionary<(int Bus, int Conductor), int> nodeIndex = [];
    private readonly List<Node> nodes = [];
    private readonly List<Branch> branches = [];
    private readonly List<(Source Source, VoltageSource Element)> sources = [];
    private readonly List<Load> loads = [];

    public Feeder Build()
    {
        foreach (var element in network.Elements.Where(element => element.IsInService))
        {
            Add(element);
        }

        // A line or a transformer that is out of service can be closed later, so it is kept if it needs no node of its own.
        foreach (var spare in network.Elements.Where(element => element is Line or Transformer && !element.IsInService && IsWired(element)))
        {
            Add(spare);
        }

        ImmutableArray<Source> supplies = [.. sources.Select(source => source.Source)];
        var isEnergised = new Energisation([.. nodes], branches).Supplied(supplies, [.. loads]);
        return new Feeder(
            Buses(),
            [.. nodes.Select((node, index) => node with { IsEnergised = isEnergised[index] })],
            [.. branches.Select(branch => branch.Energised(isEnergised, network.Hertz))],
            supplies,
            [.. loads])
        {
            Name = network.Name,
            Description = network,
        };
    }

    private void Add(NetworkElement element)
    {
        var terminals = element.Connections.Select(Wire).ToList();
        switch (element)
        {
            case VoltageSource source: sources.Add((source.ToSource(terminals[0], terminals.ElementAtOrDefault(1)), source)); break;
            case LoadElement load: loads.Add(load.ToLoad(terminals[0])); break;
            default: branches.Add(BranchModel.Wired(element, terminals)); break;
        }
    }

    private ImmutableArray<Bus> Buses()
    {
        var nominal = NominalVoltages.Find(
            buses.Count, branches, sources.Select(source => (source.Source.Bus, source.Element.NominalVolts())), network.BaseVolts);
        var details = network.Buses.ToLookup(bus => bus.Name, StringComparer.Ordinal);
        return
        [
            .. buses.Select((bus, index) => (bus, index, known: details[bus.Name].FirstOrDefault()))
                .Select(at => new Bus(at.bus.Name, [.. at.bus.Nodes.OrderBy(node => nodes[node].Conductor)])
                {
                    NominalVolts = at.known?.NominalVolts ?? nominal[at.index],
                    Position = at.known?.Position,
                    Aliases = at.known?.Aliases ?? [],
                }),
        ];
    }

    private bool IsWired(NetworkElement element) => element.Connections.All(end =>
        busIndex.TryGetValue(end.Bus, out var bus)
            && end.Conductors.All(conductor => conductor == 0 || nodeIndex.ContainsKey((bus, conductor))));

    private Terminal Wire(Connection connection)
    {
        if (!busIndex.TryGetValue(connection.Bus, out var bus))
        {
            busIndex.Add(connection.Bus, bus = buses.Count);
            buses.Add((connection.Bus, []));
        }

        return new Terminal(bus, [.. connection.Conductors.Select(conductor => NodeOf(bus, conductor))]);
    }

    private int NodeOf(int bus, int conductor)
    {
        if (conductor == 0)
        {
            return Node.Earth;
        }

        if (!nodeIndex.TryGetValue((bus, conductor), out var node))
        {
            nodeIndex.Add((bus, conductor), node = nodes.Count);
            nodes.Add(new Node(bus, conductor, IsEnergised: false));
            buses[bus].Nodes.Add(node);
        }

        return node;
    }
}
