namespace Mslp;

/// <summary>The <c>audit</c> contract: where the records are wrong.</summary>
public interface IAudit : IPlugin
{
    /// <summary>Holds the records against a day's past. The answer must depend on nothing but that day.</summary>
    AuditResult Audit(AuditRequest request);
}

/// <summary>What an audit learns from.</summary>
/// <param name="Day">The day, with the records as written and its past as it was read.</param>
public sealed record AuditRequest(Day Day)
{
    /// <summary>Takes the share of the work that is done, from 0 to 1.</summary>
    public Action<double> Progress { get; init; } = _ => { };

    /// <summary>Asks a long audit to stop.</summary>
    public CancellationToken Cancellation { get; init; }
}

/// <summary>What an audit found. It is kept for a week, so it should not hold on to the past.</summary>
public sealed record AuditResult
{
    /// <summary>In any order. Those with <see cref="Finding.IsApplied"/> are applied, unless the case forbids them.</summary>
    public ImmutableArray<Finding> Findings { get; init; } = [];

    /// <summary>
    /// At <c>3 * bus + phase - 1</c>, the standard deviation that unsure and unseen faults add to an estimated voltage; empty for none.
    /// </summary>
    public ImmutableArray<double> SpreadVolts { get; init; } = [];

    /// <summary>By a customer's name, its <see cref="Customer.Phases"/>, where they were learned.</summary>
    public ImmutableDictionary<string, ImmutableArray<int>> CustomerPhases { get; init; } =
        ImmutableDictionary<string, ImmutableArray<int>>.Empty;
}
