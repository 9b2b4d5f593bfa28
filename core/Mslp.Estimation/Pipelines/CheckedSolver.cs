namespace Mslp.Estimation;

/// <summary>The solver as other plugins get it. Without this, its faults would be blamed on the plugin that called it.</summary>
internal sealed class CheckedSolver(Part<ILpSolver> part) : ILpSolver
{
    public LpSolution Solve(LinearProgram program)
    {
        var solution = part.Call(solver => solver.Solve(program));
        if (solution.Status == LpStatus.Optimal)
        {
            part.RequireNumbers(solution.Values.Span, program.Matrix.Columns, "values");
            part.RequireNumbers(solution.RowDuals.Span, program.Matrix.Rows, "duals");
        }

        return solution;
    }
}
