using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Corrections;

/// <summary>
/// Finds, in order, the items whose slope reaches that of a next piece as the duals move. An item that rests between two pieces may have
/// any slope between theirs, which differ by its width.
/// </summary>
internal sealed class RatioTest
{
    private const double LeastRate = 1e-8;

    // Half the range of each item's slope, endless for one that is left out, and the slope's distance from the middle of that range.
    private double[] halves = [];
    private double[] offsets = [];
    private Candidate[] candidates = [];
    private int size;
    private int count;
    private double limit;

    public void Reset(int items)
    {
        size = Kernels.Padded(items);
        Buffers.Fit(ref halves, size).Fill(double.PositiveInfinity);
        Buffers.Fit(ref offsets, size).Clear();
        Buffers.Fit(ref candidates, size);
    }

    public void Add(int item, double width, double offset) => (halves[item], offsets[item]) = (0.5 * width, offset);

    public double OffsetOf(int item) => offsets[item];

    public bool IsLeftOut(int item) => double.IsPositiveInfinity(halves[item]);

    public void LeaveOut(int item) => halves[item] = double.PositiveInfinity;

    public void TakeIn(int item, double width) => halves[item] = 0.5 * width;

    /// <summary>Moves the middle of an item's range.</summary>
    public void Recentre(int item, double by) => offsets[item] -= by;

    public void Move(double distance, double[] rates) => Kernels.AddScaled(distance, rates.AsSpan(0, size), offsets);

    /// <summary>Starts a search up to a distance, along which each slope changes at a sign times its rate.</summary>
    /// <param name="rates">Padded.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search(double[] rates, int sign, double reach)
    {
        (count, limit) = (0, reach);
        ReadOnlySpan<Vector<double>> wideRates = Wide(rates), wideHalves = Wide(halves), wideOffsets = Wide(offsets);
        for (var block = 0; block < wideRates.Length; block++)
        {
            if (!Vector.GreaterThanAny(Vector.Abs(wideOffsets[block] + (sign * reach * wideRates[block])), wideHalves[block]))
            {
                continue;
            }

            for (var item = block * Vector<double>.Count; item < (block + 1) * Vector<double>.Count; item++)
            {
                var rate = sign * rates[item];
                if (Math.Abs(offsets[item] + (reach * rate)) > halves[item] && Math.Abs(rate) > LeastRate)
                {
                    var distance = (Math.CopySign(halves[item], rate) - offsets[item]) / rate;
                    candidates[count++] = new(item, distance < 0 ? 0 : distance, 2 * halves[item] / Math.Abs(rate));
                }
            }
        }
    }

    /// <summary>The nearest item to reach a next piece. It comes again for the piece after that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryNext(out int item, out double distance)
    {
        var nearest = -1;
        distance = limit;
        for (var index = 0; index < count; index++)
        {
            if (candidates[index].Distance < distance)
            {
                (nearest, distance) = (index, candidates[index].Distance);
            }
        }

        item = nearest < 0 ? -1 : candidates[nearest].Item;
        if (nearest >= 0)
        {
            candidates[nearest].Distance += candidates[nearest].Spacing;
        }

        return nearest >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Vector<double>> Wide(double[] values) => MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan(0, size));

    private record struct Candidate(int Item, double Distance, double Spacing);
}
