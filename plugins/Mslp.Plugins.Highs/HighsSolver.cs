namespace Mslp.Plugins.Highs;

[Plugin("highs", "The dual simplex method of HiGHS, on one thread.")]
internal sealed class HighsSolver : ILpSolver, IDisposable
{
    private const int AtLower = 0;
    private const int Basic = 1;
    private const int AtUpper = 2;
    private const int AtZero = 3;

    private readonly HighsInstance highs;
    private int[] statuses = [];
    private double[] solution = [];

    public HighsSolver(HighsSettings settings)
    {
        highs = new HighsInstance(settings.Library);
        highs.SetOption("output_flag"u8, "false"u8);
        highs.SetOption("threads"u8, "1"u8);
        highs.SetOption("solver"u8, "simplex"u8);

        // A count of iterations, unlike a time, stops a stalled solve at the same point on every machine.
        highs.SetOption("simplex_iteration_limit"u8, "1000000"u8);
        SetCareful(false);
    }

    public LpSolution Solve(LinearProgram program)
    {
        ProgramCheck.ThrowIfMisshapen(program);
        if (!ProgramCheck.HasOnlyNumbers(program) || !highs.TryPass(program))
        {
            return new LpSolution(LpStatus.Failed);
        }

        var (columns, rows) = (program.Matrix.Columns, program.Matrix.Rows);
        if (columns == 0)
        {
            return WithoutColumns(program);
        }

        var status = TryStartFromHint(program) ? highs.Run() : LpStatus.Failed;
        if (status != LpStatus.Optimal)
        {
            status = SolveCarefully(program, status);
        }

        if (status != LpStatus.Optimal)
        {
            return new LpSolution(status);
        }

        if (solution.Length < columns + rows)
        {
            solution = new double[columns + rows];
        }

        var cost = highs.ReadSolution(solution.AsSpan(0, columns), solution.AsSpan(columns, rows));
        return new LpSolution(status) { Values = solution.AsMemory(0, columns), RowDuals = solution.AsMemory(columns, rows), Cost = cost };
    }

    public void Dispose() => highs.Dispose();

    /// <summary>HiGHS calls such a model empty, whatever its rows ask.</summary>
    private static LpSolution WithoutColumns(LinearProgram program) =>
        Enumerable.Range(0, program.Matrix.Rows).All(row => program.RowLower.Span[row] <= 0 && program.RowUpper.Span[row] >= 0)
            ? new LpSolution(LpStatus.Optimal) { RowDuals = new double[program.Matrix.Rows] }
            : new LpSolution(LpStatus.Infeasible);

    private static int AtBound(double lower, double upper) => double.IsFinite(lower) ? AtLower : double.IsFinite(upper) ? AtUpper : AtZero;

    /// <summary>Presolve and scaling cost more than a small program takes to solve, so they are the second attempt.</summary>
    private LpStatus SolveCarefully(LinearProgram program, LpStatus first)
    {
        SetCareful(true);
        var second = highs.TryPass(program) ? highs.Run() : LpStatus.Failed;
        SetCareful(false);
        return second == LpStatus.Failed ? first : second;
    }

    private void SetCareful(bool careful)
    {
        highs.SetOption("presolve"u8, careful ? "on"u8 : "off"u8);
        highs.SetOption("simplex_scale_strategy"u8, careful ? "2"u8 : "0"u8);
    }

    /// <summary>Passes on the start basis if it has the right shape. HiGHS mends one that is singular.</summary>
    private bool TryStartFromHint(LinearProgram program)
    {
        var (columns, rows) = (program.Matrix.Columns, program.Matrix.Rows);
        if (rows == 0 || program.StartBasis.Length != rows)
        {
            return true;
        }

        if (statuses.Length < columns + rows)
        {
            statuses = new int[columns + rows];
        }

        Fill(statuses, program.ColumnLower.Span, program.ColumnUpper.Span);
        Fill(statuses.AsSpan(columns), program.RowLower.Span, program.RowUpper.Span);
        foreach (var column in program.StartBasis.Span)
        {
            if ((uint)column >= (uint)columns || statuses[column] == Basic)
            {
                return true;
            }

            statuses[column] = Basic;
        }

        return highs.TrySetBasis(statuses.AsSpan(0, columns), statuses.AsSpan(columns, rows));

        static void Fill(Span<int> status, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
        {
            for (var at = 0; at < lower.Length; at++)
            {
                status[at] = AtBound(lower[at], upper[at]);
            }
        }
    }
}
