using Mslp.Plugins.Audit.Model;
using Mslp.Plugins.Audit.Searches;

namespace Mslp.Plugins.Audit.Findings;

/// <summary>Turns the likeliest records into findings.</summary>
internal static class Report
{
    /// <summary>The probability from which a finding is applied.</summary>
    public const double Sure = 0.9;

    /// <summary>The probability from which a finding is listed.</summary>
    public const double Possible = 0.3;

    /// <summary>An effect below this is what hourly means and the usual errors of lengths leave over.</summary>
    public const double LeastEffectVolts = 0.08;

    private const double UnseenDropError = 0.04;

    /// <summary>Where much of the feeder seems to be elsewhere, it is the history that does not fit.</summary>
    public static string? Obstacle(Fit fit)
    {
        var written = fit.Past.Homes.Index().Where(home => home.Item.Written is { IsElsewhere: false }).ToArray();
        var foreign = written.Count(home => fit.Hypothesis.Places[home.Index].IsElsewhere);
        return foreign > Math.Max(3, 0.3 * written.Length)
            ? $"the meters do not see the hourly consumption of {foreign} of {written.Length} loads. Check the history's times and unit."
            : null;
    }

    public static AuditResult Of(Fit fit, RecordSearch search)
    {
        var doubts = new Doubts(fit);
        var findings = NetworkFindings.Taps(fit, doubts).ToList();
        var meters = new MeterFindings(fit, search.Last.Meters ?? new MeterSearch(fit));
        findings.AddRange(meters.All());
        if (fit.Past.Hours.Count >= Past.FewestHoursToSearch)
        {
            findings.AddRange(NetworkFindings.Switches(fit, doubts));
            findings.AddRange(CableFindings.Of(fit, search.Last.Cables ?? new CableSearch(fit)));
            findings.AddRange(new LoadFindings(fit, search.Last.Loads ?? new LoadSearch(fit, mayMove: true), doubts).All());
            findings.AddRange(MissingLoadFindings.Of(fit, doubts));
        }

        // Records with faults of the layout have more of them than the meters can show.
        var isFaulty = findings.Exists(finding =>
            finding is
            {
                Probability: >= Possible,
                Kind: FindingKind.Cable or FindingKind.Bus or FindingKind.ForeignLoad or FindingKind.MissingLoad
            });
        doubts.AddShareOfDrops(isFaulty ? UnseenDropError : 0);
        var (customers, hypothesis) = (fit.Past.Day.History.Customers, fit.Hypothesis);
        return new()
        {
            // A sum of probabilities can round to just over 1.
            Findings = [.. findings.Where(finding => finding.IsApplied || finding.Probability >= Possible)
                .Select(finding => finding with { Probability = Math.Min(finding.Probability, 1) })],
            SpreadVolts = doubts.SpreadVolts(),
            CustomerPhases = fit.Past.Homes.Index()
                .Where(home => hypothesis.VoltsPhases[home.Index].Length > 0 && !hypothesis.Places[home.Index].IsElsewhere
                    && home.Item.Volts.Length == customers[home.Item.Customer!.Value].Volts.Columns)
                .ToImmutableDictionary(home => customers[home.Item.Customer!.Value].Name, home =>
                    hypothesis.VoltsPhases[home.Index].ToImmutableArray()),
        };
    }

    /// <summary>The latest four days in which something was measured.</summary>
    public static EvidencePlot Plot(Past past, string title, string unit, double[] measured, double[] asWritten, double[] asFound)
    {
        var end = Array.FindLastIndex(measured, value => !double.IsNaN(value)) + 1;
        var hours = Math.Max(end - 96, 0)..end;
        return new(title, unit, [.. past.Hours.Times[hours]], [.. measured[hours]], [.. asWritten[hours]], [.. asFound[hours]]);
    }
}
