using MathNet.Numerics.LinearAlgebra;

namespace Mslp.Grid.Elements;

/// <summary>A bank of equal single-phase units. Each winding is a terminal with one conductor for each phase and a neutral.</summary>
/// <param name="Phases">The number of units.</param>
/// <param name="Windings">Two or more.</param>
/// <param name="Reactances">Short-circuit reactances 1-2, 1-3, … 2-3, …, per unit of the first winding's kVA.</param>
internal sealed record Transformer(int Phases, IReadOnlyList<Winding> Windings, IReadOnlyList<double> Reactances)
{
    private const double SolidEarthSiemens = 1e6;

    /// <summary>No-load loss − j magnetising current, per unit, across the second winding.</summary>
    public Complex Magnetising { get; init; }

    /// <summary>A reactance to earth, as a share of the rated admittance, which gives a winding with no earth a voltage to it.</summary>
    public double AntiFloat { get; init; } = 1e-6;

    /// <summary>Whether the low side of a delta-wye pair leads the high side by 30° (Dyn11) instead of lagging (Dyn1).</summary>
    public bool Leads { get; init; }

    private double UnitVoltAmps => Windings[0].Kva * 1000 / Phases;

    /// <param name="isStarPoint">Whether a winding's last conductor is a neutral, which carries no supply to other phases.</param>
    public Primitive ToPrimitive(Func<int, bool> isStarPoint)
    {
        var size = Windings.Count * (Phases + 1);
        var siemens = Matrix<Complex>.Build.Dense(size, size);
        var unit = CoilAdmittance();
        var paths = new List<int[]>();
        for (var phase = 0; phase < Phases; phase++)
        {
            var coils = Matrix<Complex>.Build.Dense(Windings.Count, size);
            var path = new List<int>();
            for (var w = 0; w < Windings.Count; w++)
            {
                var (start, end) = Coil(w, phase);
                coils[w, start] = 1;
                coils[w, end] = -1;
                siemens[start, start] += Leak(w);
                siemens[end, end] += Leak(w);
                path.AddRange(Windings[w].IsDelta || !isStarPoint(w) ? [start, end] : [start]);
            }

            siemens += coils.TransposeThisAndMultiply(unit * coils);
            paths.Add([.. path]);
        }

        foreach (var w in Enumerable.Range(0, Windings.Count).Where(w => !Windings[w].IsDelta))
        {
            var (star, ohms) = (Coil(w, 0).End, Windings[w].NeutralOhms);
            siemens[star, star] += ohms.Real < 0 ? Leak(w) : ohms == 0 ? SolidEarthSiemens : 1 / ohms;
        }

        return new Primitive(siemens, paths) { Anchored = [.. Enumerable.Range(0, size)] };
    }

    /// <summary>One unit's admittance between its coils' voltages and currents.</summary>
    private Matrix<Complex> CoilAdmittance()
    {
        var n = Windings.Count;

        // Impedances with the first winding as the reference: z(i, j) = (zsc(1, i) + zsc(1, j) − zsc(i, j)) / 2.
        var referred = Matrix<Complex>.Build.Dense(n - 1, n - 1, (i, j) =>
            (ShortCircuit(0, i + 1) + ShortCircuit(0, j + 1) - ShortCircuit(Math.Min(i, j) + 1, Math.Max(i, j) + 1)) / 2);
        var difference = Matrix<Complex>.Build.Dense(n - 1, n, (i, w) => w == 0 ? -1 : w == i + 1 ? 1 : 0);
        var perUnit = difference.TransposeThisAndMultiply(referred.Inverse() * difference);
        perUnit[1, 1] += Magnetising;
        double Turns(int w) => Windings[w].CoilVolts(Phases) * Windings[w].Tap;
        return perUnit.MapIndexed((i, j, y) => y * UnitVoltAmps / (Turns(i) * Turns(j)), Zeros.Include);
    }

    private Complex ShortCircuit(int i, int j) => i == j
        ? 0
        : new Complex(Windings[i].Resistance + Windings[j].Resistance, Reactances[(i * ((2 * Windings.Count) - i - 1) / 2) + j - i - 1]);

    private Complex Leak(int winding) => new(0, -AntiFloat * UnitVoltAmps / Math.Pow(Windings[winding].CoilVolts(Phases), 2) / 2);

    private (int Start, int End) Coil(int winding, int phase)
    {
        var first = winding * (Phases + 1);
        if (Phases == 1 || !Windings[winding].IsDelta)
        {
            return (first + phase, first + Phases);
        }

        // A delta's coils run to the next phase or to the one before, whichever shifts the low side the way asked for.
        var high = Windings[0].Kv >= Windings[1].Kv ? Windings[0] : Windings[1];
        var step = Windings[0].IsDelta == Windings[1].IsDelta || high.IsDelta == Leads ? 1 : -1;
        var ring = Math.Max(Phases, 3);
        return (first + phase, first + ((phase + step + ring) % ring));
    }
}
