using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Audit.Model;

/// <summary>
/// The product of matrices that outgrow the caches, which <see cref="Products"/> is not made for. Strips of the right factor are
/// copied together, and four rows meet three vectors of a strip at a time.
/// </summary>
internal static class BlockedProduct
{
    private const int Depth = 192;
    private const int Height = 96;

    /// <summary><c>into += left * right</c>.</summary>
    /// <param name="upperOnly">Whether only the entries from the diagonal to the right are wanted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Matrix left, Matrix right, Matrix into, bool upperOnly)
    {
        var strip = 3 * Vector<double>.Count;
        var strips = (right.Columns + strip - 1) / strip;
        var (packed, sums) = (new double[strips * strip * Math.Min(Depth, left.Columns)], new double[4 * strip]);
        for (var first = 0; first < left.Columns; first += Depth)
        {
            var depth = Math.Min(Depth, left.Columns - first);
            Pack(right, first, depth, strip, packed);
            for (var top = 0; top < left.Rows; top += Height)
            {
                for (var column = 0; column < right.Columns; column += strip)
                {
                    var end = Math.Min(Math.Min(top + Height, left.Rows), upperOnly ? column + strip : int.MaxValue);
                    for (var row = top; row < end; row += 4)
                    {
                        Multiply(left, row, first, packed.AsSpan(column * depth, strip * depth), sums);
                        for (var own = 0; own < Math.Min(4, left.Rows - row); own++)
                        {
                            var target = into[row + own].Slice(column, Math.Min(strip, right.Columns - column));
                            for (var entry = 0; entry < target.Length; entry++)
                            {
                                target[entry] += sums[(own * strip) + entry];
                            }
                        }
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(Matrix right, int first, int depth, int strip, double[] packed)
    {
        for (var row = 0; row < depth; row++)
        {
            var values = right[first + row];
            for (var column = 0; column < values.Length; column += strip)
            {
                values.Slice(column, Math.Min(strip, values.Length - column)).CopyTo(packed.AsSpan((column * depth) + (row * strip)));
            }
        }
    }

    /// <summary>Rows beyond the last repeat it, and their sums are not used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(Matrix left, int row, int first, ReadOnlySpan<double> strip, double[] sums)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(strip);
        var (depth, last) = (vectors.Length / 3, left.Rows - 1);
        ref double a = ref left[row, first], b = ref left[Math.Min(row + 1, last), first];
        ref double c = ref left[Math.Min(row + 2, last), first], d = ref left[Math.Min(row + 3, last), first];
        ref var next = ref MemoryMarshal.GetReference(vectors);
        Vector<double> a0 = default, a1 = default, a2 = default, b0 = default, b1 = default, b2 = default;
        Vector<double> c0 = default, c1 = default, c2 = default, d0 = default, d1 = default, d2 = default;
        for (nint index = 0; index < depth; index++, next = ref Unsafe.Add(ref next, 3))
        {
            Vector<double> x = next, y = Unsafe.Add(ref next, 1), z = Unsafe.Add(ref next, 2);
            AddScaled(Unsafe.Add(ref a, index), x, y, z, ref a0, ref a1, ref a2);
            AddScaled(Unsafe.Add(ref b, index), x, y, z, ref b0, ref b1, ref b2);
            AddScaled(Unsafe.Add(ref c, index), x, y, z, ref c0, ref c1, ref c2);
            AddScaled(Unsafe.Add(ref d, index), x, y, z, ref d0, ref d1, ref d2);
        }

        var into = MemoryMarshal.Cast<double, Vector<double>>(sums.AsSpan());
        (into[0], into[1], into[2], into[3], into[4], into[5]) = (a0, a1, a2, b0, b1, b2);
        (into[6], into[7], into[8], into[9], into[10], into[11]) = (c0, c1, c2, d0, d1, d2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(
        double factor,
        Vector<double> x,
        Vector<double> y,
        Vector<double> z,
        ref Vector<double> first,
        ref Vector<double> second,
        ref Vector<double> third)
    {
        var factors = new Vector<double>(factor);
        first = Vector.MultiplyAddEstimate(factors, x, first);
        second = Vector.MultiplyAddEstimate(factors, y, second);
        third = Vector.MultiplyAddEstimate(factors, z, third);
    }
}
