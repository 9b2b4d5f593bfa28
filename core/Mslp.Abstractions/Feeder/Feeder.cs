using Mslp.Networks;
using Mslp.Scripts;

namespace Mslp;

/// <summary>A network model, reduced to admittances, sources and loads.</summary>
public sealed class Feeder
{
    private readonly int[] firstPhase;

    /// <summary>Makes a feeder from its parts, which refer to each other by index.</summary>
    public Feeder(
        ImmutableArray<Bus> buses,
        ImmutableArray<Node> nodes,
        ImmutableArray<Branch> branches,
        ImmutableArray<Source> sources,
        ImmutableArray<Load> loads)
    {
        (Buses, Nodes, Branches, Sources, Loads) = (buses, nodes, branches, sources, loads);
        firstPhase = new int[loads.Length + 1];
        var phases = ImmutableArray.CreateBuilder<LoadPhase>();
        for (var load = 0; load < loads.Length; load++)
        {
            phases.AddRange(loads[load].Ports.Where(IsEnergised).Select(port => new LoadPhase(load, port)));
            firstPhase[load + 1] = phases.Count;
        }

        LoadPhases = phases.ToImmutable();
    }

    /// <summary>The circuit's name.</summary>
    public string Name { get; init; } = "";

    /// <summary>What it was derived from; null for a feeder that was put together from its parts.</summary>
    public NetworkDescription? Description { get; init; }

    /// <summary>
    /// The commands that build its <see cref="Description"/> in OpenDSS, without any <see cref="Branch.LengthFactor"/>.
    /// None of them reads or writes a file, or solves. A bus goes by its <see cref="ScriptName"/> there.
    /// </summary>
    public ImmutableArray<string> Script
    {
        get => field.IsDefault ? field = Description is null ? [] : DssScript.Of(this, Description) : field;
        init;
    }

    /// <summary>Every bus, in the order that the model names them.</summary>
    public ImmutableArray<Bus> Buses { get; }

    /// <summary>Every conductor of every bus. Vectors of voltages are in this order.</summary>
    public ImmutableArray<Node> Nodes { get; }

    /// <summary>Lines, switches, transformers, reactors and capacitors.</summary>
    public ImmutableArray<Branch> Branches { get; }

    /// <summary>The voltage sources.</summary>
    public ImmutableArray<Source> Sources { get; }

    /// <summary>Loads, generators, solar systems and batteries.</summary>
    public ImmutableArray<Load> Loads { get; }

    /// <summary>The energised phases of all loads, load by load.</summary>
    public ImmutableArray<LoadPhase> LoadPhases { get; }

    /// <summary>The order of the numbers that an estimate finds.</summary>
    public StateLayout State => new(LoadPhases.Length, Sources.Length);

    /// <summary>
    /// A bus's name in <see cref="Script"/>, which has <c>%2e</c> for a dot, and the like for what else OpenDSS cannot take.
    /// </summary>
    public string ScriptName(int bus) => DssText.Name(Buses[bus].Name, isBus: true);

    /// <summary>Where a load's phases are in <see cref="LoadPhases"/>. A dead load has none.</summary>
    public (int First, int Count) PhasesOf(int load) => (firstPhase[load], firstPhase[load + 1] - firstPhase[load]);

    /// <summary>The node of a bus's conductor, or null when the bus lacks it.</summary>
    public int? FindNode(int bus, int conductor)
    {
        foreach (var node in Buses[bus].Nodes)
        {
            if (Nodes[node].Conductor == conductor)
            {
                return node;
            }
        }

        return null;
    }

    /// <summary>The port from a phase (1 to 3) to conductor 4, or to earth without one; null for an absent or dead phase.</summary>
    public Port? ToNeutral(int bus, int phase) =>
        FindNode(bus, phase) is { } node && Nodes[node].IsEnergised ? new Port(node, FindNode(bus, 4) ?? Node.Earth) : null;

    private bool IsEnergised(Port port) =>
        port.From != port.To
        && (port.From == Node.Earth || Nodes[port.From].IsEnergised)
        && (port.To == Node.Earth || Nodes[port.To].IsEnergised);
}
