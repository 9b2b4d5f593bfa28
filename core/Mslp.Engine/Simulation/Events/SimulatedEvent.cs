using Mslp.Networks;
using NodaTime;

namespace Mslp.Engine.Simulation.Events;

internal enum EventKind
{
    Blackout,
    PhaseLost,
    BranchLost,
    BrokenNeutral,
    OpenPointMoved,
    TapStep,
}

/// <summary>An event to simulate. What is not given is left to chance.</summary>
internal sealed record WantedEvent(EventKind Kind)
{
    /// <summary>The line or the transformer, as in <c>line.l7</c>; for a moved open point, the line that opens.</summary>
    public string? Element { get; init; }

    public Instant? Start { get; init; }

    public Duration? Lasts { get; init; }
}

/// <summary>What happens to the real grid for a time.</summary>
/// <param name="End">The first step at which it no longer holds.</param>
/// <param name="Rows">The same in the terms of <c>events.csv</c>.</param>
internal sealed record SimulatedEvent(Instant Start, Instant End, ImmutableArray<GridEvent> Rows, ImmutableArray<NetworkChange> Changes)
{
    /// <summary>What puts the network back; empty for an event that a <c>switching</c> table cannot tell.</summary>
    public ImmutableArray<NetworkChange> Undo { get; init; } = [];

    /// <summary>The buses behind a broken neutral.</summary>
    public ImmutableArray<int> FloatingBuses { get; init; } = [];

    /// <summary>A blackout of a network that has no transformer to open.</summary>
    public bool StopsSources { get; init; }
}
