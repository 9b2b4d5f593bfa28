using Mslp.Networks;

namespace Mslp;

/// <summary>What a branch is.</summary>
public enum BranchKind
{
    /// <summary>A cable or an overhead line.</summary>
    Line,

    /// <summary>A switch or a link.</summary>
    Switch,

    /// <summary>A transformer or a regulator.</summary>
    Transformer,

    /// <summary>A series or shunt impedance, such as an earthing rod.</summary>
    Reactor,

    /// <summary>A capacitor bank.</summary>
    Capacitor,
}

/// <summary>One end of a branch, or one winding of a transformer.</summary>
/// <param name="Bus">Index into <see cref="Feeder.Buses"/>.</param>
/// <param name="Nodes">The node of each conductor, or <see cref="Node.Earth"/>.</param>
public sealed record Terminal(int Bus, ImmutableArray<int> Nodes)
{
    /// <summary>The current that each conductor may carry here; 0 when unknown.</summary>
    public double RatedAmps { get; init; }
}

/// <summary>A linear element of the network.</summary>
/// <param name="Name">Class and name in lower case, as in <c>line.l1_2</c>.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Terminals">Its ends.</param>
/// <param name="AdmittanceSiemens">
/// The square matrix, row by row, that turns the voltages of all terminals' conductors into the currents that enter them.
/// An open conductor has a zero row and column.
/// </param>
public sealed record Branch(string Name, BranchKind Kind, ImmutableArray<Terminal> Terminals, ImmutableArray<Complex> AdmittanceSiemens)
{
    /// <summary>What it was derived from, in <see cref="Feeder.Description"/>.</summary>
    public NetworkElement? Element { get; init; }

    /// <summary>The length of a line as written; 0 when it has none, or no unit.</summary>
    public double LengthMetres { get; init; }

    /// <summary>The calibrated length over the written one. <see cref="AdmittanceSiemens"/> already includes it.</summary>
    public double LengthFactor { get; init; } = 1;
}
