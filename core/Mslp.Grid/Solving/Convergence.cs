namespace Mslp.Grid.Solving;

/// <summary>When the fixed-point iteration of a power flow at constant power may stop.</summary>
internal static class Convergence
{
    // Convergence slows without bound towards the largest demand that a feeder can carry.
    public const int MaxIterations = 500;

    private const double BestTolerance = 1e-12;

    // Tiny impedances leave rounding noise that no number of iterations removes.
    private const double NoiseTolerance = 1e-7;

    /// <param name="change">The largest relative change of a load's voltage in this iteration.</param>
    /// <param name="last">That of the one before; infinite at the first.</param>
    /// <param name="tolerance">The error allowed, as a share of each voltage.</param>
    public static bool IsReached(double change, double last, double tolerance)
    {
        tolerance = tolerance > BestTolerance ? tolerance : BestTolerance;

        // What remains of a geometric series is its last term times ratio / (1 - ratio).
        var ratio = double.IsPositiveInfinity(last) ? 0.5 : change / last;
        return change == 0 || (ratio < 1 ? change * ratio < tolerance * (1 - ratio) && change < 30 * tolerance : change < NoiseTolerance);
    }
}
