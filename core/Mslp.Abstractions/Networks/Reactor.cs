namespace Mslp.Networks;

/// <summary>An impedance in series, to earth or in delta, such as an earthing rod. Its class is <c>reactor</c>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="From">One end.</param>
/// <param name="To">
/// The other, which for a shunt is the same bus with every conductor 0. Null for a delta across <paramref name="From"/>.
/// </param>
/// <param name="Ohms">
/// Phases by phases, row by row: symmetric, or as <see cref="SequenceMatrix"/> makes it. A delta's is diagonal and even.
/// </param>
public sealed record Reactor(string Name, Connection From, Connection? To, ImmutableArray<Complex> Ohms) : NetworkElement(Name)
{
    /// <summary>The current that each conductor may carry; 0 when unknown.</summary>
    public double RatedAmps { get; init; }

    /// <summary>The number of its phases.</summary>
    public int Phases => SequenceMatrix.Order(Ohms);

    /// <inheritdoc/>
    public override ImmutableArray<Connection> Connections => To is null ? [From] : [From, To];

    internal override string Class => "reactor";

    /// <summary>
    /// An admittance from phases to earth, in siemens, that may differ in the zero sequence. One of the two may be 0, and is then
    /// taken as 10⁻⁸ of the other.
    /// </summary>
    public static Reactor Shunt(string name, Connection at, Complex positiveSiemens, Complex zeroSiemens)
    {
        static Complex Ohms(Complex own, Complex other) => 1 / (own.Magnitude < 1e-8 * other.Magnitude ? 1e-8 * other : own);
        var phases = at.Conductors.Length;
        var ohms = SequenceMatrix.Of(phases, Ohms(positiveSiemens, zeroSiemens), Ohms(zeroSiemens, positiveSiemens));
        return new Reactor(name, at, new Connection(at.Bus, [.. new int[phases]]), ohms);
    }

    internal override NetworkElement WithConnections(ImmutableArray<Connection> connections) =>
        this with { From = connections[0], To = connections.ElementAtOrDefault(1) };
}
