namespace Mslp.Networks;

/// <summary>A network as its records describe it, whatever their format. A <see cref="Feeder"/> is derived from it.</summary>
/// <param name="Name">The network's name.</param>
/// <param name="Hertz">The frequency at which all its reactances are given.</param>
/// <param name="Elements">Sources, lines, transformers, loads and the rest. A bus exists by being named in a connection.</param>
public sealed record NetworkDescription(string Name, double Hertz, ImmutableArray<NetworkElement> Elements)
{
    /// <summary>Nominal voltages, positions and other names, for the buses that have any.</summary>
    public ImmutableArray<BusDetails> Buses { get; init; } = [];

    /// <summary>Types of cable that the records know, besides those that lines have.</summary>
    public ImmutableArray<CableType> CableTypes { get; init; } = [];

    /// <summary>The voltage levels, from phase to neutral. A bus's nominal voltage is moved to the nearest.</summary>
    public ImmutableArray<double> BaseVolts { get; init; } = [];

    /// <summary>What moves the taps. A power flow holds them unless it is asked to follow these.</summary>
    public ImmutableArray<TapControl> TapControls { get; init; } = [];

    /// <summary>What switches the capacitors, likewise.</summary>
    public ImmutableArray<CapacitorControl> CapacitorControls { get; init; } = [];

    /// <summary>The network of which this one is a part, if any. Tables may name the loads of all of that.</summary>
    internal Feeder? CutFrom { get; init; }

    /// <summary>The element of a <see cref="NetworkElement.FullName"/>, or null.</summary>
    public NetworkElement? Find(string fullName) => IndexOf(fullName) is >= 0 and var index ? Elements[index] : null;

    /// <summary>
    /// The network after some changes. Elements keep their places, and those that no change touches are the same objects.
    /// </summary>
    /// <exception cref="BadInputException">A change names something that the network lacks, or does not fit it.</exception>
    public NetworkDescription With(params IEnumerable<NetworkChange> changes) =>
        changes.Aggregate(this, (network, change) => change.ApplyTo(network));

    internal int IndexOf(string fullName)
    {
        if (fullName.ToLowerInvariant().Split('.', 2) is [var kind, var name])
        {
            for (var index = 0; index < Elements.Length; index++)
            {
                if (Elements[index].Name == name && Elements[index].Class == kind)
                {
                    return index;
                }
            }
        }

        return -1;
    }
}

/// <summary>What the records say of a bus.</summary>
/// <param name="Name">Its name in the connections.</param>
public sealed record BusDetails(string Name)
{
    /// <summary>Its name in the connections, in lower case.</summary>
    public string Name { get; init => field = value.ToLowerInvariant(); } = Name.ToLowerInvariant();

    /// <summary>From phase to neutral; null to take it from the source or the winding that feeds the bus.</summary>
    public double? NominalVolts { get; init; }

    /// <summary>Where it is drawn.</summary>
    public (double X, double Y)? Position { get; init; }

    /// <summary>Other names that tables may use for it. They need not be unique.</summary>
    public ImmutableArray<string> Aliases { get; init; } = [];
}
