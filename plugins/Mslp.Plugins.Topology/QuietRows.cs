using Mslp.Grid.Algebra;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology;

/// <summary>
/// Tells the rows of the older past that a tracker may pass over. Where nothing can be switched and no tap has a control, whatever
/// can happen shows at once in a row's misfit, or in its gaps.
/// </summary>
internal sealed class QuietRows(ErrorModel errors, WeightedModel usual)
{
    private const double MisfitPerChannel = 5;
    private const double MisfitBeyond = 40;

    private readonly bool isPossible = errors.Learned is not null && errors.Day.Observed.Controls.IsEmpty && usual.Switchings.Length == 0;
    private readonly Misfit misfit = new(errors.Day.Observed.Count);
    private readonly double[] residuals = new double[errors.Day.Observed.Count];

    /// <summary>Whether a row has the gaps of the one before it, and fits the usual network well enough.</summary>
    public bool IsQuiet(ReadOnlySpan<double> before, ReadOnlySpan<double> readings, int step)
    {
        if (!isPossible)
        {
            return false;
        }

        for (var channel = 0; channel < readings.Length; channel++)
        {
            if (double.IsNaN(before[channel]) != double.IsNaN(readings[channel]) || (readings[channel] == 0) != (before[channel] == 0))
            {
                return false;
            }
        }

        var distribution = usual.In(errors.Day.Steps.PeriodAt(step));
        readings.CopyTo(residuals);
        Kernels.AddScaled(-1, usual.Model.ExpectedAt(step), residuals);
        Kernels.AddScaled(-1, distribution.Offsets, residuals);
        misfit.Start(distribution, residuals);
        return misfit.Total < (MisfitPerChannel * misfit.Used) + MisfitBeyond;
    }
}
