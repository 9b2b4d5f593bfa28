using Mslp.Estimation;
using Mslp.Tables;
using Mslp.Tables.Cells;
using Mslp.Tables.TimeSeries;
using NodaTime;

namespace Mslp.Cases;

/// <summary>A case's steps. They lie on the local clock, so they are the same whichever of them a run starts with.</summary>
/// <param name="To">The end of the last step.</param>
internal sealed record CaseClock(DateTimeZone Zone, int StepSeconds, Instant From, Instant To)
{
    public const int Hour = 3600;

    private const int DaysLearned = 56;
    private const int MostDays = 3660;

    /// <summary>Null when a key is faulty. The zone is given even then, so that the tables can still be checked.</summary>
    public static CaseClock? Read(CaseDocument document, bool isLive, Findings findings, out DateTimeZone zone)
    {
        var (keys, faultsBefore) = (document.Keys, findings.FaultCount);
        var known = keys.TimeZone is null ? null : TimeSettings.Zone(keys.TimeZone);
        if (keys.TimeZone is not null && known is null)
        {
            Fault("time-zone", TimeSettings.UnknownZone(keys.TimeZone));
        }

        zone = known ?? DateTimeZone.Utc;
        var step = TimeSettings.Seconds(keys.Step) ?? 0;
        if (step == 0 || step % 60 != 0 || Hour % step != 0)
        {
            Fault("step", $"step is {Quoted.Text(keys.Step)}, but must be whole minutes that divide an hour, such as 5min, 15min or 1h.");
        }

        var from = Time("from", keys.From, zone);
        var to = isLive && keys.To == "" ? from + Duration.FromSeconds(1) : Time("to", keys.To, zone);
        if (from >= to || to - from > Duration.FromDays(MostDays))
        {
            Fault("to", $"to is {Quoted.Text(keys.To)}, but must be after from, {Quoted.Text(keys.From)}, and within 10 years of it.");
        }

        if (known is null || from is null || to is null || findings.FaultCount > faultsBefore)
        {
            return null;
        }

        var clock = new CaseClock(zone, step, from.Value, to.Value);
        if (clock.StepAt(from.Value) is var start && start != from)
        {
            Fault("from", $"from is {Quoted.Text(keys.From)}, but steps of {Wording.Length(step)} start on the hour. "
                + $"Write {Wording.Time(start)}.");
        }

        return clock with { From = start, To = clock.EndOfStepBefore(to.Value) };

        void Fault(string key, string message) => findings.Fault(document.PlaceOf(key).Fault(message));

        Instant? Time(string key, string? text, DateTimeZone zone)
        {
            var stamp = TimeText.TryParseAlone(text?.Trim(), out var time) ? new WallClock(zone).Resolve(time) : (Stamp?)null;

            // Where the clocks change at midnight, a bare date still means the start of its day.
            if (stamp is { } found && (found is { IsSkipped: false, IsRepeated: false } || time.Seconds % 86_400 == 0))
            {
                return Instant.FromUnixTimeSeconds(found.Earlier);
            }

            if (text is not null)
            {
                Fault(key, $"{key} is {Quoted.Text(text)}, " + (stamp is null ? $"but must be a time like {TimeText.Example}."
                    : $"which {(stamp.Value.IsSkipped ? "never occurs" : "occurs twice")} in {zone.Id} as the clocks change. "
                        + "Write it with an offset."));
            }

            return null;
        }
    }

    /// <summary>The start of the step that holds a time.</summary>
    public Instant StepAt(Instant time) => Floor(time, StepSeconds);

    /// <summary>The time itself when a step ends at it, or else the end of the step that holds it.</summary>
    public Instant EndOfStepBefore(Instant time) => StepAt(time.PlusTicks(-1)) + Duration.FromSeconds(StepSeconds);

    /// <summary>The start of the 8 weeks before a time's midnight, whether they are counted in days or in hours.</summary>
    public Instant PastOf(Instant time)
    {
        var date = time.InZone(Zone).Date;
        return Instant.Min(StartOf(date.PlusDays(-DaysLearned)), StartOf(date) - Duration.FromDays(DaysLearned));
    }

    /// <summary>
    /// The steps of a given length that lie in phase with <paramref name="anchor"/>'s local hour, and end by <paramref name="to"/>.
    /// </summary>
    public TimeGrid Grid(Instant from, Instant to, int step, Instant anchor)
    {
        var origin = Floor(anchor, Hour).ToUnixTimeSeconds();
        var start = origin + ((long)Math.Floor((from.ToUnixTimeSeconds() - origin) / (double)step) * step);
        return new TimeGrid(start, step, (int)Math.Max(0, (to.ToUnixTimeSeconds() - start) / step));
    }

    /// <summary>Every second Monday's midnight among the steps. A week's steps share an audit, which no part then repeats.</summary>
    public ImmutableArray<Instant> Fortnights()
    {
        var first = From.InZone(Zone).Date.Next(IsoDayOfWeek.Monday);
        return [.. Enumerable.Range(0, MostDays).Select(part => StepAt(StartOf(first.PlusWeeks(2 * part)))).TakeWhile(start => start < To)];
    }

    private Instant StartOf(LocalDate date) => Zone.AtLeniently(date.AtMidnight()).ToInstant();

    private Instant Floor(Instant time, int seconds)
    {
        var unix = time.ToUnixTimeSeconds();
        return Instant.FromUnixTimeSeconds(unix - ((unix + Zone.GetUtcOffset(time).Seconds) % seconds));
    }
}
