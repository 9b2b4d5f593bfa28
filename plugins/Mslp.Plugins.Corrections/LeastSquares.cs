namespace Mslp.Plugins.Corrections;

[Plugin("least-squares", "The most probable state under Gaussian errors, solved in the space of the readings.")]
internal sealed class LeastSquares : ICorrection
{
    public IPreparedCorrection Prepare(CorrectionSetup setup) => new Prepared(new CauseSpace(setup));

    private sealed class Prepared(CauseSpace space) : IPreparedCorrection
    {
        public bool UsesSpreads => true;

        /// <summary><c>y = A' (A A' + R)⁻¹ r</c>.</summary>
        public Correction Correct(Stage stage)
        {
            space.MoveTo(stage);
            space.Innovation.Solve(space.Residuals);
            space.Effects.Project(space.Residuals, space.Causes);
            return space.ChangeFor(stage.Prior);
        }
    }
}
