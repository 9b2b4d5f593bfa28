using Mslp.Grid.Algebra;

namespace Mslp.Estimation;

/// <summary>
/// Moves a prior's mean by what the last few steps' readings say of its causes. They are filtered afresh for every step, from the
/// prior's own linearisation, so no state runs from one step to the next.
/// </summary>
internal sealed class RecentSteps(FittedDay day, TimeTable readings)
{
    // How long a cause lasts: one load's switching, and what loads share or the source does.
    private const double OwnMinutes = 15;
    private const double SharedMinutes = 180;

    // A step whose squared normalised residuals average more than this holds a bad reading, and is passed over.
    private const double Implausible = 4;

    private readonly double[] variances = new double[readings.Columns];
    private readonly double[] residuals = new double[readings.Columns];
    private readonly double[] weights = new double[readings.Columns];
    private readonly bool[] rejected = new bool[readings.Columns];
    private readonly double[] mean = new double[day.Feeder.State.Count];
    private double[] persistence = [];
    private double[] causes = [];
    private double[] update = [];
    private Prior? known;

    /// <summary>The prior of the step in a row. Its memory is reused.</summary>
    /// <param name="steps">How many rows before it to use.</param>
    /// <param name="unusable">Channels to leave out besides those that are rejected.</param>
    public Prior Shift(SolvedPrior start, int row, int steps, ImmutableArray<Rejection> rejections, int[] unusable)
    {
        var (prior, effects) = (start.Prior, start.Effects);
        if (!ReferenceEquals(known, prior))
        {
            FindPersistence(prior.Causes);
            known = prior;
        }

        Array.Clear(rejected);
        foreach (var rejection in rejections)
        {
            rejected[rejection.Channel] = true;
        }

        foreach (var channel in unusable)
        {
            rejected[channel] = true;
        }

        var sizes = Kernels.Fit(ref causes, effects.Count);
        var changes = Kernels.Fit(ref update, effects.Count);
        var lasting = persistence.AsSpan(0, sizes.Length);
        sizes.Clear();
        for (int first = Math.Max(row - steps, 0), past = first; past < row; past++)
        {
            // Before the first row no cause has a size.
            Kernels.Combine(past == first ? [] : sizes, effects.Matrix.Values, effects.Width, residuals);
            if (!TryWeigh(start, readings.Row(past)))
            {
                Array.Clear(weights);
            }

            effects.Project(weights, changes);
            for (var cause = 0; cause < sizes.Length; cause++)
            {
                sizes[cause] = (sizes[cause] + changes[cause]) * lasting[cause];
            }
        }

        prior.Mean.CopyTo(mean);
        prior.Causes.AddProduct(sizes, mean);
        return prior with { Mean = mean };
    }

    /// <summary>Sets <c>S⁻¹ r</c> for a row of readings, given what the causes so far explain.</summary>
    private bool TryWeigh(SolvedPrior start, ReadOnlySpan<double> values)
    {
        var used = 0;
        for (var channel = 0; channel < values.Length; channel++)
        {
            var isUsed = !rejected[channel] && !double.IsNaN(values[channel]);
            var spread = isUsed ? day.Errors.Spread(channel, start.Computed[channel]) : double.PositiveInfinity;
            variances[channel] = spread * spread;
            residuals[channel] = isUsed ? values[channel] - day.Errors.Offsets[channel] - start.Computed[channel] - residuals[channel] : 0;
            used += isUsed ? 1 : 0;
        }

        residuals.CopyTo(weights, 0);
        start.Effects.Innovation(variances).Solve(weights);
        return Kernels.Dot(weights, residuals) < Implausible * used;
    }

    private void FindPersistence(SparseMatrix matrix)
    {
        var (own, shared) = (Math.Exp(-readings.Step.TotalMinutes / OwnMinutes), Math.Exp(-readings.Step.TotalMinutes / SharedMinutes));
        ReadOnlySpan<int> starts = matrix.ColumnStarts.Span, rows = matrix.RowIndices.Span;
        var phases = day.Feeder.LoadPhases;
        var lasting = Kernels.Fit(ref persistence, matrix.Columns);
        for (var cause = 0; cause < lasting.Length; cause++)
        {
            var (first, last) = (rows[starts[cause]], rows[starts[cause + 1] - 1]);
            lasting[cause] =
                first < 2 * phases.Length && phases[first % phases.Length].Load == phases[last % phases.Length].Load ? own : shared;
        }
    }
}
