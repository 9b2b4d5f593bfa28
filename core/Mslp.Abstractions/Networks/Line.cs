namespace Mslp.Networks;

/// <summary>A cable, an overhead line or a switch, as one π section. Its class is <c>line</c>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="From">One end, with a conductor for each of its type's.</param>
/// <param name="To">The other end.</param>
/// <param name="Type">Its impedance and its shunt admittance per kilometre.</param>
/// <param name="LengthMetres">Its length.</param>
public sealed record Line(string Name, Connection From, Connection To, CableType Type, double LengthMetres) : NetworkElement(Name)
{
    /// <summary>
    /// The least impedance of a link. It drops 0.1 mV at 1 kA, and its admittance still leaves a cable's eight digits in a sum.
    /// </summary>
    internal const double LeastOhms = 1e-7;

    private const double ClosedSwitchOhms = 10 * LeastOhms;

    /// <summary>Whether it is made to be opened and closed.</summary>
    public bool IsSwitch { get; init; }

    /// <summary>
    /// False where the records give only an impedance. <see cref="LengthMetres"/> is then no more than a factor on the type.
    /// </summary>
    public bool HasLength { get; init; } = true;

    /// <summary>The current that each conductor may carry; null for that of its type.</summary>
    public double? RatedAmps { get; init; }

    /// <inheritdoc/>
    public override ImmutableArray<Connection> Connections => [From, To];

    internal override string Class => "line";

    /// <summary>A switch of next to no impedance. If it is open, it is so at <paramref name="near"/>.</summary>
    public static Line Switch(string name, Connection near, Connection far, bool isOpen) => new(
        name,
        isOpen ? near with { Open = [.. Enumerable.Range(0, near.Conductors.Length)] } : near,
        far,
        new CableType("", SequenceMatrix.Of(near.Conductors.Length, ClosedSwitchOhms, ClosedSwitchOhms)),
        LengthMetres: 1000)
    { IsSwitch = true, HasLength = false };

    internal override NetworkElement WithConnections(ImmutableArray<Connection> connections) =>
        this with { From = connections[0], To = connections[1] };
}

/// <summary>A type of cable or overhead line.</summary>
/// <param name="Name">Its name; empty for the values of one line alone.</param>
/// <param name="OhmsPerKm">The symmetric series impedance, conductors by conductors, row by row. See <see cref="SequenceMatrix"/>.</param>
public sealed record CableType(string Name, ImmutableArray<Complex> OhmsPerKm)
{
    /// <summary>Its name in lower case.</summary>
    public string Name { get; init => field = value.ToLowerInvariant(); } = Name.ToLowerInvariant();

    /// <summary>The shunt admittance, in the shape of <see cref="OhmsPerKm"/>; empty for none.</summary>
    public ImmutableArray<Complex> SiemensPerKm { get; init; } = [];

    /// <summary>The current that each conductor may carry; 0 when unknown.</summary>
    public double RatedAmps { get; init; }

    /// <summary>The number of its conductors, a neutral included.</summary>
    public int Conductors => SequenceMatrix.Order(OhmsPerKm);
}
