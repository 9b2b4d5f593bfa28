namespace Mslp.Networks;

/// <summary>
/// A three-phase transformer in symmetrical components, which allow any vector group, phase shift and zero-sequence impedance.
/// See <see cref="Transformer.ThreePhase"/>. Values are per unit of the first winding's kVA and of each winding's tapped voltage.
/// </summary>
/// <param name="LagDegrees">
/// How far each winding's positive sequence lags at no load: 30 times its clock number, plus any phase shifter's angle.
/// The negative sequence leads as much, and the zero sequence is reversed at the clock numbers 2, 6 and 10.
/// </param>
/// <param name="Zero">The zero-sequence equivalent circuit, with three times any earthing impedance in it.</param>
public sealed record SequenceModel(ImmutableArray<double> LagDegrees, StarCircuit Zero)
{
    /// <summary>The no-load admittance at each winding in the positive and the negative sequence; empty for none.</summary>
    public ImmutableArray<Complex> Shunts { get; init; } = [];

    /// <summary>The admittance between two windings in the zero, the positive and the negative sequence.</summary>
    internal Complex[] Admittance(Transformer transformer, int row, int column)
    {
        int Polarity(int winding) => Math.Abs(Math.Round((LagDegrees[winding] - LagDegrees[0]) / 30) % 4) == 2 ? -1 : 1;
        var turn = Complex.FromPolarCoordinates(1, double.DegreesToRadians(LagDegrees[column] - LagDegrees[row]));
        var positive = (transformer.Leakage with { Shunts = Shunts }).Admittance(row, column)
            + (row == 1 && column == 1 ? transformer.Magnetising : 0);
        return [Zero.Admittance(row, column) * Polarity(row) * Polarity(column), positive * turn, positive * Complex.Conjugate(turn)];
    }
}

/// <summary>A transformer's equivalent circuit in one sequence: a leg from each winding to a common point, and paths to earth.</summary>
/// <param name="Legs">Each leg's impedance; null where no current passes, as in the zero sequence of a delta or a zigzag.</param>
public sealed record StarCircuit(ImmutableArray<Complex?> Legs)
{
    private const double LeastPerUnit = 1e-12;

    /// <summary>The admittance from the common point to earth: the core's, and in the zero sequence a delta's leg.</summary>
    public Complex Core { get; init; }

    /// <summary>The admittance from each winding's terminals to earth, such as an earthed zigzag's; empty for none.</summary>
    public ImmutableArray<Complex> Shunts { get; init; } = [];

    /// <summary>One entry of the admittance matrix, with the common point eliminated.</summary>
    internal Complex Admittance(int row, int column)
    {
        var shunt = row == column && !Shunts.IsEmpty ? Shunts[row] : 0;
        var others = Core + LegsBut(row);
        return Legs[row] is null || Legs[column] is null ? shunt
            : shunt + (Leg(row) * (row == column ? others : -Leg(column)) / (others + Leg(row)));
    }

    /// <summary>The same circuit without a path from the common point to earth. Every leg must conduct.</summary>
    internal StarCircuit WithoutCore()
    {
        var all = LegsBut(-1);
        return new([.. Legs.Select(leg => leg * (1 + (Core / all)))])
        {
            Shunts = [.. Legs.Select((_, leg) => (Shunts.IsEmpty ? 0 : Shunts[leg]) + (Leg(leg) * Core / (all + Core)))],
        };
    }

    private Complex Leg(int index) => Legs[index] is not { } leg ? 0 : 1 / (leg.Magnitude < LeastPerUnit ? LeastPerUnit : leg);

    private Complex LegsBut(int left) =>
        Enumerable.Range(0, Legs.Length).Where(leg => leg != left).Aggregate(Complex.Zero, (sum, leg) => sum + Leg(leg));
}
