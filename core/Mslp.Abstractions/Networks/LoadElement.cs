namespace Mslp.Networks;

/// <summary>How a load's phases lie between its conductors.</summary>
public enum LoadWiring
{
    /// <summary>From each conductor to the last, which is the neutral or earth.</summary>
    Wye,

    /// <summary>From each conductor to the next, and with more than two from the last to the first.</summary>
    Delta,

    /// <summary>From each conductor to the next only.</summary>
    OpenDelta,
}

/// <summary>
/// Anything that draws or gives power. Its class is its <see cref="Kind"/>: <c>load</c>, <c>generator</c>, <c>pvsystem</c> or
/// <c>storage</c>.
/// </summary>
/// <param name="Name">Its name.</param>
/// <param name="At">Its phases and, for a wye, the conductor that they return to, as in <c>[2, 0]</c> or <c>[1, 2, 3, 4]</c>.</param>
/// <param name="Kw">Active power of all phases. Consumption is positive, for a generator too.</param>
/// <param name="Kvar">Reactive power of all phases.</param>
public sealed record LoadElement(string Name, Connection At, double Kw, double Kvar) : NetworkElement(Name)
{
    /// <summary>What it is.</summary>
    public LoadKind Kind { get; init; }

    /// <summary>How its phases lie.</summary>
    public LoadWiring Wiring { get; init; }

    /// <summary>How its power follows its voltage in a plain power flow; null for constant power.</summary>
    public VoltageDependence? Dependence { get; init; }

    /// <summary>
    /// What each phase draws beyond its even share in a plain power flow, as kW + j kvar that add up to 0; empty for nothing.
    /// </summary>
    public ImmutableArray<Complex> ImbalanceKva { get; init; } = [];

    /// <summary>The number of its phases.</summary>
    public int Phases => Wiring == LoadWiring.Delta && At.Conductors.Length > 2 ? At.Conductors.Length : At.Conductors.Length - 1;

    /// <inheritdoc/>
    public override ImmutableArray<Connection> Connections => [At];

    internal override string Class => Kind switch
    {
        LoadKind.Generator => "generator",
        LoadKind.PvSystem => "pvsystem",
        LoadKind.Storage => "storage",
        _ => "load",
    };

    internal override NetworkElement WithConnections(ImmutableArray<Connection> connections) => this with { At = connections[0] };
}
