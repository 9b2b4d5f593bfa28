using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Reporting.Pages;
using NodaTime;

namespace Mslp.Reporting.Sections;

/// <summary>
/// Applies the rules to a whole run. Shares are counted week by week, as in EN 50160; a last part-week joins the one before.
/// </summary>
internal sealed class Compliance(Case subject, LimitSettings limits)
{
    private readonly int stepsPerWeek = Math.Max(1, (int)(Duration.FromDays(7) / subject.Step));
    private readonly int stepCount = subject.StepCount;
    private readonly int[] phaseCounts = new int[3 * subject.Feeder.Buses.Length];
    private readonly int[] unbalanceCounts = new int[subject.Feeder.Buses.Length];
    private Share outsideRange;
    private Share unbalanced;
    private int week;
    private int stepsThisWeek;

    /// <summary>The worst of all steps so far.</summary>
    public StepCheck Worst { get; private set; } = new();

    /// <summary>By the limits alone.</summary>
    public Verdict Verdict =>
        Worst.Lowest is null ? Verdict.Unknown
        : Rules().Any(rule => rule.IsMet == false) ? Verdict.Outside
        : Worst.Violations > 0 ? Verdict.Excursions
        : Verdict.Within;

    private double MaxOverPercent => Math.Max(limits.MaxOverPercent, limits.OverPercent);

    private double MaxUnderPercent => Math.Max(limits.MaxUnderPercent, limits.UnderPercent);

    public void Add(int step, StepCheck check, ReadOnlySpan<Violation> violations)
    {
        var weekOfStep = Math.Min(step / stepsPerWeek, Math.Max(0, (stepCount / stepsPerWeek) - 1));
        if (weekOfStep != week)
        {
            (outsideRange, unbalanced) = (Larger(outsideRange, phaseCounts), Larger(unbalanced, unbalanceCounts));
            (week, stepsThisWeek) = (weekOfStep, 0);
            Array.Clear(phaseCounts);
            Array.Clear(unbalanceCounts);
        }

        Worst = Worst.Worst(check);
        stepsThisWeek++;
        foreach (ref readonly var violation in violations)
        {
            // The standard counts interruptions apart from the range of the voltage.
            if (violation.Kind is ViolationKind.Undervoltage or ViolationKind.Overvoltage)
            {
                phaseCounts[(3 * violation.Element) + violation.Phase - 1]++;
            }
            else if (violation.Kind == ViolationKind.Unbalance)
            {
                unbalanceCounts[violation.Element]++;
            }
        }
    }

    public JsonObject ToJson() => new()
    {
        ["limits"] = new JsonObject
        {
            ["over"] = limits.OverPercent,
            ["under"] = limits.UnderPercent,
            ["within"] = limits.WithinPercent,
            ["maxOver"] = MaxOverPercent,
            ["maxUnder"] = MaxUnderPercent,
            ["unbalance"] = limits.UnbalancePercent,
            ["loading"] = limits.LoadingPercent,
            ["areStandard"] = limits with { NominalVolts = 0, LoadingPercent = 100 } == new LimitSettings(),
        },
        ["lowest"] = ToJson(Worst.Lowest),
        ["highest"] = ToJson(Worst.Highest),
        ["riskiest"] = ToJson(Worst.Riskiest),
        ["probability"] = Json.Number(Worst.Probability, 4),
        ["unbalance"] = Worst.Unbalance is { } skew ? ToJson(skew, "bus", skew.Index) : null,
        ["loading"] = Worst.Loading is { } load ? ToJson(load, "name", subject.Feeder.Branches[load.Index].Name) : null,
        ["rules"] = new JsonObject(Rules().Select(rule => KeyValuePair.Create(rule.Name, (JsonNode?)new JsonObject
        {
            ["isMet"] = rule.IsMet,
            ["percent"] = Json.Number(rule.Percent, 3),
            ["bus"] = rule.Bus,
        }))),
    };

    public static JsonObject? ToJson(VoltageAt? at) => at is null ? null : new()
    {
        ["time"] = Json.Time(at.Time),
        ["bus"] = at.Bus,
        ["phase"] = at.Phase,
        ["volts"] = Json.Number(at.Volts, 3),
        ["percent"] = Json.Number(100 * (at.PerUnit - 1), 3),
        ["spread"] = Json.Number(at.SpreadVolts, 3),
    };

    private static JsonObject ToJson(Peak peak, string key, JsonNode where) =>
        new() { ["time"] = Json.Time(peak.Time), [key] = where, ["percent"] = Json.Number(peak.Percent, 3) };

    private Rule[] Rules()
    {
        var (range, skew) = (Larger(outsideRange, phaseCounts), Larger(unbalanced, unbalanceCounts));
        var (low, high) = (100 * (Worst.Lowest?.PerUnit - 1), 100 * (Worst.Highest?.PerUnit - 1));
        return
        [
            ShareRule("range", Worst.Lowest is null ? null : range, range.Index / 3),
            new("floor", low, low is null ? null : -low <= MaxUnderPercent + 1e-9, Worst.Lowest?.Bus),
            new("ceiling", high, high is null ? null : high <= MaxOverPercent + 1e-9, Worst.Highest?.Bus),
            ShareRule("unbalance", Worst.Unbalance is null ? null : skew, skew.Index),
            new("loading", Worst.LoadingPercent, Worst.Loading is null ? null : Worst.LoadingPercent <= limits.LoadingPercent, null),
        ];
    }

    private Rule ShareRule(string name, Share? beyond, int bus) => beyond is { Percent: var percent }
        ? new(name, 100 - percent, 100 - percent >= limits.WithinPercent - 1e-9, percent > 0 ? bus : null)
        : new(name, null, null, null);

    private Share Larger(Share earlier, int[] counts)
    {
        var most = counts.Length == 0 ? 0 : counts.Max();
        var percent = 100.0 * most / Math.Max(stepsThisWeek, 1);
        return percent > earlier.Percent ? new Share(percent, Array.IndexOf(counts, most)) : earlier;
    }

    /// <summary>The largest share of a week's steps that one phase or bus spent beyond a limit.</summary>
    private readonly record struct Share(double Percent, int Index);

    private sealed record Rule(string Name, double? Percent, bool? IsMet, int? Bus);
}
