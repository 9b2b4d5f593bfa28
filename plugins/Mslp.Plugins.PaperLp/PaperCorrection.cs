namespace Mslp.Plugins.PaperLp;

[Plugin("paper-lp", "The paper's linear program: the least change of the loads that explains the metered voltages.")]
internal sealed class PaperCorrection(PaperLpSettings settings, ILpSolver solver) : ICorrection
{
    public IPreparedCorrection Prepare(CorrectionSetup setup) => new PaperProgram(setup, settings, solver);
}
