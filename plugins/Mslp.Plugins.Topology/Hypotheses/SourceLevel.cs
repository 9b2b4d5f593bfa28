using Mslp.Grid.Algebra;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>The first source's level, as a share of its voltage. It seldom jumps, which tells whose tap has moved.</summary>
internal static class SourceLevel
{
    // The scale of its change in a row, the share of it that is left after a row, and the most that a jump counts.
    private const double UsualChange = 0.003;
    private const double Memory = 0.97;
    private const double MostRarity = 4;

    /// <summary>The level that goes with some weighted residuals.</summary>
    public static double Of(Period period, ReadOnlySpan<double> pulls) =>
        Math.Pow(ErrorModel.SourceSpread(0), 2) * Kernels.Dot(period.SourceEffects[0], pulls);

    /// <summary>Minus the log-likelihood of a level after another, by Student's t with 2 degrees of freedom; 0 after NaN.</summary>
    public static double Rarity(double level, double before) =>
        double.IsNaN(before) ? 0 : Math.Min(1.5 * Math.Log(1 + (Math.Pow((level - (Memory * before)) / UsualChange, 2) / 2)), MostRarity);
}
