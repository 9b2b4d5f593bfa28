using Mslp.Estimation;
using Mslp.Reporting;
using Mslp.Server.Events;

namespace Mslp.Server.Feeders;

/// <summary>A voltage of note, to neutral.</summary>
internal sealed record NotedVoltage(string Bus, int Phase, double Volts, double PerUnit);

/// <summary>A reading that screening left out.</summary>
internal sealed record RejectedChannel(string Meter, string Channel, string Reason, Instant Since);

/// <summary>A feeder's newest estimate, in brief.</summary>
/// <param name="MadeAt">When any of the feeder's estimates last changed.</param>
/// <param name="Violations">How many values break the pipeline's limits.</param>
internal sealed record LatestStep(Instant Time, Instant MadeAt, string Status, string Note, long Violations)
{
    public NotedVoltage? Lowest { get; init; }

    public NotedVoltage? Highest { get; init; }

    public double? UnbalancePercent { get; init; }

    public double? LoadingPercent { get; init; }

    public ImmutableArray<RejectedChannel> Rejected { get; init; } = [];

    /// <summary>What holds of the grid against its records.</summary>
    public ImmutableArray<EventRow> Events { get; init; } = [];

    public FindingsBrief? Findings { get; init; }

    /// <summary>How many buses have lost their supply on some phase.</summary>
    public int UnsuppliedBuses { get; init; }

    /// <summary>How many buses have a phase of which nothing can be said.</summary>
    public int UnknownBuses { get; init; }

    /// <summary>Whether the bands were widened because nothing explains the readings.</summary>
    public bool Unexplained { get; init; }

    public static LatestStep Of(StepEstimate step, Metering metering, LimitSettings limits, Instant now)
    {
        var brief = new LatestStep(step.Time, now, StatusNames.Of(step.Status), step.Note, 0);
        if (step.Volts.Length == 0)
        {
            return brief;
        }

        var check = new LimitCheck(step.Feeder, limits).Check(step);
        return brief with
        {
            UnsuppliedBuses = step.Unsupplied.DistinctBy(phase => phase / 3).Count(),
            UnknownBuses = step.Unknown.DistinctBy(phase => phase / 3).Count(),
            Unexplained = step.Unexplained > 1,
            Violations = check.Violations,
            Lowest = Noted(check.Lowest),
            Highest = Noted(check.Highest),
            UnbalancePercent = Rounded(check.UnbalancePercent),
            LoadingPercent = Rounded(check.LoadingPercent),
            Rejected =
            [
                .. from rejection in step.Rejections
                   let channel = metering.Channels[rejection.Channel]
                   select new RejectedChannel(metering.Meters[channel.Meter].Name, channel.Column, rejection.Reason, rejection.Since),
            ],
        };

        NotedVoltage? Noted(VoltageAt? voltage) =>
            voltage is { } at && double.IsFinite(at.PerUnit)
                ? new NotedVoltage(step.Feeder.Buses[at.Bus].Name, at.Phase, Math.Round(at.Volts, 3), Math.Round(at.PerUnit, 5))
                : null;

        static double? Rounded(double? percent) => percent is { } value && double.IsFinite(value) ? Math.Round(value, 2) : null;
    }
}
