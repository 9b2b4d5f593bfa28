namespace Mslp.Engine;

/// <summary>What a run came to. Its folder has the rest.</summary>
public sealed record EstimateSummary
{
    /// <summary>How many steps the case has.</summary>
    public required int Steps { get; init; }

    /// <summary>How many of them have no estimate.</summary>
    public required int FailedSteps { get; init; }

    /// <summary>The mean absolute error at the evaluation meters; null without any.</summary>
    public double? WithheldErrorVolts { get; init; }

    /// <summary>The mean absolute error against a simulated case's truth; null without one.</summary>
    public double? TruthErrorVolts { get; init; }
}
