using System.Runtime.CompilerServices;

namespace Mslp.Grid.Solving;

/// <summary>The current of a load phase at constant power, and its derivative.</summary>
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
