namespace Mslp.Grid.Elements;

/// <summary>Wires elements to named buses, and makes the feeder.</summary>
internal sealed class FeederBuilder
{
    private readonly Dictionary<string, int> busIndex = new(StringComparer.Ordinal);
    private readonly List<(string Name, List<int> Nodes)> buses = [];
    private readonly Dictionary<(int Bus, int Conductor), int> nodeIndex = [];
    private readonly List<Node> nodes = [];
    private readonly List<WiredBranch> branches = [];
    private readonly List<(Source Source, double NominalVolts)> sources = [];
    private readonly List<Load> loads = [];

    /// <summary>The voltage levels that the model lists, from phase to neutral.</summary>
    public IReadOnlyList<double> BaseVolts { get; set; } = [];

    /// <summary>Nominal volts from phase to neutral that the model gives for single buses.</summary>
    public Dictionary<string, double> NominalVolts { get; } = new(StringComparer.Ordinal);

    public Dictionary<string, (double X, double Y)> Positions { get; } = new(StringComparer.Ordinal);

    public void AddBranch(string name, BranchKind kind, IReadOnlyList<Connection> ends, Primitive primitive, double lengthMetres) =>
        branches.Add(new WiredBranch(name, kind, [.. ends.Select(Wire)], primitive)
        {
            LengthMetres = lengthMetres,
            RatedVolts = [.. ends.Select(end => end.RatedVolts)],
        });

    public void AddSource(string name, Connection from, Connection to, VoltageSource source)
    {
        var terminal = Wire(from);
        var ports = terminal.Nodes.Zip(Wire(to).Nodes, (a, b) => new Port(a, b));
        sources.Add((new Source(name, terminal.Bus, [.. ports], source.Volts, source.Siemens), source.NominalVolts));
    }

    /// <summary>Adds a load whose phases lie between neighbouring conductors (delta), or between each and the last (wye).</summary>
    public void AddLoad(
        string name, LoadKind kind, Connection at, (int Phases, bool IsDelta) wiring, Complex kva, VoltageResponse? response)
    {
        var (bus, wires) = Wire(at);
        var ports = Enumerable.Range(0, wiring.Phases)
            .Select(i => new Port(wires[i], wiring.IsDelta ? wires[(i + 1) % wires.Length] : wires[^1]));

        // Power does not depend on a port's direction, and its first node is then always a real one.
        ports = ports.Select(port => port.From == Node.Earth ? new Port(port.To, port.From) : port);
        loads.Add(new Load(name, kind, bus, [.. ports], kva.Real, kva.Imaginary) { Response = response });
    }

    /// <summary>The feeder of the supplied conductors, and the one in which those with an induced voltage count as energised too.</summary>
    public (Feeder Supplied, Feeder WithInduced) Build(string name, ImmutableArray<string> script)
    {
        var energisation = new Energisation(nodes, branches);
        var loadPorts = loads.SelectMany(load => load.Ports).ToList();
        var supplied = energisation.Supplied(sources.SelectMany(source => source.Source.Ports), loadPorts);
        var withInduced = supplied.Contains(false) ? energisation.WithInduced(supplied, loadPorts) : supplied;
        var feeder = Build(name, script, supplied);
        return (feeder, withInduced.SequenceEqual(supplied) ? feeder : Build(name, script, withInduced));
    }

    private Feeder Build(string name, ImmutableArray<string> script, bool[] energised)
    {
        var nominal =
            NominalVoltages.Find(buses.Count, branches, sources.Select(source => (source.Source.Bus, source.NominalVolts)), BaseVolts);
        return new Feeder(
            [
                .. buses.Select((bus, index) => new Bus(bus.Name, [.. bus.Nodes.OrderBy(node => nodes[node].Conductor)])
                {
                    NominalVolts = NominalVolts.GetValueOrDefault(bus.Name, nominal[index]),
                    Position = Positions.TryGetValue(bus.Name, out var position) ? position : null,
                }),
            ],
            [.. nodes.Select((node, index) => node with { IsEnergised = energised[index] })],
            [.. branches.Select(branch => branch.ToBranch(energised))],
            [.. sources.Select(source => source.Source)],
            [.. loads])
        {
            Name = name,
            Script = script,
        };
    }

    private Terminal Wire(Connection connection)
    {
        if (!busIndex.TryGetValue(connection.Bus, out var bus))
        {
            busIndex.Add(connection.Bus, bus = buses.Count);
            buses.Add((connection.Bus, []));
        }

        return new Terminal(
            bus, [.. connection.Conductors.Select(conductor => NodeOf(bus, conductor))])
        { RatedAmps = connection.RatedAmps };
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
