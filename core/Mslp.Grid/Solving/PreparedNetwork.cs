using Mslp.Grid.Measuring;

namespace Mslp.Grid.Solving;

/// <summary>
/// A feeder's admittance matrix, factorised and reduced to the nodes of its loads and sources and to those that are watched.
/// Workers may share it; what it creates belongs to one worker.
/// </summary>
public sealed class PreparedNetwork
{
    private readonly ReducedNetwork network;

    /// <summary>Factorises a feeder. A <see cref="NetworkCache"/> saves work when feeders with the same wiring follow each other.</summary>
    /// <param name="watchedNodes">Those of any meters that will be read: <see cref="MeterModel.WatchedNodes"/>.</param>
    public PreparedNetwork(Feeder feeder, ImmutableArray<int> watchedNodes)
        : this(new ReducedNetwork(feeder, watchedNodes.IsDefault ? [] : watchedNodes))
    {
    }

    internal PreparedNetwork(ReducedNetwork network) => this.network = network;

    /// <summary>The network.</summary>
    public Feeder Feeder => network.Feeder;

    /// <summary>Solves a feeder with its written loads, each following its <see cref="Load.Response"/>.</summary>
    public static PowerFlowSolution SolveAsWritten(Feeder feeder) => WrittenPowerFlow.Solve(feeder);

    /// <summary>A power flow at constant power, for one state at a time.</summary>
    public IPreparedPowerFlow CreatePowerFlow() => new ConstantPowerFlow(network);

    /// <summary>The same power flow for many states at once, such as past hours.</summary>
    public BatchPowerFlow CreateBatchPowerFlow() => new(network);

    /// <summary>Exact sensitivities of some meters, for one state after another.</summary>
    /// <exception cref="ArgumentException">The meters are on another feeder, or their nodes are not watched.</exception>
    public IPreparedSensitivity CreateSensitivity(MeterModel meters) => new AdjointSensitivity(network, network.Watching(meters));

    /// <summary>Linearises some meters at one state, by the state's numbers and by a current at any node.</summary>
    /// <exception cref="ArgumentException">The meters are on another feeder, or their nodes are not watched.</exception>
    public Linearisation Linearise(MeterModel meters, SolvedState point) => new(network, network.Watching(meters), point);

    /// <summary>
    /// A column of the impedance matrix: every node's voltage per ampere that is injected at a port's first node and taken from its
    /// second. The sources keep their impedance, and the loads are left out.
    /// </summary>
    public Complex[] TransferOhms(Port port)
    {
        var amps = new Complex[Feeder.Nodes.Length];
        foreach (var (node, sign) in (ReadOnlySpan<(int, int)>)[(port.From, 1), (port.To, -1)])
        {
            if (node != Node.Earth)
            {
                amps[node] += sign;
            }
        }

        return network.Whole.Solve(amps);
    }

    /// <summary>The Thévenin impedance across a port, likewise without the loads. It is quick at a load or a watched node.</summary>
    public Complex TheveninOhms(Port port)
    {
        if (network.RowsOf(port) is not { From: >= 0, To: >= 0 } ends)
        {
            return port.Across(TransferOhms(port));
        }

        var rows = new Complex[network.Rows + 1];
        rows[ends.From] += 1;
        rows[ends.To] -= 1;
        network.Substitution.Solve(rows);
        return rows[ends.From] - rows[ends.To];
    }

    /// <summary>A probe of the voltage across any port.</summary>
    public PhasorProbe ProbeVolts(Port port) => new(network, [(port.From, 1), (port.To, -1)]);

    /// <summary>A probe of the current that enters a branch.</summary>
    /// <param name="branch">Index into <see cref="Feeder.Branches"/>.</param>
    /// <param name="terminal">Index into <see cref="Branch.Terminals"/>.</param>
    /// <param name="conductor">Index into <see cref="Terminal.Nodes"/>.</param>
    public PhasorProbe ProbeAmps(int branch, int terminal, int conductor)
    {
        var element = Feeder.Branches[branch];
        ArgumentOutOfRangeException.ThrowIfNegative(conductor);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(conductor, element.Terminals[terminal].Nodes.Length);
        var row = element.Terminals.Take(terminal).Sum(end => end.Nodes.Length) + conductor;
        var first = row * BranchFlows.ConductorCount(element);
        var nodes = element.Terminals.SelectMany(end => end.Nodes);
        return new(network, nodes.Select((node, column) => (node, element.AdmittanceSiemens[first + column])));
    }
}
