using Mslp.Results;
using Mslp.Server.Storage;
using Mslp.Server.Trust;

namespace Mslp.Server.Events;

/// <summary>A row of <c>findings.csv</c>.</summary>
internal sealed record FindingRow(
    string Kind, string Element, string Written, string Found, double Probability, bool Applied, double EffectV, string Evidence)
{
    public static FindingRow Of(Finding finding) => new(
        FindingsWriter.NameOf(finding.Kind), finding.Element, finding.Written, finding.Found, Math.Round(finding.Probability, 6),
        finding.IsApplied, double.IsFinite(finding.EffectVolts) ? Math.Round(finding.EffectVolts, 6) : 0, finding.Evidence);

    public Finding ToFinding() =>
        new(Enum.GetValues<FindingKind>().First(kind => FindingsWriter.NameOf(kind) == Kind), Element, Written, Found, Probability)
        {
            IsApplied = Applied,
            EffectVolts = EffectV,
            Evidence = Evidence,
        };
}

/// <summary>A feeder's findings in brief.</summary>
/// <param name="HarmV">The sum of their effects, each weighed by its probability. It ranks the fleet.</param>
/// <param name="Version">Changes when any of them does.</param>
internal sealed record FindingsBrief(int Count, int Applied, double HarmV, string Version)
{
    public static FindingsBrief? Of(ImmutableArray<FindingRow> rows) => rows.IsEmpty ? null : new(
        rows.Length,
        rows.Count(row => row.Applied),
        Math.Round(rows.Sum(row => row.Probability * Math.Abs(row.EffectV)), 3),
        Token.HashOf(StoredJson.Write(rows))[..16]);
}
