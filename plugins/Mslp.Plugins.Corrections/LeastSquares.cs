using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Corrections;

[Plugin("least-squares", "The most probable state under Gaussian errors, solved in the space of the readings.")]
internal sealed class LeastSquares : ICorrection
{
    public IPreparedCorrection Prepare(CorrectionSetup setup) => new Prepared(new CauseSpace(setup));

    private sealed class Prepared(CauseSpace space) : IPreparedCorrection
    {
        private readonly SmallCholesky innovation = new(space.Channels);

        public bool UsesSpreads => true;

        /// <summary><c>y = A' (A A' + R)⁻¹ r</c>.</summary>
        public Correction Correct(Stage stage)
        {
            if (space.MoveTo(stage))
            {
                innovation.Factorise(space.Effects.Covariance, space.Variances);
            }

            innovation.Solve(space.Residuals);
            space.Effects.Project(space.Residuals, space.Causes);
            return space.ChangeFor(stage.Prior);
        }
    }
}
