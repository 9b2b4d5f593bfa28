namespace Mslp.Networks;

/// <summary>An impedance in series, to earth or in delta, such as an earthing rod. Its class is <c>reactor</c>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="From">One end.</param>
/// <param name="To">The other, which for a shunt is the same bus with every conductor 0. Null for a delta across <paramref name="From"/>.</param>
/// <param name="Ohms">Phases by phases, row by row: symmetric, or as <see cref="SequenceMatrix"/> makes it. A delta's is diagonal and even.</param>
public sealed record Reactor(string Name, Connection From, Connection? To, ImmutableArray<Complex> Ohms) : NetworkElement(Name)
{
    /// <summary>The current that each conductor may carry; 0 when unknown.</summary>
    public double RatedAmps { get; init; }

    /// <summary>The number of its phases.</summary>
    public int Phases => SequenceMatrix.Order(Ohms);

    /// <inheritdoc/>
    public override ImmutableArray<Connection> Connections => To is null ? [From] : [From, To];

    internal override string Class => "reactor";

    internal override NetworkElement WithConnections(ImmutableArray<Connection> connections) =>
        this with { From = connections[0], To = connections.ElementAtOrDefault(1) };
}
