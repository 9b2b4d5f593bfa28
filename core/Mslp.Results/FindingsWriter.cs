using System.Text.Json;
using Mslp.Estimation;

namespace Mslp.Results;

/// <summary>Writes <c>findings.csv</c>.</summary>
internal sealed class FindingsWriter(Stream stream) : IResultTable
{
    public const string Header = "kind,element,written,found,probability,applied,effect_v,evidence";

    private readonly FindingLog log = new();

    /// <summary>A kind as the file gives it, such as <c>foreign-load</c>.</summary>
    public static string NameOf(FindingKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());

    /// <summary>Writes some findings, most harmful first.</summary>
    public static void Write(Stream stream, IEnumerable<Finding> findings)
    {
        var csv = new CsvWriter(stream, Header);
        foreach (var finding in findings.OrderByDescending(finding => finding.EffectVolts))
        {
            csv.Text(NameOf(finding.Kind)).Text(finding.Element).Text(finding.Written).Text(finding.Found).Number(finding.Probability, 3)
                .Text(finding.IsApplied ? "true" : "false").Number(finding.EffectVolts, 3).Text(finding.Evidence.ReplaceLineEndings(" "))
                .EndRow();
        }

        csv.Flush();
    }

    public void Add(StepEstimate step) => log.Add(step);

    public void Flush() => Write(stream, log.All);
}
