namespace Mslp.Estimation;

/// <summary>The paper's measures of estimated less known voltage, in volts.</summary>
/// <param name="P96">The absolute error that 96% of values stay within.</param>
internal sealed record ErrorMetrics(double Mae, double Std, double Rmse, double Max, double P96, long Count)
{
    public double Mean { get; init; }

    /// <summary>The share of values within 1.96 standard deviations; null without error bands.</summary>
    public double? Coverage { get; init; }
}

/// <summary>What a whole run came to. A score is null when there was nothing to score against.</summary>
internal sealed record RunMetrics(ErrorMetrics? Withheld, ErrorMetrics? Truth, double SecondsPerStep, double SecondsFitting);
