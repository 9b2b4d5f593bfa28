using NodaTime;

namespace Mslp.Estimation.Auditing;

/// <summary>A case's audits, each made when a date first needs it. Workers may share them.</summary>
internal sealed class CaseAudits(Case source)
{
    // Workers go through the dates in order, and are seldom more than a week apart.
    private const int Kept = 3;

    private readonly SortedList<LocalDate, Lazy<AuditedCase>> byDate = [];

    /// <summary>The corrected case for a date. Dates that share an audit get the same object.</summary>
    /// <exception cref="PluginFaultException">The plugin threw, or broke its contract.</exception>
    public AuditedCase For(LocalDate date, PipelineParts parts, CancellationToken cancellation = default)
    {
        var auditDate = CaseAudit.DateFor(source, date);
        Lazy<AuditedCase>? audit;
        lock (byDate)
        {
            if (!byDate.TryGetValue(auditDate, out audit))
            {
                if (byDate.Count == Kept)
                {
                    byDate.RemoveAt(0);
                }

                byDate[auditDate] = audit =
                    new(() => AuditedCase.Of(source, CaseAudit.Run(source, auditDate, parts, cancellation: cancellation)));
            }
        }

        return audit.Value;
    }
}
