using Mslp.Estimation;

namespace Mslp.Server.Feeders;

/// <summary>A feeder's steps, and the meters that report for them.</summary>
/// <param name="From">The first step.</param>
/// <param name="Awaited">The estimation meters.</param>
/// <param name="Withheld">The evaluation meters.</param>
internal sealed record Timetable(
    Instant From, Duration Step, DateTimeZone Zone, ImmutableArray<string> Awaited, ImmutableArray<string> Withheld)
{
    /// <summary>When these meters took over from those of an earlier case, if they did.</summary>
    public Instant? HoldsFrom { get; init; }

    /// <summary>
    /// The step that a meter has reported for, given its reading's time. A clock that is a few seconds slow means the next.
    /// </summary>
    public Instant StepOf(Instant time) => Floor(time + Duration.FromSeconds(29));

    /// <summary>The last step that starts at or before a time.</summary>
    public Instant Floor(Instant time)
    {
        var ticks = Step.BclCompatibleTicks;
        return time.PlusTicks(-((((time.ToUnixTimeTicks() - From.ToUnixTimeTicks()) % ticks) + ticks) % ticks));
    }

    /// <summary>The first step that starts at or after a time.</summary>
    public Instant Ceiling(Instant time) => Floor(time.PlusTicks(-1)) + Step;

    public LocalDate DateOf(Instant time) => time.InZone(Zone).Date;

    public Instant MidnightOf(LocalDate date) => Zone.AtStartOfDay(date).ToInstant();

    /// <summary>The start of the weeks that a step's day is fitted on.</summary>
    public Instant PastOf(Instant step) => MidnightOf(DateOf(step).PlusWeeks(-FittedDay.LookBackWeeks));

    /// <summary>The first step of the local day after a time's.</summary>
    public Instant NextDay(Instant time) => Ceiling(MidnightOf(DateOf(time).PlusDays(1)));
}
