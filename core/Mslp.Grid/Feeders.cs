using Mslp.Grid.Deriving;
using Mslp.Grid.Elements;
using Mslp.Grid.Solving;
using Mslp.Networks;

namespace Mslp.Grid;

/// <summary>Derives feeders from descriptions, and from other feeders by small changes.</summary>
public static class Feeders
{
    /// <summary>Works out a description's admittances, and which of its conductors are energised.</summary>
    /// <exception cref="BadInputException">An element's values do not fit its conductors, or give no finite admittance.</exception>
    public static Feeder ToFeeder(this NetworkDescription network)
    {
        DescriptionChecks.RequireShapes(network);
        var feeder = new FeederBuilder(network).Build();
        DescriptionChecks.RequireFinite(feeder);
        return feeder.Loads.Any(load => load.Response is FixedCurrentResponse) ? WithPowersOfFixedCurrents(feeder) : feeder;
    }

    /// <summary>
    /// The feeder after some changes, at the cost of the branches that they touch. Buses, nodes, branches, sources and loads keep
    /// their indices, and lines their calibrated lengths. A dropped load keeps its place and has no phases, and an added one goes last.
    /// <see cref="Feeder.LoadPhases"/> and the state's layout follow the loads that are then supplied.
    /// </summary>
    /// <exception cref="BadInputException">A change does not fit, or needs a conductor that its bus lacks.</exception>
    public static Feeder With(this Feeder feeder, params IEnumerable<NetworkChange> changes)
    {
        var before = feeder.Description ?? throw new BadInputException("the feeder has no description, so it cannot be changed.");
        var after = before.With(changes);
        if (ReferenceEquals(after, before))
        {
            return feeder;
        }

        var (branches, loads) = (feeder.Branches.ToArray(), feeder.Loads.ToList());
        for (var index = 0; index < after.Elements.Length; index++)
        {
            var (old, changed) = (index < before.Elements.Length ? before.Elements[index] : null, after.Elements[index]);
            if (!ReferenceEquals(old, changed))
            {
                Replace(feeder, old, changed, branches, loads);
            }
        }

        return Rebuilt(feeder, after, branches, [.. loads], new Energisation(feeder.Nodes, branches).Supplied(feeder.Sources, [.. loads]));
    }

    /// <summary>
    /// The network for a plain power flow, which like OpenDSS also finds the voltage that is induced on an unfed conductor
    /// beside live ones. To an estimate such a conductor is dead.
    /// </summary>
    internal static Feeder WithInducedVoltages(this Feeder feeder)
    {
        if (feeder.Description is not { } network || feeder.Nodes.All(node => node.IsEnergised))
        {
            return feeder;
        }

        var couplings =
            from branch in feeder.Branches
            where branch.Element!.IsInService
            let nodes = branch.Nodes()
            from entry in branch.Switched(network.Hertz).EnumerateIndexed()
            where entry.Item3 != 0
            select new Port(nodes[entry.Item1], nodes[entry.Item2]);
        var isEnergised = new Energisation(feeder.Nodes, feeder.Branches).WithInduced(couplings, feeder.Loads);
        return Rebuilt(feeder, network, [.. feeder.Branches], feeder.Loads, isEnergised);
    }

    /// <summary>An estimate goes by powers, and that of a fixed current follows from its voltage.</summary>
    private static Feeder WithPowersOfFixedCurrents(Feeder feeder)
    {
        var solution = WrittenPowerFlow.Solve(feeder);
        Load WithPower(Load load) => solution.Failure is null && load is { Response: FixedCurrentResponse current, Ports: [var port] }
            && port.Across(solution.Volts.Span) * Complex.Conjugate(current.Amps(0)) / 1000 is var kva
                ? load with { Kw = kva.Real, Kvar = kva.Imaginary }
                : load;
        return new Feeder(feeder.Buses, feeder.Nodes, feeder.Branches, feeder.Sources, [.. feeder.Loads.Select(WithPower)])
        {
            Name = feeder.Name,
            Description = feeder.Description,
        };
    }

    private static void Replace(Feeder feeder, NetworkElement? old, NetworkElement changed, Branch[] branches, List<Load> loads)
    {
        DescriptionChecks.RequireShape(changed);
        if (changed is LoadElement load)
        {
            var place = old is null ? -1 : loads.FindIndex(known => ReferenceEquals(known.Element, old));
            if (place >= 0)
            {
                loads[place] = load.ToLoad(Terminal(feeder, load, load.At));
            }
            else if (load.IsInService)
            {
                loads.Add(load.ToLoad(Terminal(feeder, load, load.At)));
            }
        }
        else if (Array.FindIndex(branches, branch => ReferenceEquals(branch.Element, old)) is >= 0 and var place)
        {
            branches[place] = BranchModel.Wired(changed, branches[place].Terminals) with { LengthFactor = branches[place].LengthFactor };
        }
        else if (changed.IsInService)
        {
            throw new BadInputException($"{Quoted.Text(changed.FullName)} is out of service, and leads to a conductor that nothing else "
                + "has, so it cannot be closed. Write it in service and open.");
        }
    }

    private static Terminal Terminal(Feeder feeder, NetworkElement element, Connection at)
    {
        var bus = 0;
        while (bus < feeder.Buses.Length && feeder.Buses[bus].Name != at.Bus)
        {
            bus++;
        }

        BadInputException Absent(string what) => new($"{Quoted.Text(element.FullName)} would be at bus {Quoted.Text(at.Bus)}, {what}");
        return bus == feeder.Buses.Length
            ? throw Absent($"which the network lacks.{NearestName.Hint(at.Bus, feeder.Buses.Select(known => known.Name))}")
            : new(bus, [.. at.Conductors.Select(conductor =>
                conductor == 0 ? Node.Earth : feeder.FindNode(bus, conductor) ?? throw Absent($"which has no conductor {conductor}."))]);
    }

    /// <summary>Works out the admittance of the branches that have none yet, and of those at a node whose supply has changed.</summary>
    private static Feeder Rebuilt(
        Feeder feeder, NetworkDescription network, Branch[] branches, ImmutableArray<Load> loads, bool[] isEnergised)
    {
        var nodes = feeder.Nodes;
        bool HasChanged(int node) => node != Node.Earth && nodes[node].IsEnergised != isEnergised[node];
        var isSame = !Enumerable.Range(0, nodes.Length).Any(HasChanged);
        for (var index = 0; index < branches.Length; index++)
        {
            if (branches[index].AdmittanceSiemens.IsDefault || (!isSame && branches[index].Terminals.Any(end => end.Nodes.Any(HasChanged))))
            {
                branches[index] = branches[index].Energised(isEnergised, network.Hertz);
            }
        }

        return new Feeder(
            feeder.Buses,
            isSame ? nodes : [.. nodes.Select((node, index) => node with { IsEnergised = isEnergised[index] })],
            branches.SequenceEqual(feeder.Branches, ReferenceEqualityComparer.Instance) ? feeder.Branches : [.. branches],
            feeder.Sources,
            loads)
        {
            Name = feeder.Name,
            Description = network,
        };
    }
}
