using Mslp.Grid;
using Mslp.Networks;

namespace Mslp.Estimation.Auditing;

/// <summary>A case with an audit's findings applied. The case that it was made from is left as it is.</summary>
internal sealed class AuditedCase
{
    private readonly CorrectedMeters? meters;

    private AuditedCase(Case source, AuditResult result)
    {
        (Findings, ExtraSpreadVolts) = (FindingChoices.Chosen(result.Findings, source), result.SpreadVolts);
        Finding[] applied = [.. Findings.Where(finding => finding.IsApplied)];
        Changes = [.. applied.SelectMany(finding => finding.Changes)];
        MeterCorrection[] corrections = [.. applied.Select(finding => finding.Meter).OfType<MeterCorrection>()];
        meters = corrections.Length > 0 || source.Estimation.Metering.Meters.Any(meter => meter.HasUnknownPhase)
            ? new CorrectedMeters(source.Estimation, corrections, applied.Where(finding => finding.Kind == FindingKind.Phase))
            : null;
        Case = applied.Length == 0 && meters is null && result.CustomerPhases.IsEmpty ? source : source with
        {
            Feeder = Changes.IsEmpty ? source.Feeder : source.Feeder.With(Changes),
            History = CorrectedHistory.Of(source, Findings, result.CustomerPhases),
            Estimation = meters?.Corrected ?? source.Estimation,
        };
    }

    /// <summary>Buses, nodes, branches, loads and meters keep their indices, and added loads go last.</summary>
    public Case Case { get; }

    /// <summary>Most harmful first.</summary>
    public ImmutableArray<Finding> Findings { get; }

    /// <summary>What turns the written network into that of <see cref="Case"/>.</summary>
    public ImmutableArray<NetworkChange> Changes { get; }

    /// <inheritdoc cref="AuditResult.SpreadVolts"/>
    public ImmutableArray<double> ExtraSpreadVolts { get; }

    public static AuditedCase Of(Case source, AuditResult result) => new(source, result);

    /// <summary>
    /// Finishes an estimate that was made on <see cref="Case"/>. It gains the findings, its bands are widened in place, and its channels
    /// are again those of the meters as they were read, each in its own phase and unit.
    /// </summary>
    public StepEstimate Finish(StepEstimate step)
    {
        for (var index = 0; index < Math.Min(ExtraSpreadVolts.Length, step.SpreadVolts.Length); index++)
        {
            var (own, extra) = (step.SpreadVolts[index], ExtraSpreadVolts[index]);
            step.SpreadVolts[index] = step.Volts[index] > 0 ? Math.Sqrt((own * own) + (extra * extra)) : own;
        }

        return Findings.IsEmpty && meters is null ? step : (meters?.AsRead(step) ?? step) with { Findings = Findings };
    }
}
