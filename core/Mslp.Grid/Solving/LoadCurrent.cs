using System.Runtime.CompilerServices;

namespace Mslp.Grid.Solving;

/// <summary>The current of a load phase at constant power, and its derivatives.</summary>
internal static class LoadCurrent
{
    /// <summary>Keeps a quotient finite across a port with no voltage.</summary>
    public const double TinyNorm = 1e-24;

    /// <summary><c>I = conj(S / V)</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Amps(double kw, double kvar, Complex volts) => new Complex(kw, -kvar) * AmpsPerKw(volts);

    /// <summary><c>dI = AmpsPerKw (dP - j dQ)</c> at a fixed voltage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex AmpsPerKw(Complex volts)
    {
        var scale = 1e3 / (volts.Norm + TinyNorm);
        return new Complex(volts.Real * scale, volts.Imaginary * scale);
    }

    /// <summary><c>dI = AmpsPerVolt conj(dV)</c> at a fixed power.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex AmpsPerVolt(double kw, double kvar, Complex volts)
    {
        var perKw = AmpsPerKw(volts);
        return new Complex(-1e-3 * kw, 1e-3 * kvar) * perKw * perKw;
    }

    /// <summary>Writes both derivatives of every load phase at a solved state.</summary>
    [MethodImpl(Algebra.Kernels.Hot)]
    public static void Linearise(Feeder feeder, SolvedState point, Span<Complex> ampsPerKw, Span<Complex> ampsPerVolt)
    {
        var state = point.State.Span;
        var volts = point.Volts.Span;
        for (var phase = 0; phase < ampsPerKw.Length; phase++)
        {
            var across = feeder.LoadPhases[phase].Port.Across(volts);
            ampsPerKw[phase] = AmpsPerKw(across);
            ampsPerVolt[phase] = AmpsPerVolt(state[phase], state[ampsPerKw.Length + phase], across);
        }
    }

    extension(Complex value)
    {
        /// <summary>The squared magnitude.</summary>
        public double Norm
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
        }
    }
}
