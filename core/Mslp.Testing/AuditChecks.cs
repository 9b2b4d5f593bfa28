using Mslp.Grid;
using static Mslp.Testing.Demands;

namespace Mslp.Testing;

internal static class AuditChecks
{
    /// <summary>Checks a day's audit, and returns it as numbers, for comparing with a second answer. The day's records are right.</summary>
    public static double[] Findings(IAudit plugin, Day day)
    {
        var shares = new List<double>();
        var result = plugin.Audit(new AuditRequest(day) { Progress = shares.Add });
        Require(shares.TrueForAll(share => share is >= 0 and <= 1), "it told of progress outside 0 to 1");
        if (!result.SpreadVolts.IsEmpty)
        {
            RequireNumbers(result.SpreadVolts.AsSpan(), 3 * day.Feeder.Buses.Length, "spreads");
        }

        foreach (var finding in result.Findings)
        {
            Require(finding.Probability is >= 0 and <= 1, $"it gave {finding.Element} a probability outside 0 to 1");
            Require(!string.IsNullOrWhiteSpace(finding.Evidence), $"it gave no evidence on {finding.Element}");
            Require(!finding.IsApplied, $"it applied a finding on {finding.Element}, whose records are right");
        }

        _ = day.Feeder.With(result.Findings.SelectMany(finding => finding.Changes));
        return [.. result.Findings.Select(finding => finding.Probability), .. result.SpreadVolts];
    }
}
