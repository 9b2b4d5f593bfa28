using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Corrections;

/// <summary>
/// The weighted linear program, cut down to a window of pieces for each item: those below it are full, and those above it empty.
/// It has a row for each reading, in units of the reading's spread.
/// </summary>
internal sealed class PieceProgram(CauseSpace space, CrashBasis start)
{
    private const double Tolerance = 1e-6;

    private readonly ProgramBuffer buffer = new();
    private readonly int[] rowChannels = new int[space.Channels];
    private readonly double[] rowScales = new double[space.Channels];
    private readonly double[] duals = new double[space.Channels];
    private readonly double[] targets = new double[space.Channels];
    private readonly double[] column = new double[space.Channels];
    private readonly List<(int Item, int Piece)> basis = [];
    private readonly List<(int Item, int Piece)> pieces = [];
    private Window[] windows = [];
    private bool[] isBasic = [];
    private double[] amounts = [];
    private double[] slopes = [];
    private int rows;

    /// <summary>Opens the window of each of the start's basic items on its piece, and closes the others.</summary>
    public void Open()
    {
        rows = 0;
        for (var channel = 0; channel < space.Channels; channel++)
        {
            if (double.IsFinite(space.Variances[channel]))
            {
                (rowChannels[rows], rowScales[rows]) = (channel, 1 / Math.Sqrt(space.Variances[channel]));
                rows++;
            }
        }

        Buffers.Fit(ref windows, start.Items);
        Buffers.Fit(ref amounts, start.Items);
        basis.Clear();
        for (var item = 0; item < start.Items; item++)
        {
            var piece = start.PieceOf(item);
            windows[item] = new Window(start.CostOf(item), piece, start.IsBasic(item) ? piece + 1 : piece);
            if (start.IsBasic(item))
            {
                basis.Add((item, piece));
            }
        }
    }

    public LinearProgram Build()
    {
        buffer.Clear(rows);
        pieces.Clear();
        var items = start.Items;
        Buffers.Fit(ref isBasic, items).Clear();
        foreach (var (item, _) in basis.Count == rows ? basis : [])
        {
            isBasic[item] = true;
        }

        for (var item = 0; item < items; item++)
        {
            amounts[item] = windows[item].Floor;
            AddPieces(item);
        }

        // The readings, less what the full pieces already give.
        Kernels.Combine(amounts.AsSpan(0, space.Effects.Count), space.Effects.Matrix.Values, space.Effects.Width, column);
        for (var row = 0; row < rows; row++)
        {
            var channel = rowChannels[row];
            targets[row] = ((space.Residuals[channel] - column[channel]) * rowScales[row]) - amounts[space.Effects.Count + channel];
        }

        return buffer.ToProgram(targets.AsMemory(0, rows));
    }

    /// <summary>
    /// Writes the causes if the solution is the optimum of the whole program. If not, widens the windows that were wrong.
    /// </summary>
    public bool TryFinish(LpSolution solution)
    {
        start.Duals.CopyTo(duals, 0);
        for (var row = 0; row < rows; row++)
        {
            duals[rowChannels[row]] += solution.RowDuals.Span[row] * rowScales[row];
        }

        basis.Clear();
        var values = solution.Values.Span;
        for (var index = 0; index < pieces.Count; index++)
        {
            amounts[pieces[index].Item] += values[index];
            if (buffer.IsBetweenBounds(index, values[index]))
            {
                basis.Add(pieces[index]);
            }
        }

        space.SlopesAt(duals, Buffers.Fit(ref slopes, start.Items));
        var isOptimal = true;
        for (var item = 0; item < start.Items; item++)
        {
            isOptimal &= !windows[item].WidenFor(slopes[item]);
        }

        amounts.AsSpan(0, space.Effects.Count).CopyTo(space.Causes);
        return isOptimal;
    }

    /// <summary>
    /// Costs are counted from the start's slopes. On equality rows that moves no optimum, and starts the solver's duals there.
    /// </summary>
    private void AddPieces(int item)
    {
        var (cost, first, end) = windows[item];
        var channel = item - space.Effects.Count;
        if (channel >= 0 ? !double.IsFinite(space.Variances[channel]) : first == end)
        {
            return;
        }

        var isHinted = basis.Count == rows && isBasic[item];
        var effect = channel < 0 ? space.Effects.Of(item) : [];
        for (var row = 0; row < rows; row++)
        {
            column[row] = channel < 0 ? effect[rowChannels[row]] * rowScales[row] : rowChannels[row] == channel ? 1 : 0;
        }

        for (var piece = first; piece < end; piece++)
        {
            Add(piece, piece == -cost.Count ? double.NegativeInfinity : 0, piece == cost.Count - 1 ? double.PositiveInfinity : cost.Width);
        }

        // The endless pieces of a reading's error are always there, which keeps the program feasible.
        if (channel >= 0 && first > -cost.Count)
        {
            Add(-cost.Count, double.NegativeInfinity, 0);
        }

        if (channel >= 0 && end < cost.Count)
        {
            Add(cost.Count - 1, 0, double.PositiveInfinity);
        }

        void Add(int piece, double lower, double upper)
        {
            buffer.Add(column.AsSpan(0, rows), cost.SlopeOf(piece) - start.SlopeOf(item), lower, upper,
                isHinted && basis.Contains((item, piece)));
            pieces.Add((item, piece));
        }
    }

    /// <summary>The pieces of one item from <paramref name="First"/> up to but not including <paramref name="End"/>.</summary>
    private record struct Window(PieceCost Cost, int First, int End)
    {
        /// <summary>The item's value with the window empty.</summary>
        public readonly double Floor => First * Cost.Width;

        /// <summary>A full piece must be no steeper than the slope that the duals ask for, and an empty one no flatter.</summary>
        public bool WidenFor(double slope)
        {
            if (First > -Cost.Count && slope < Cost.SlopeOf(First - 1) - Tolerance)
            {
                First = Math.Max(Cost.FirstFrom(slope), First - Math.Max(End - First, 1));
                return true;
            }

            if (End < Cost.Count && slope > Cost.SlopeOf(End) + Tolerance)
            {
                End = Math.Min(Cost.FirstFrom(slope), End + Math.Max(End - First, 1));
                return true;
            }

            return false;
        }
    }
}
