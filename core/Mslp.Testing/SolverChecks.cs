using static Mslp.Testing.Demands;

namespace Mslp.Testing;

internal static class SolverChecks
{
    private const double None = double.PositiveInfinity;

    public static void Verify(ILpSolver plugin)
    {
        // Minimise 2x + 3y with x + y >= 4 and x - y <= 2. Both bind at (3, 1), and 2 = u + v, 3 = u - v give the duals.
        var program = new LinearProgram
        {
            Matrix = new SparseMatrix(2, (int[])[0, 2, 4], (int[])[0, 1, 0, 1], (double[])[1, 1, 1, -1]),
            Costs = (double[])[2, 3],
            ColumnLower = (double[])[0, 0],
            ColumnUpper = (double[])[None, None],
            RowLower = (double[])[4, -None],
            RowUpper = (double[])[None, 2],
        };
        Given("a program of two rows and two columns", () => RequireOptimum(plugin.Solve(program)));
        Given("bounds that no point meets", () =>
            RequireStatus(plugin.Solve(program with { ColumnUpper = (double[])[1, 1] }), LpStatus.Infeasible));
        Given("a cost without a floor", () => RequireStatus(plugin.Solve(program with { Costs = (double[])[2, -3] }), LpStatus.Unbounded));
        Given("the first program with a starting basis", () => RequireOptimum(plugin.Solve(program with { StartBasis = (int[])[0, 1] })));
    }

    private static void RequireStatus(LpSolution solution, LpStatus expected) =>
        Require(solution.Status == expected, $"it answered {solution.Status}, not {expected}");

    private static void RequireOptimum(LpSolution solution)
    {
        RequireStatus(solution, LpStatus.Optimal);
        RequireNumbers(solution.Values.Span, 2, "values");
        RequireNumbers(solution.RowDuals.Span, 2, "duals");
        Require(Near([.. solution.Values.Span, solution.Cost], [3, 1, 9]), "its optimum was not x = 3, y = 1 at a cost of 9");
        Require(Near(solution.RowDuals.ToArray(), [2.5, -0.5]), "its duals were not 2.5 and -0.5");

        static bool Near(double[] found, double[] expected) => found.Zip(expected).All(pair => Math.Abs(pair.First - pair.Second) < 1e-6);
    }
}
