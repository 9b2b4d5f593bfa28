using System.Runtime.CompilerServices;

namespace Mslp;

/// <summary>A point of the feeder where conductors meet.</summary>
/// <param name="Name">The name in the network model, in lower case.</param>
/// <param name="Nodes">Its conductors, as indices into <see cref="Feeder.Nodes"/>.</param>
public sealed record Bus(string Name, ImmutableArray<int> Nodes)
{
    /// <summary>Nominal voltage from phase to neutral; 0 when the bus is dead and the model gives none.</summary>
    public double NominalVolts { get; init; }

    /// <summary>Other names that tables may use for it. They need not be unique.</summary>
    public ImmutableArray<string> Aliases { get; init; } = [];

    /// <summary>Where the model draws the bus, if it says.</summary>
    public (double X, double Y)? Position { get; init; }
}

/// <summary>One conductor at one bus.</summary>
/// <param name="Bus">Index into <see cref="Feeder.Buses"/>.</param>
/// <param name="Conductor">The conductor's number: 1 to 3 are phases, and 4 is the neutral.</param>
/// <param name="IsEnergised">False when no source reaches it. A neutral of an energised network is energised.</param>
public readonly record struct Node(int Bus, int Conductor, bool IsEnergised)
{
    /// <summary>The index that stands for earth wherever a node is expected.</summary>
    public const int Earth = -1;
}

/// <summary>Two nodes between which a voltage is taken or a current is drawn.</summary>
/// <param name="From">The node that a consumer's current leaves.</param>
/// <param name="To">The node that it returns to, or <see cref="Node.Earth"/>.</param>
public readonly record struct Port(int From, int To)
{
    /// <summary>The voltage across the port, given every node's voltage to earth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex Across(ReadOnlySpan<Complex> volts) =>
        (From == Node.Earth ? Complex.Zero : volts[From]) - (To == Node.Earth ? Complex.Zero : volts[To]);
}
