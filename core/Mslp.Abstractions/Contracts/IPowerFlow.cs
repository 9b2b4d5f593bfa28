namespace Mslp;

/// <summary>The <c>power-flow</c> contract: the phasor at every conductor.</summary>
public interface IPowerFlow : IPlugin
{
    /// <summary>Solves a feeder with its written loads, each following its <see cref="Load.Response"/>.</summary>
    PowerFlowSolution SolveAsWritten(Feeder feeder);

    /// <summary>Prepares a feeder for many solutions at constant power.</summary>
    IPreparedPowerFlow Prepare(PowerFlowSetup setup);
}

/// <summary>A feeder that is ready to solve. It belongs to one worker.</summary>
public interface IPreparedPowerFlow : IDisposable
{
    /// <summary>Solves one state. The answer must not depend on earlier calls beyond the tolerance.</summary>
    PowerFlowSolution Solve(PowerFlowRequest request);
}

/// <summary>What a power flow is prepared for.</summary>
/// <param name="Feeder">The network.</param>
public sealed record PowerFlowSetup(Feeder Feeder)
{
    /// <summary>The nodes that every solution must give, besides those of the loads and the sources.</summary>
    public ImmutableArray<int> WatchedNodes { get; init; } = [];
}

/// <summary>One state to solve.</summary>
/// <param name="State">Powers and source offsets, in the order of <see cref="Feeder.State"/>.</param>
public readonly record struct PowerFlowRequest(ReadOnlyMemory<double> State)
{
    /// <summary>When true, only the watched nodes and those of the loads and sources are needed.</summary>
    public bool WatchedOnly { get; init; }

    /// <summary>A solution near this one to start from; may be empty, and may be the last solution's own memory.</summary>
    public ReadOnlyMemory<Complex> StartVolts { get; init; }

    /// <summary>The error allowed, as a share of each voltage; 0 asks for the best that the plugin can do.</summary>
    public double Tolerance { get; init; }
}

/// <summary>The outcome of a power flow.</summary>
/// <param name="Volts">Each node's voltage to earth, 0 where dead. The memory may be reused by the next solution.</param>
public readonly record struct PowerFlowSolution(ReadOnlyMemory<Complex> Volts)
{
    /// <summary>Why there is no solution; null when there is one.</summary>
    public string? Failure { get; init; }
}
