using Mslp.Results;
using Mslp.Server.Api;

namespace Mslp.Server.Events;

/// <summary>A row of <c>events.csv</c>: a run of steps at which the same thing held.</summary>
/// <param name="End">The first step at which it no longer held; null while it lasts.</param>
/// <param name="FirstStep">The first step that showed it. It may have started before.</param>
/// <param name="Stretch">Every branch at which it may lie, when the meters cannot tell them apart.</param>
/// <param name="Source"><c>told</c> by the switching table, or <c>found</c> in the readings.</param>
internal sealed record EventRow(
    Instant Start, Instant? End, string Kind, string Element, string Phases, string State, double Probability, Instant FirstStep,
    ImmutableArray<string> Stretch, string Source)
{
    public static readonly string Outage = ApiJson.NameOf(GridEventKind.Outage);
    public static readonly string Neutral = ApiJson.NameOf(GridEventKind.Neutral);

    /// <summary>Carries the rows that held at one step on to the next.</summary>
    public static (ImmutableArray<EventRow> Holding, ImmutableArray<EventRow> Ended) Advance(
        ImmutableArray<EventRow> before, Instant step, ImmutableArray<GridEvent> events)
    {
        var unmatched = before.ToList();
        ImmutableArray<EventRow> holding = [.. events.Select(Carried)];
        return (holding, [.. unmatched.Select(row => row with { End = step })]);

        EventRow Carried(GridEvent seen)
        {
            var row = new EventRow(
                Instant.Min(seen.Since ?? step, step), null, ApiJson.NameOf(seen.Kind), seen.Element, seen.Phases, seen.State,
                Math.Round(seen.Probability, 6), step, seen.Stretch, seen.IsTold ? "told" : "found");
            return unmatched.FindLast(row.IsSameAs) is { } earlier && unmatched.Remove(earlier) ? earlier.ContinuedBy(row) : row;
        }
    }

    public bool IsSameAs(EventRow other) => ToEvent().IsSameAs(other.ToEvent());

    /// <summary>Joins the runs of steps that are one event: one that is dated back to before the last ended had only gone unseen.</summary>
    public static IEnumerable<EventRow> Joined(IEnumerable<EventRow> runs)
    {
        var rows = new List<EventRow>();
        foreach (var run in runs.OrderBy(run => run.FirstStep))
        {
            if (rows.FindLastIndex(row => row.End >= run.Start && row.End <= run.FirstStep && row.IsSameAs(run)) is >= 0 and var last)
            {
                rows[last] = rows[last].ContinuedBy(run);
            }
            else
            {
                rows.Add(run);
            }
        }

        return rows.OrderBy(row => row.Start);
    }

    public GridEvent ToEvent() => new(Enum.Parse<GridEventKind>(Kind, ignoreCase: true), Element, State, Probability)
    {
        Phases = Phases,
        Since = Start,
        Stretch = Stretch,
        IsTold = Source == "told",
    };

    /// <summary>The event is described as the step saw it that was surest of it.</summary>
    private EventRow ContinuedBy(EventRow later) =>
        (later.Probability >= Probability ? later : this) with { Start = Start, End = later.End, FirstStep = FirstStep };
}
