namespace Mslp;

/// <summary>The <c>solver</c> contract: the optimum of a sparse linear program. It knows nothing of grids.</summary>
public interface ILpSolver : IPlugin
{
    /// <summary>Solves a program. The answer must not depend on the programs solved before.</summary>
    LpSolution Solve(LinearProgram program);
}

/// <summary>Minimise <c>Costs · x</c> with x and <c>Matrix x</c> between their bounds. A bound may be infinite.</summary>
public sealed record LinearProgram
{
    /// <summary>The coefficients of the constraints.</summary>
    public required SparseMatrix Matrix { get; init; }

    /// <summary>Each column's cost.</summary>
    public required ReadOnlyMemory<double> Costs { get; init; }

    /// <summary>Each column's lower bound.</summary>
    public required ReadOnlyMemory<double> ColumnLower { get; init; }

    /// <summary>Each column's upper bound.</summary>
    public required ReadOnlyMemory<double> ColumnUpper { get; init; }

    /// <summary>Each row's lower bound.</summary>
    public required ReadOnlyMemory<double> RowLower { get; init; }

    /// <summary>Each row's upper bound.</summary>
    public required ReadOnlyMemory<double> RowUpper { get; init; }

    /// <summary>A hint that a solver may ignore: one column for each row, together a basis near the optimal one. May be empty.</summary>
    public ReadOnlyMemory<int> StartBasis { get; init; }
}

/// <summary>How a linear program ended.</summary>
public enum LpStatus
{
    /// <summary>The optimum was found.</summary>
    Optimal,

    /// <summary>No point meets the constraints.</summary>
    Infeasible,

    /// <summary>The cost has no lower bound.</summary>
    Unbounded,

    /// <summary>The solver gave up.</summary>
    Failed,
}

/// <summary>The outcome of a linear program. The next call may reuse its memory.</summary>
/// <param name="Status">How it ended. The other members are set only at an optimum.</param>
public sealed record LpSolution(LpStatus Status)
{
    /// <summary>Each column's value.</summary>
    public ReadOnlyMemory<double> Values { get; init; }

    /// <summary>For each row, the change of the optimal cost per unit that its binding bound rises.</summary>
    public ReadOnlyMemory<double> RowDuals { get; init; }

    /// <summary>The optimal cost.</summary>
    public double Cost { get; init; }
}
