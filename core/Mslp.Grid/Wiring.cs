namespace Mslp.Grid;

/// <summary>The loads whose power all passes one meter, and no other way.</summary>
/// <param name="Phases">Indices into <see cref="Feeder.LoadPhases"/>.</param>
/// <param name="Sign">1 where the meter reads their consumption as positive, else -1.</param>
/// <param name="HasCapacitor">Whether a capacitor bank is among them, so that they may draw more kvar than the meter reads.</param>
internal sealed record MeteredLoads(ImmutableArray<int> Phases, int Sign, bool HasCapacitor);

/// <summary>Follows each conductor through the feeder, whatever number it has at each bus.</summary>
internal sealed class Wiring
{
    private readonly Feeder feeder;
    private readonly int[] wires;
    private readonly (int Branch, int From, int To)[] links;

    public Wiring(Feeder feeder)
    {
        this.feeder = feeder;
        wires = Components(feeder.Nodes.Length, feeder.Branches.SelectMany(ClosedConductors));
        links = [.. feeder.Branches.SelectMany((branch, index) =>
            branch.Kind == BranchKind.Transformer || ClosedConductors(branch).Any()
                ? branch.Terminals.Skip(1).Select(end => (index, branch.Terminals[0].Bus, end.Bus))
                : [])];
    }

    /// <summary>The phase of a bus that a port draws from; null for a port between phases or beyond a transformer.</summary>
    public int? PhaseAt(int bus, Port port) => PhaseAt(bus, port.To) is null ? PhaseAt(bus, port.From) : null;

    /// <summary>Whether a source reaches the bus without passing a line.</summary>
    public bool IsHead(int bus) => Supplied(Islands(branch => feeder.Branches[branch].Kind != BranchKind.Line))[bus];

    /// <summary>Null for a meter without a flow, and where a mesh or a second source gives power another way.</summary>
    public MeteredLoads? Behind(Meter meter) => meter.Flow switch
    {
        { Kind: ElementKind.Load } flow => new(PhasesWhere(load => load == flow.Index), flow.Arrives ? -1 : 1, false),
        { Kind: ElementKind.Source } flow when feeder.Sources.Length == 1 => Among(_ => true, flow.Arrives),
        { Kind: ElementKind.Branch } flow => BehindBranch(meter.Bus, flow),
        _ => null,
    };

    private static IEnumerable<(int From, int To)> ClosedConductors(Branch branch)
    {
        if (branch.Kind == BranchKind.Transformer || branch.Terminals is not [var near, var far] || near.Bus == far.Bus)
        {
            yield break;
        }

        var size = near.Nodes.Length + far.Nodes.Length;
        for (var conductor = 0; conductor < Math.Min(near.Nodes.Length, far.Nodes.Length); conductor++)
        {
            var (from, to) = (near.Nodes[conductor], far.Nodes[conductor]);
            if (from != Node.Earth && to != Node.Earth && branch.AdmittanceSiemens[(conductor * size) + near.Nodes.Length + conductor] != 0)
            {
                yield return (from, to);
            }
        }
    }

    /// <summary>Labels each item with one member of its connected group.</summary>
    private static int[] Components(int count, IEnumerable<(int From, int To)> edges)
    {
        int[] parents = [.. Enumerable.Range(0, count)];
        foreach (var (from, to) in edges)
        {
            var root = Root(from);
            parents[Root(to)] = root;
        }

        return [.. Enumerable.Range(0, count).Select(Root)];

        int Root(int item)
        {
            while (parents[item] != item)
            {
                item = parents[item] = parents[parents[item]];
            }

            return item;
        }
    }

    private int? PhaseAt(int bus, int node)
    {
        for (var phase = 1; phase <= 3 && node != Node.Earth; phase++)
        {
            if (feeder.FindNode(bus, phase) is { } own && wires[own] == wires[node])
            {
                return phase;
            }
        }

        return null;
    }

    private int[] Islands(Func<int, bool> isIn) =>
        Components(feeder.Buses.Length, links.Where(link => isIn(link.Branch)).Select(link => (link.From, link.To)));

    private bool[] Supplied(int[] islands) => [.. islands.Select(island => feeder.Sources.Any(source => islands[source.Bus] == island))];

    private MeteredLoads? BehindBranch(int bus, MeterFlow flow)
    {
        var islands = Islands(branch => branch != flow.Index);
        var supplied = Supplied(islands);
        int[] others = [.. feeder.Branches[flow.Index].Terminals.Select(end => end.Bus).Where(end => end != bus)];
        if (!supplied[bus] && others.All(end => islands[end] != islands[bus]))
        {
            return Among(other => islands[other] == islands[bus], flow.Arrives);
        }

        return others.Length > 0 && !others.Any(end => supplied[end])
            ? Among(other => others.Any(end => islands[end] == islands[other]), !flow.Arrives)
            : null;
    }

    private MeteredLoads Among(Func<int, bool> isBehind, bool readsConsumption) => new(
        PhasesWhere(load => isBehind(feeder.Loads[load].Bus)),
        readsConsumption ? 1 : -1,
        feeder.Branches.Any(branch => branch.Kind == BranchKind.Capacitor && isBehind(branch.Terminals[0].Bus)));

    private ImmutableArray<int> PhasesWhere(Func<int, bool> isLoadBehind) =>
        [.. Enumerable.Range(0, feeder.LoadPhases.Length).Where(phase => isLoadBehind(feeder.LoadPhases[phase].Load))];
}
