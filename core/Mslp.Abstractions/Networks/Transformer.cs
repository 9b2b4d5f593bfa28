namespace Mslp.Networks;

/// <summary>
/// A transformer or a regulator, as a bank of equal single-phase units or by its sequences. Its class is <c>transformer</c>.
/// </summary>
/// <param name="Name">Its name.</param>
/// <param name="Windings">Two or more.</param>
/// <param name="Reactances">Short-circuit reactances 1-2, 1-3, … 2-3, …, per unit of the first winding's kVA.</param>
public sealed record Transformer(string Name, ImmutableArray<Winding> Windings, ImmutableArray<double> Reactances) : NetworkElement(Name)
{
    /// <summary>The number of units.</summary>
    public int Phases => Windings[0].At.Conductors.Length - 1;

    /// <summary>No-load loss − j magnetising current, per unit, across the second winding.</summary>
    public Complex Magnetising { get; init; }

    /// <summary>A reactance to earth, as a share of the rated admittance, which gives a winding with no earth a voltage to it.</summary>
    public double AntiFloat { get; init; } = 1e-6;

    /// <summary>Whether the low side of a delta-wye pair leads the high side by 30° (Dyn11) instead of lagging (Dyn1).</summary>
    public bool Leads { get; init; }

    /// <summary>What the first winding may carry, where that is not its rating. The others' limits follow in proportion.</summary>
    public double? NormalKva { get; init; }

    /// <summary>
    /// Null for a bank that is wired as its windings say. Otherwise this gives the vector group and the earthing, and
    /// <see cref="Leads"/>, <see cref="Winding.IsDelta"/> and <see cref="Winding.NeutralOhms"/> move no voltage.
    /// </summary>
    public SequenceModel? Sequences { get; init; }

    /// <inheritdoc/>
    public override ImmutableArray<Connection> Connections => [.. Windings.Select(winding => winding.At)];

    internal override string Class => "transformer";

    /// <summary>The short-circuit impedances of two or three windings as a star.</summary>
    internal StarCircuit Leakage => new([.. Windings.Select((winding, index) => new Complex(
        winding.Resistance, (Reactances.Sum() / 2) - (Windings.Length == 3 ? Reactances[2 - index] : 0)))]);

    /// <summary>A three-phase transformer from its equivalent circuits, per unit as in a <see cref="SequenceModel"/>.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="windings">
    /// Two or three, each at three phases and earth, as in <c>[1, 2, 3, 0]</c>. Their resistances are replaced.
    /// </param>
    /// <param name="lagDegrees">For each winding, 30 times its clock number plus any phase shifter's angle: 0 and 150 for Dyn5.</param>
    /// <param name="positive">The circuit of the positive and the negative sequence.</param>
    /// <param name="zero">The circuit of the zero sequence. A plain Dyn has no legs, and 1 / z as its second winding's shunt.</param>
    /// <exception cref="ArgumentException">There are not two or three windings, each with a leg in the positive sequence.</exception>
    public static Transformer ThreePhase(
        string name, ImmutableArray<Winding> windings, ImmutableArray<double> lagDegrees, StarCircuit positive, StarCircuit zero)
    {
        if (windings.Length is not (2 or 3) || positive.Legs.Length != windings.Length || positive.Legs.Contains(null))
        {
            throw new ArgumentException("There must be two or three windings, each with a leg in the positive sequence.", nameof(positive));
        }

        var circuit = positive.WithoutCore();
        double Reactance(int one, int other) => (circuit.Legs[one] + circuit.Legs[other])!.Value.Imaginary;
        return new Transformer(
            name,
            [.. windings.Zip(circuit.Legs, (winding, leg) => winding with { Resistance = leg!.Value.Real })],
            windings.Length == 2 ? [Reactance(0, 1)] : [Reactance(0, 1), Reactance(0, 2), Reactance(1, 2)])
        {
            Sequences = new SequenceModel(lagDegrees, zero) { Shunts = circuit.Shunts },
        };
    }

    internal override NetworkElement WithConnections(ImmutableArray<Connection> connections) =>
        this with { Windings = [.. Windings.Zip(connections, (winding, at) => winding with { At = at })] };
}

/// <summary>One winding of a transformer.</summary>
/// <param name="At">A conductor for each phase and one more: the star point, or the second end of one coil. A delta's is 0.</param>
/// <param name="Kv">Rated voltage: line to line for two or three phases, and across the coil for one.</param>
/// <param name="Kva">Rated power of all phases.</param>
public sealed record Winding(Connection At, double Kv, double Kva)
{
    /// <summary>Whether its coils lie between phases.</summary>
    public bool IsDelta { get; init; }

    /// <summary>Per unit of the first winding's kVA.</summary>
    public double Resistance { get; init; }

    /// <summary>From a wye's star point to earth; null where there is no such path.</summary>
    public Complex? NeutralOhms { get; init; }

    /// <summary>Turns over rated turns.</summary>
    public double Tap { get; init; } = 1;

    /// <summary>The lowest <see cref="Tap"/>.</summary>
    public double MinTap { get; init; } = 0.9;

    /// <summary>The highest <see cref="Tap"/>.</summary>
    public double MaxTap { get; init; } = 1.1;

    /// <summary>The number of equal steps from the lowest tap to the highest.</summary>
    public int TapSteps { get; init; } = 32;
}
