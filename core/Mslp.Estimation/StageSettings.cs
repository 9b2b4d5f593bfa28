using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Mslp.Estimation;

internal enum LinearisationPoint
{
    EachStage,
    Prior,
}

/// <summary>The <c>stages</c> section of a pipeline.</summary>
internal sealed record StageSettings
{
    [Description("The most stages that a step may take.")]
    [Range(1, 1000)]
    public int Max { get; init; } = 20;

    [Description("A step has converged when a stage changes no power by this much, in kW or kvar.")]
    [Range(1e-9, 1e9)]
    public double ToleranceKw { get; init; } = 0.01;

    [Description("Where sensitivities are computed: at each stage, or once at the prior for as long as the stages keep shrinking.")]
    public LinearisationPoint Linearise { get; init; } = LinearisationPoint.EachStage;

    [Description("How many of the latest steps' readings move the prior. It applies to corrections that weigh by spread.")]
    [Range(0, 16)]
    public int RecentSteps { get; init; }
}
