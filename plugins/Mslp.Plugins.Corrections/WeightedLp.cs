using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Mslp.Plugins.Corrections;

internal sealed record WeightedLpSettings
{
    [Description("The width of each linear piece of a cost, in standard deviations. Large feeders use narrower ones.")]
    [Range(0.01, 1.0)]
    public double PieceWidth { get; init; } = 0.125;

    [Description("The number of standard deviations beyond which a cost stops getting steeper, which forgives outliers.")]
    [Range(1.0, 100.0)]
    public double LinearBeyond { get; init; } = 3;
}

[Plugin("weighted-lp", "A linear program that weighs each change and each residual by its own spread, with convex piecewise-linear costs.")]
internal sealed class WeightedLp(WeightedLpSettings settings, ILpSolver solver) : ICorrection
{
    public IPreparedCorrection Prepare(CorrectionSetup setup) => new Prepared(new CauseSpace(setup), settings, solver);

    /// <summary>
    /// The whole program has a column for every piece of every cost, but nearly all of them are plainly full or empty. The solver
    /// gets those of a start basis, and its duals either prove the others right or say which to add.
    /// </summary>
    private sealed class Prepared : IPreparedCorrection
    {
        private const int MaxRounds = 200;

        private readonly CauseSpace space;
        private readonly ILpSolver solver;
        private readonly CrashBasis start;
        private readonly PieceProgram program;

        public Prepared(CauseSpace space, WeightedLpSettings settings, ILpSolver solver)
        {
            (this.space, this.solver, start) = (space, solver, new CrashBasis(space, settings));
            program = new PieceProgram(space, start);
        }

        public bool UsesSpreads => true;

        public Correction Correct(Stage stage)
        {
            // A later stage only moves the targets of the program that the solver has solved, and a few pivots follow them.
            var isNew = space.MoveTo(stage);
            if (start.Solve(isNew) && !isNew)
            {
                start.WriteCauses();
                return space.ChangeFor(stage.Prior);
            }

            program.Open();
            for (var round = 0; round < MaxRounds; round++)
            {
                var solution = solver.Solve(program.Build());
                if (solution.Status != LpStatus.Optimal)
                {
                    var status = solution.Status.ToString().ToLowerInvariant();
                    return new Correction(default) { Failure = $"the solver found the linear program {status}" };
                }

                if (program.TryFinish(solution))
                {
                    return space.ChangeFor(stage.Prior);
                }
            }

            return new Correction(default) { Failure = $"the linear program did not settle in {MaxRounds} rounds" };
        }
    }
}
