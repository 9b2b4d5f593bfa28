using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Reporting.Pages;
using NodaTime;

namespace Mslp.Reporting.Sections;

internal enum Verdict
{
    Unknown,
    Within,

    /// <summary>Some values are beyond a limit, but no more than the rules allow.</summary>
    Excursions,
    Outside,

    /// <summary>No rule is seen to be broken, but the estimate could have missed it.</summary>
    Unsure,

    /// <summary>A part has lost its supply, or its neutral.</summary>
    Outage,
}

/// <summary>The verdict on a run: lost supply first, then the limits, and never a clean one where the estimate could not see.</summary>
/// <param name="unobservedFeeders">Counts the feeders of a town that no meter has seen.</param>
internal sealed class Judgement(Case subject, Compliance compliance, Func<int> unobservedFeeders)
{
    /// <summary>Every link drops a message now and then, so this share of steps may go without most of their readings.</summary>
    private const double ToleratedShare = 0.02;

    private readonly Spell unsupplied = new();
    private readonly Spell brokenNeutral = new();
    private readonly Spell unknown = new();
    private readonly Spell unexplained = new();
    private readonly Spell unread = new();
    private double mostUnexplained = 1;
    private int steps;

    public Verdict Verdict =>
        unsupplied.Steps + brokenNeutral.Steps > 0 ? Verdict.Outage
        : compliance.Verdict is Verdict.Within or Verdict.Excursions && Doubt is not null ? Verdict.Unsure
        : compliance.Verdict;

    public string Headline => Verdict switch
    {
        Verdict.Outage => (unsupplied.Steps, brokenNeutral.Steps) switch
        {
            (_, 0) => unsupplied.Lasts ? "Supply is lost" : "Supply was lost",
            (0, _) => "Broken neutral",
            _ => "Lost supply and a broken neutral",
        },
        Verdict.Unsure => $"{(compliance.Verdict == Verdict.Within ? "No violation seen" : "Only brief excursions seen")}, but {Doubt}",
        Verdict.Within => "Within limits",
        Verdict.Excursions => "Within limits, with brief excursions",
        Verdict.Outside => "Outside limits",
        _ => "No voltage could be judged",
    };

    private string? Doubt =>
        unread.Steps > steps / 2 ? "most readings were rejected or missing"
        : unexplained.Steps > 0 ? "nothing explains some readings"
        : unknown.Steps > 0 ? "some voltages are unknown"
        : unread.Steps > ToleratedShare * steps ? "at times most readings were rejected or missing"
        : steps < subject.StepCount ? "some steps have no estimate"
        : unobservedFeeders() > 0 ? "not every feeder has a meter"
        : null;

    /// <summary>Takes a step that has an estimate.</summary>
    /// <param name="lostShare">The share of its readings that were missing or rejected.</param>
    public void Add(StepEstimate step, StepCheck check, double lostShare)
    {
        steps++;
        unsupplied.Add(step.Time, check.UnsuppliedBuses > 0 || step.Events.Any(one => one.Kind == GridEventKind.Outage));
        brokenNeutral.Add(step.Time, step.Events.Any(one => one.Kind == GridEventKind.Neutral));
        unknown.Add(step.Time, check.UnknownBuses > 0);
        unexplained.Add(step.Time, step.Unexplained > 1);
        unread.Add(step.Time, lostShare > 0.5 || step.Status == StepStatus.PriorOnly);
        mostUnexplained = Math.Max(mostUnexplained, step.Unexplained);
    }

    public void AddTo(JsonObject answer)
    {
        answer["verdict"] = Verdict.ToString().ToLowerInvariant();
        answer["byLimits"] = compliance.Verdict.ToString().ToLowerInvariant();
        answer["headline"] = Headline;
        answer["unsupplied"] = unsupplied.ToJson(compliance.Worst.UnsuppliedBuses);
        answer["brokenNeutral"] = brokenNeutral.ToJson(null);
        answer["unknown"] = unknown.ToJson(compliance.Worst.UnknownBuses);
        answer["unexplained"] = unexplained.ToJson(mostUnexplained);
        answer["unread"] = unread.ToJson(null);
    }

    /// <summary>The steps at which something holds.</summary>
    private sealed class Spell
    {
        private Instant first;

        public int Steps { get; private set; }

        public bool Lasts { get; private set; }

        public void Add(Instant time, bool holds) => (first, Steps, Lasts) = (Steps == 0 ? time : first, Steps + (holds ? 1 : 0), holds);

        public JsonObject? ToJson(double? most) =>
            Steps == 0
                ? null : new() { ["steps"] = Steps, ["first"] = Json.Time(first), ["lasts"] = Lasts, ["most"] = Json.Number(most, 2) };
    }
}
