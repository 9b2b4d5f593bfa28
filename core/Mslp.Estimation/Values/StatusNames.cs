namespace Mslp.Estimation;

internal static class StatusNames
{
    /// <summary>The status as <c>steps.csv</c> gives it.</summary>
    public static string Of(StepStatus status) => status switch
    {
        StepStatus.Converged => "converged",
        StepStatus.StageLimit => "stage-limit",
        StepStatus.PriorOnly => "prior-only",
        _ => "failed",
    };
}
