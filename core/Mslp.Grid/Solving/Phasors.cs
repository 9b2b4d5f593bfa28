using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mslp.Grid.Solving;

/// <summary>Eight complex numbers, one from each of eight independent problems on the same network.</summary>
internal struct Phasors(Vector512<double> real, Vector512<double> imaginary)
{
    public Vector512<double> Real = real;
    public Vector512<double> Imaginary = imaginary;

    public readonly Phasors Conjugate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Real, -Imaginary);
    }

    /// <summary>The squared magnitudes.</summary>
    public readonly Vector512<double> Norm
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.MultiplyAddEstimate(Real, Real, Imaginary * Imaginary);
    }

    public readonly Complex this[int lane] => new(Real[lane], Imaginary[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors operator +(Phasors a, Phasors b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors operator -(Phasors a, Phasors b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors operator *(Complex factor, Phasors a)
    {
        Vector512<double> real = Vector512.Create(factor.Real), imaginary = Vector512.Create(factor.Imaginary);
        return new(
            Vector512.MultiplyAddEstimate(real, a.Real, -imaginary * a.Imaginary),
            Vector512.MultiplyAddEstimate(real, a.Imaginary, imaginary * a.Real));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasors Select(Vector512<double> lanes, Phasors chosen, Phasors otherwise) => new(
        Vector512.ConditionalSelect(lanes, chosen.Real, otherwise.Real),
        Vector512.ConditionalSelect(lanes, chosen.Imaginary, otherwise.Imaginary));

    /// <summary><c>this + factor * a</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Phasors Plus(in Complex factor, in Phasors a)
    {
        Vector512<double> real = Vector512.Create(factor.Real), imaginary = Vector512.Create(factor.Imaginary);
        return new(
            Vector512.MultiplyAddEstimate(-imaginary, a.Imaginary, Vector512.MultiplyAddEstimate(real, a.Real, Real)),
            Vector512.MultiplyAddEstimate(imaginary, a.Real, Vector512.MultiplyAddEstimate(real, a.Imaginary, Imaginary)));
    }

    /// <summary>The real part of each number times a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector512<double> RealOfProduct(Complex factor) => (Real * factor.Real) - (Imaginary * factor.Imaginary);

    public void Add(int lane, Complex value)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)lane, (uint)Vector512<double>.Count);
        Unsafe.Add(ref Unsafe.As<Vector512<double>, double>(ref Real), lane) += value.Real;
        Unsafe.Add(ref Unsafe.As<Vector512<double>, double>(ref Imaginary), lane) += value.Imaginary;
    }
}
