using Mslp.Grid;
using NodaTime;

namespace Mslp.Estimation.Auditing;

/// <summary>Holds an audit's answer to its contract.</summary>
internal static class AuditChecks
{
    public static AuditResult Checked(this AuditResult result, Part<IAudit> part, Case source)
    {
        if (result.Findings.IsDefault || result.Findings.Contains(null!) || result.SpreadVolts.IsDefault || result.CustomerPhases is null)
        {
            throw part.Fault("returned null");
        }

        if (!result.SpreadVolts.IsEmpty)
        {
            part.RequireNumbers(result.SpreadVolts.AsSpan(), 3 * source.Feeder.Buses.Length, "spreads");
        }

        foreach (var finding in result.Findings)
        {
            if (Misfit(finding, source) is { } misfit)
            {
                throw part.Fault($"returned a finding on {Quoted.Text(finding.Element)} with {misfit}");
            }
        }

        try
        {
            // A case may accept any of them.
            _ = result.Findings.All(finding => finding.Changes.IsEmpty) ? null
                : source.Feeder.With(result.Findings.SelectMany(finding => finding.Changes));
            return result;
        }
        catch (BadInputException error)
        {
            throw part.Fault($"returned a change that does not fit: {error.Message}");
        }
    }

    private static string? Misfit(Finding finding, Case source) => finding switch
    {
        { Probability: not (>= 0 and <= 1) } => "a probability outside 0 to 1",
        _ when !double.IsFinite(finding.EffectVolts) => "an effect that is no number",
        { Bus: { } bus } when (uint)bus >= source.Feeder.Buses.Length => "a bus that does not exist",
        { AddedPower.Columns: not 2 } => "an added power that is not two columns",
        { Meter: { } meter } when (uint)meter.Meter >= source.Estimation.Metering.Meters.Length => "a meter that does not exist",
        { Meter: { } meter } when !meter.Phases.Order().SequenceEqual([1, 2, 3]) => "phases that are no order of 1, 2 and 3",
        { Meter: { } meter } when !double.IsNormal(meter.VoltsFactor * meter.FlowFactor) => "a factor that is zero or no number",
        { Meter: { } meter } when Duration.FromMinutes(meter.LateMinutes) / source.Step % 1 != 0 =>
            "a clock error that is no whole number of steps",
        _ => null,
    };
}
