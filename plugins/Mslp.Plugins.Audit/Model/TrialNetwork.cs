using Mslp.Grid;
using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;

namespace Mslp.Plugins.Audit.Model;

/// <summary>
/// A network with an idle load on every phase of every site. Moving a home is then only a change of the state, and one factorisation
/// serves every placement.
/// </summary>
internal sealed class TrialNetwork
{
    private readonly Past past;
    private readonly int[] variables;
    private readonly HashSet<double> levels;

    /// <param name="switched">The network with its switches and taps as supposed.</param>
    public TrialNetwork(Past past, Feeder switched, ImmutableArray<double> lengthFactors)
    {
        (this.past, Switched) = (past, switched);
        var (sites, scaled) = (past.Sites, switched.WithLengthFactors(lengthFactors));
        var idle = Enumerable.Range(0, sites.Slots).Select(slot =>
            new Load("", LoadKind.Load, sites.Buses[slot / 3], sites.PortOf(sites.Buses[slot / 3], (slot % 3) + 1) is { } port
                ? [port] : [], 0, 0));
        var kept = scaled.Loads.Select((load, index) => past.Homes[index].Written is null ? load : load with { Ports = [] });
        Feeder = new Feeder(scaled.Buses, scaled.Nodes, scaled.Branches, scaled.Sources, [.. kept, .. idle]);
        variables =
            [.. Enumerable.Range(scaled.Loads.Length, sites.Slots).Select(Feeder.PhasesOf).Select(own => own.Count > 0 ? own.First : -1)];
        levels = [.. switched.Loads.Select(load => switched.Buses[load.Bus].NominalVolts)];
        Prepared = past.Networks.Prepare(Feeder, [.. new MeterModel(Feeder, past.Metering).WatchedNodes
            .Union(sites.Buses.SelectMany(bus => Feeder.Buses[bus].Nodes))]);
    }

    public Feeder Switched { get; }

    public Feeder Feeder { get; }

    public PreparedNetwork Prepared { get; }

    public FeederGraph Graph => field ??= new FeederGraph(Switched);

    public StateLayout State => Feeder.State;

    /// <summary>For each slot, a probe of its voltage; null where it is absent or dead.</summary>
    public PhasorProbe?[] Probes =>
        field ??= Array.ConvertAll(variables, variable => variable < 0 ? null : Prepared.ProbeVolts(Feeder.LoadPhases[variable].Port));

    /// <summary>The index of a slot's kW in the state; -1 where it is absent or dead.</summary>
    public int VariableOf(int slot) => variables[slot];

    public double NominalVolts(int site) => Feeder.Buses[past.Sites.Buses[site]].NominalVolts;

    /// <summary>Whether any load has a site's nominal voltage.</summary>
    public bool IsAtHomesLevel(int site) => levels.Contains(NominalVolts(site));

    public bool IsLive(Place place) => !variables.AsSpan(Math.Max(place.FirstSlot, 0), place.SlotCount).Contains(-1);

    /// <summary>The indices in the state over which a place's kW are shared equally.</summary>
    public int[] VariablesOf(Place place) =>
        place.IsElsewhere ? [] : Array.FindAll(variables[place.FirstSlot..(place.FirstSlot + place.SlotCount)], variable => variable >= 0);

    public int[] VariablesOf(int home, Hypothesis hypothesis) => past.Homes[home].Written is null
        ? [.. Enumerable.Range(Feeder.PhasesOf(home).First, Feeder.PhasesOf(home).Count)]
        : VariablesOf(hypothesis.Places[home]);

    /// <summary>Adds a power to a state, in equal parts.</summary>
    public void Add(Span<double> state, int[] shared, double kw, double kvar)
    {
        foreach (var variable in shared)
        {
            state[variable] += kw / shared.Length;
            state[State.Kvar(variable)] += kvar / shared.Length;
        }
    }
}
