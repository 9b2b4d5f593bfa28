using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Corrections;

/// <summary>
/// A start for the solver: the vertex that long steps of the dual simplex method reach from the smooth optimum. One step crosses many
/// pieces of many items, where a general solver needs a column for each piece. Nothing but the step's own data goes into it.
/// </summary>
internal sealed class CrashBasis(CauseSpace space, WeightedLpSettings settings)
{
    private const int Vacant = -1;
    private const int MostPivotsPerRow = 12;
    private const double Tolerance = 1e-8;

    private readonly SmoothOptimum guess = new(space, settings.LinearBeyond);
    private readonly BasisInverse inverse = new(space);
    private readonly RatioTest edges = new();
    private readonly int[] basics = new int[space.Channels];
    private readonly double[] remainder = new double[Kernels.Padded(space.Channels)];
    private readonly double[] errorColumn = new double[Kernels.Padded(space.Channels)];
    private PieceCost[] costs = [];
    private int costedCauses = -1;
    private int[] pieces = [];
    private double[] rates = [];

    public int Items => guess.Items;

    /// <summary>Each channel's dual value, per unit of the channel.</summary>
    public double[] Duals { get; } = new double[space.Channels];

    public PieceCost CostOf(int item) => costs[item];

    /// <summary>What the duals ask of an item's slope.</summary>
    public double SlopeOf(int item) => (pieces[item] * costs[item].Width) + edges.OffsetOf(item);

    public bool IsBasic(int item) => edges.IsLeftOut(item);

    /// <summary>The piece that a basic item is on. Any other item is at the lower edge of this piece.</summary>
    public int PieceOf(int item) => pieces[item];

    /// <summary>Returns whether the vertex is the optimum.</summary>
    /// <param name="isNew">False where only the residuals have changed since the last call, whose basis is then the start.</param>
    public bool Solve(bool isNew)
    {
        if (isNew)
        {
            StartAtGuess();
        }

        // What the readings ask of the basic items, beyond the lower edges of their pieces.
        for (var item = 0; item < Items; item++)
        {
            rates[item] = -pieces[item] * costs[item].Width;
        }

        Kernels.Combine(rates.AsSpan(0, space.Effects.Count), space.Effects.Matrix.Values, space.Effects.Width, remainder);
        for (var channel = 0; channel < space.Channels; channel++)
        {
            remainder[channel] += space.Residuals[channel] + (rates[space.Effects.Count + channel] * space.SpreadOf(channel));
        }

        var (row, excess) = Leaving();
        for (var pivot = 0; row >= 0 && pivot < MostPivotsPerRow * inverse.Rows && TryPivot(row, excess); pivot++)
        {
            (row, excess) = Leaving();
        }

        return row < 0;
    }

    /// <summary>Writes the causes at the vertex.</summary>
    public void WriteCauses()
    {
        var causes = space.Causes;
        for (var cause = 0; cause < causes.Length; cause++)
        {
            causes[cause] = pieces[cause] * costs[cause].Width;
        }

        for (var row = 0; row < inverse.Rows; row++)
        {
            if ((uint)basics[row] < (uint)causes.Length)
            {
                causes[basics[row]] += Kernels.Dot(inverse[row], remainder);
            }
        }
    }

    private void StartAtGuess()
    {
        guess.Solve();
        if (costedCauses != space.Effects.Count)
        {
            (costs, costedCauses) = (PieceCost.OfItems(settings, space), space.Effects.Count);
        }

        Buffers.Fit(ref pieces, Items);
        Buffers.Fit(ref rates, Kernels.Padded(Items)).Clear();
        edges.Reset(Items);

        // No slope may be steeper than its cost ever gets.
        var scale = 1.0;
        for (var item = 0; item < Items; item++)
        {
            var steepest = costs[item].SlopeOf(costs[item].Count - 1);
            scale = scale * Math.Abs(guess.Slopes[item]) > steepest ? steepest / Math.Abs(guess.Slopes[item]) : scale;
        }

        for (var item = 0; item < Items; item++)
        {
            var (slope, cost) = (scale * guess.Slopes[item], costs[item]);
            pieces[item] = Math.Clamp(cost.FirstFrom(slope), 1 - cost.Count, cost.Count - 1);
            edges.Add(item, cost.Width, slope - (pieces[item] * cost.Width));
        }

        Array.Clear(Duals);
        Kernels.AddScaled(scale, guess.Duals, Duals);
        Array.Fill(basics, Vacant);
        inverse.Reset();
    }

    /// <summary>The row whose item is furthest off its piece for the length of its edge, and by how much; -1 at the optimum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Row, double Excess) Leaving()
    {
        var (leaving, leavingExcess, most) = (-1, 0.0, -1.0);
        for (var row = 0; row < inverse.Rows; row++)
        {
            var (item, value) = (basics[row], Kernels.Dot(inverse[row], remainder));
            var excess = item == Vacant ? value
                : value < -Tolerance && pieces[item] > -costs[item].Count ? value
                : value > costs[item].Width + Tolerance && pieces[item] < costs[item].Count - 1 ? value - costs[item].Width : 0;
            if ((item == Vacant || excess != 0) && excess * excess / inverse.SquaredLength(row) is var gain && gain > most)
            {
                (leaving, leavingExcess, most) = (row, excess, gain);
            }
        }

        return (leaving, leavingExcess);
    }

    /// <summary>Moves the duals along a row until other items have taken up the excess. The last of them enters the basis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryPivot(int row, double excess)
    {
        var (sign, leaving, left) = (excess < 0 ? -1 : 1, basics[row], Math.Abs(excess));
        space.SlopesAt(inverse[row], rates);
        if (leaving != Vacant)
        {
            Shift(leaving, excess > 0 ? 1 : 0);
            edges.TakeIn(leaving, costs[leaving].Width);
            basics[row] = Vacant;
        }

        // The smooth cost says about how far that is, so only the items with an edge that near are looked at.
        for (var reach = ((2 * left) + (0.01 * costs[0].Width)) / inverse.SquaredLength(row); reach < 1e12; reach *= 4)
        {
            edges.Search(rates, sign, reach);
            while (edges.TryNext(out var item, out var distance))
            {
                var (cost, isRising) = (costs[item], sign * rates[item] > 0);
                left -= Math.Abs(rates[item]) * cost.Width;
                if (left <= 0 || pieces[item] == (isRising ? cost.Count - 1 : 1 - cost.Count))
                {
                    Kernels.AddScaled(sign * distance, inverse[row][..Duals.Length], Duals);
                    edges.Move(sign * distance, rates);
                    Shift(item, isRising ? 0 : -1);
                    inverse.Replace(row, ColumnOf(item));
                    edges.LeaveOut(basics[row] = item);
                    return true;
                }

                Shift(item, isRising ? 1 : -1);
            }
        }

        return false;
    }

    private void Shift(int item, int by)
    {
        if (by != 0)
        {
            pieces[item] += by;
            edges.Recentre(item, by * costs[item].Width);
            Kernels.AddScaled(-by * costs[item].Width, ColumnOf(item), remainder);
        }
    }

    private ReadOnlySpan<double> ColumnOf(int item)
    {
        if (item < space.Effects.Count)
        {
            return space.Effects.Of(item);
        }

        Array.Clear(errorColumn);
        errorColumn[item - space.Effects.Count] = space.SpreadOf(item - space.Effects.Count);
        return errorColumn;
    }
}
