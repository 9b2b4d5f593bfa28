namespace Mslp.Networks;

/// <summary>The grid above the network, as equal voltages behind an impedance. Its class is <c>vsource</c>.</summary>
/// <param name="Name">Its name, which for the main one is usually <c>source</c>.</param>
/// <param name="At">A conductor for each phase.</param>
/// <param name="Kv">Rated voltage between neighbouring phases; across the source if it has one phase.</param>
public sealed record VoltageSource(string Name, Connection At, double Kv) : NetworkElement(Name)
{
    // A source lies between a node and earth, so it can be stiffer than a link without rounding other admittances away.
    internal const double LeastOhms = 1e-9;

    /// <summary>The open-circuit voltage over the rated one.</summary>
    public double PerUnit { get; init; } = 1;

    /// <summary>The first phase's angle.</summary>
    public double Degrees { get; init; }

    /// <summary>1 for positive, −1 for negative and 0 for zero sequence.</summary>
    public int Sequence { get; init; } = 1;

    /// <summary>The positive-sequence impedance. With 0 the source holds its voltage.</summary>
    public Complex PositiveOhms { get; init; }

    /// <summary>The negative-sequence impedance; null for the positive one.</summary>
    public Complex? NegativeOhms { get; init; }

    /// <summary>The zero-sequence impedance; null for the positive one.</summary>
    public Complex? ZeroOhms { get; init; }

    /// <summary>Where each phase's current returns; null for earth.</summary>
    public Connection? Return { get; init; }

    /// <inheritdoc/>
    public override ImmutableArray<Connection> Connections => Return is null ? [At] : [At, Return];

    internal override string Class => "vsource";

    internal override NetworkElement WithConnections(ImmutableArray<Connection> connections) =>
        this with { At = connections[0], Return = connections.ElementAtOrDefault(1) };
}
