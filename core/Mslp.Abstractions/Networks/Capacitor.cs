namespace Mslp.Networks;

/// <summary>A capacitor bank in series, to earth or in delta. Its class is <c>capacitor</c>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="From">One end.</param>
/// <param name="To">
/// The other, which for a shunt is the same bus with every conductor 0. Null for a delta across <paramref name="From"/>.
/// </param>
/// <param name="Phases">The number of its phases.</param>
/// <param name="Steps">The steps, which lie side by side.</param>
public sealed record Capacitor(string Name, Connection From, Connection? To, int Phases, ImmutableArray<CapacitorStep> Steps)
    : NetworkElement(Name)
{
    /// <summary>One step's capacitance where the phases are coupled, row by row. The steps then give only their states.</summary>
    public ImmutableArray<double> CoupledFarads { get; init; } = [];

    /// <summary>The current that each conductor may carry; 0 when unknown.</summary>
    public double RatedAmps { get; init; }

    /// <inheritdoc/>
    public override ImmutableArray<Connection> Connections => To is null ? [From] : [From, To];

    internal override string Class => "capacitor";

    internal override NetworkElement WithConnections(ImmutableArray<Connection> connections) =>
        this with { From = connections[0], To = connections.ElementAtOrDefault(1) };
}

/// <summary>One step of a capacitor bank.</summary>
/// <param name="Farads">The capacitance of each phase.</param>
public sealed record CapacitorStep(double Farads)
{
    /// <summary>The filter reactor in series with each phase.</summary>
    public Complex SeriesOhms { get; init; }

    /// <summary>Whether it is switched in.</summary>
    public bool IsOn { get; init; } = true;
}
