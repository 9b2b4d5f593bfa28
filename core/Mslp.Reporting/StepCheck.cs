using NodaTime;

namespace Mslp.Reporting;

/// <summary>One phase's voltage to neutral at one step.</summary>
/// <param name="SpreadVolts">Its standard deviation; NaN without bands.</param>
internal sealed record VoltageAt(Instant Time, int Bus, int Phase, double Volts, double PerUnit, double SpreadVolts);

/// <summary>The largest unbalance or loading, with the index of its bus or branch.</summary>
internal sealed record Peak(Instant Time, int Index, double Percent);

/// <summary>How one step, or a run of them, stands against the limits. A member is null when there was nothing to judge.</summary>
internal sealed record StepCheck
{
    public VoltageAt? Lowest { get; init; }

    public VoltageAt? Highest { get; init; }

    /// <summary>The voltage that is likeliest to be outside the normal range; null without bands.</summary>
    public VoltageAt? Riskiest { get; init; }

    /// <summary>How many standard deviations <see cref="Riskiest"/> lies beyond its limit; negative inside it.</summary>
    public double Sigmas { get; init; } = double.NegativeInfinity;

    public Peak? Unbalance { get; init; }

    public Peak? Loading { get; init; }

    /// <summary>The buses that have lost their supply on any phase; of a run, the most at one step.</summary>
    public int UnsuppliedBuses { get; init; }

    /// <summary>Likewise, the buses with a phase of which nothing can be said.</summary>
    public int UnknownBuses { get; init; }

    /// <summary>The number of estimated values beyond a limit, those without supply included.</summary>
    public long Violations { get; init; }

    /// <summary>The chance that <see cref="Riskiest"/> is truly outside the normal range.</summary>
    public double? Probability => Riskiest is null ? null : Violation.ProbabilityOf(Sigmas);

    public double? UnbalancePercent => Unbalance?.Percent;

    public double? LoadingPercent => Loading?.Percent;

    /// <summary>The worst of both in every respect. Of equals, this one's stays.</summary>
    public StepCheck Worst(StepCheck other) => new()
    {
        Lowest = Lowest is null || other.Lowest?.PerUnit < Lowest.PerUnit ? other.Lowest : Lowest,
        Highest = Highest is null || other.Highest?.PerUnit > Highest.PerUnit ? other.Highest : Highest,
        Riskiest = other.Sigmas > Sigmas ? other.Riskiest : Riskiest,
        Sigmas = Math.Max(Sigmas, other.Sigmas),
        Unbalance = Unbalance is null || other.UnbalancePercent > Unbalance.Percent ? other.Unbalance : Unbalance,
        Loading = Loading is null || other.LoadingPercent > Loading.Percent ? other.Loading : Loading,
        UnsuppliedBuses = Math.Max(UnsuppliedBuses, other.UnsuppliedBuses),
        UnknownBuses = Math.Max(UnknownBuses, other.UnknownBuses),
        Violations = Violations + other.Violations,
    };
}
