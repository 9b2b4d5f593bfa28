using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Mslp.Plugins.PaperLp;

internal sealed record PaperLpSettings
{
    [Description("The paper's k: the most that a stage may change one phase of one load, in kW or kvar.")]
    [Range(1e-6, 1e9)]
    public double StepLimitKw { get; init; } = 1;

    [Description("The paper's A: the cost of each kW or kvar of change, where a volt of mismatch costs 1.")]
    [Range(0, 1e6)]
    public double WeightA { get; init; } = 0.001;

    [Description("The paper's B: the cost of each kW or kvar of the largest change.")]
    [Range(0, 1e6)]
    public double WeightB { get; init; } = 0.001;

    [Description("The cost of each kW or kvar by which the loads behind a middle meter exceed its reading; 0 lifts that bound.")]
    [Range(0, 1e6)]
    public double BalanceCost { get; init; } = 10;

    [Description("Whether the source's voltage is estimated too. The paper keeps it as the network file gives it.")]
    public bool FreeSource { get; init; }
}
