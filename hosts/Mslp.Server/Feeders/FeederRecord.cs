using Mslp.Server.Events;

namespace Mslp.Server.Feeders;

/// <summary>How a feeder stands, from best to worst.</summary>
internal enum FeederState
{
    Ok,
    Waiting,
    MeterTrouble,
    Silent,
    Failing,
    Violation,
    Outage,
}

/// <summary>A feeder's row in the store.</summary>
/// <param name="Revision">Names its current definition. It rises with every replacement, also across a deletion.</param>
internal sealed record FeederRecord(string Id, long Revision, Ledger Ledger, LatestStep? Latest)
{
    /// <summary>Oldest first. The last is the current definition's.</summary>
    public ImmutableArray<NetworkPeriod> Periods { get; init; } = [new(Revision)];

    /// <summary>
    /// Orders the fleet: the state, then the largest departure from nominal. The query adds silence, which needs the clock.
    /// </summary>
    public double Severity => (int)StateAt(Instant.MinValue)
        + Math.Min(0.99, Math.Max(Math.Abs((Latest?.Lowest?.PerUnit ?? 1) - 1), Math.Abs((Latest?.Highest?.PerUnit ?? 1) - 1)));

    public FeederState StateAt(Instant now) =>
        Latest?.UnsuppliedBuses > 0 || Latest?.Events.Any(row => row.Kind == EventRow.Outage) == true ? FeederState.Outage
        : Latest?.Violations > 0 || Latest?.Events.Any(row => row.Kind == EventRow.Neutral) == true ? FeederState.Violation
        : Ledger.Error is not null || Latest?.Status == "failed" ? FeederState.Failing
        : Ledger.SilentAt < now ? FeederState.Silent
        : Latest is null || Latest.Time + Ledger.StaleAfter < Ledger.ReadyUntil ? FeederState.Waiting
        : Ledger.SilentMeters.IsEmpty && Latest.Rejected.IsEmpty && !Ledger.IsRefusing && Latest is { UnknownBuses: 0, Unexplained: false }
            ? FeederState.Ok
        : FeederState.MeterTrouble;

    public NetworkPeriod PeriodAt(Instant step) => Periods.Last(period => !(period.From > step));

    /// <summary>When the definition that holds at a step gives way to the next.</summary>
    public Instant? PeriodEnd(Instant step) => Periods.FirstOrDefault(period => period.From > step)?.From;
}
