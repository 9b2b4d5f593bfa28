using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Mslp.Estimation;

/// <summary>The <c>limits</c> section of a pipeline. The defaults are those of EN 50160.</summary>
internal sealed record LimitSettings
{
    [Description("Nominal volts from phase to neutral, for every bus whose nominal in the model is within 20% of it. 0 keeps the model's.")]
    [Range(0.0, 1e6)]
    public double NominalVolts { get; init; }

    [Description("The top of the normal range, in per cent above nominal.")]
    [Range(0.0, 100)]
    public double OverPercent { get; init; } = 10;

    [Description("The bottom of the normal range, in per cent below nominal.")]
    [Range(0.0, 100)]
    public double UnderPercent { get; init; } = 10;

    [Description(
        "The share of each phase's values that must lie in the normal range, and of each bus's within the unbalance limit, in per cent.")]
    [Range(0.0, 100)]
    public double WithinPercent { get; init; } = 95;

    [Description("No value may be higher than this, in per cent above nominal. A higher over-percent raises it.")]
    [Range(0.0, 100)]
    public double MaxOverPercent { get; init; } = 10;

    [Description("No value may be lower than this, in per cent below nominal. A higher under-percent raises it.")]
    [Range(0.0, 100)]
    public double MaxUnderPercent { get; init; } = 15;

    [Description("The most negative-sequence voltage, in per cent of the positive sequence.")]
    [Range(0.0, 100)]
    public double UnbalancePercent { get; init; } = 2;

    [Description("The most current in a line or transformer, in per cent of its rating.")]
    [Range(1.0, 1000)]
    public double LoadingPercent { get; init; } = 100;
}
