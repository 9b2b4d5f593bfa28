using MathNet.Numerics.LinearAlgebra;
using Mslp.Networks;

namespace Mslp.Grid.Elements;

/// <summary>A bank of equal single-phase units. Each winding is a terminal with one conductor for each phase and a neutral.</summary>
internal static class TransformerAdmittance
{
    private const double SolidEarthSiemens = 1e6;

    public static Matrix<Complex> Admittance(this Transformer bank)
    {
        if (bank.Sequences is { } sequences)
        {
            return SequenceAdmittance.Of(bank, sequences);
        }

        var (windings, size) = (bank.Windings, bank.Windings.Length * (bank.Phases + 1));
        var siemens = Matrix<Complex>.Build.Dense(size, size);
        var unit = CoilAdmittance(bank);
        for (var phase = 0; phase < bank.Phases; phase++)
        {
            var coils = Matrix<Complex>.Build.Dense(windings.Length, size);
            for (var w = 0; w < windings.Length; w++)
            {
                var (start, end) = bank.Coil(w, phase);
                coils[w, start] = 1;
                coils[w, end] = -1;
                siemens[start, start] += Leak(bank, w);
                siemens[end, end] += Leak(bank, w);
            }

            siemens += coils.TransposeThisAndMultiply(unit * coils);
        }

        foreach (var w in Enumerable.Range(0, windings.Length).Where(w => !windings[w].IsDelta))
        {
            var star = bank.Coil(w, 0).End;
            siemens[star, star] += windings[w].NeutralOhms is not { } ohms ? Leak(bank, w) : ohms == 0 ? SolidEarthSiemens : 1 / ohms;
        }

        return siemens;
    }

    /// <summary>The conductors between which one phase's coil of a winding lies, numbered through all terminals.</summary>
    public static (int Start, int End) Coil(this Transformer bank, int winding, int phase)
    {
        var (windings, first) = (bank.Windings, winding * (bank.Phases + 1));
        if (bank.Phases == 1 || !windings[winding].IsDelta)
        {
            return (first + phase, first + bank.Phases);
        }

        // A delta's coils run to the next phase or to the one before, whichever shifts the low side the way asked for.
        var high = windings[0].Kv >= windings[1].Kv ? windings[0] : windings[1];
        var step = windings[0].IsDelta == windings[1].IsDelta || high.IsDelta == bank.Leads ? 1 : -1;
        var ring = Math.Max(bank.Phases, 3);
        return (first + phase, first + ((phase + step + ring) % ring));
    }

    /// <summary>A winding's rated voltage from phase to neutral.</summary>
    public static double RatedVolts(this Transformer bank, int winding)
    {
        var isBetweenPhases = bank.Phases > 1 || bank.Windings[winding].At.Conductors.All(conductor => conductor is >= 1 and <= 3);
        return bank.Windings[winding].Kv * 1000 / (isBetweenPhases ? Math.Sqrt(3) : 1);
    }

    public static double RatedAmps(this Transformer bank, int winding)
    {
        var kva = bank.Windings[winding].Kva * (bank.NormalKva / bank.Windings[0].Kva ?? 1);
        return bank.Phases == 1 ? kva / bank.Windings[winding].Kv : kva * 1000 / (bank.Phases * bank.RatedVolts(winding));
    }

    /// <summary>One unit's admittance between its coils' voltages and currents.</summary>
    private static Matrix<Complex> CoilAdmittance(Transformer bank)
    {
        var n = bank.Windings.Length;
        Complex ShortCircuit(int i, int j) => i == j ? 0 : new Complex(
            bank.Windings[i].Resistance + bank.Windings[j].Resistance, bank.Reactances[(i * ((2 * n) - i - 1) / 2) + j - i - 1]);

        // Impedances with the first winding as the reference: z(i, j) = (zsc(1, i) + zsc(1, j) − zsc(i, j)) / 2.
        var referred = Matrix<Complex>.Build.Dense(n - 1, n - 1, (i, j) =>
            (ShortCircuit(0, i + 1) + ShortCircuit(0, j + 1) - ShortCircuit(Math.Min(i, j) + 1, Math.Max(i, j) + 1)) / 2);
        var difference = Matrix<Complex>.Build.Dense(n - 1, n, (i, w) => w == 0 ? -1 : w == i + 1 ? 1 : 0);
        var perUnit = difference.TransposeThisAndMultiply(referred.Inverse() * difference);
        perUnit[1, 1] += bank.Magnetising;

        double Turns(int w) => CoilVolts(bank, w) * bank.Windings[w].Tap;
        return perUnit.MapIndexed((i, j, y) => y * UnitVoltAmps(bank) / (Turns(i) * Turns(j)), Zeros.Include);
    }

    private static double UnitVoltAmps(Transformer bank) => bank.Windings[0].Kva * 1000 / bank.Phases;

    private static double CoilVolts(Transformer bank, int winding) =>
        bank.Windings[winding].Kv * 1000 / (!bank.Windings[winding].IsDelta && bank.Phases is 2 or 3 ? Math.Sqrt(3) : 1);

    private static Complex Leak(Transformer bank, int winding) =>
        new(0, -bank.AntiFloat * UnitVoltAmps(bank) / Math.Pow(CoilVolts(bank, winding), 2) / 2);
}
