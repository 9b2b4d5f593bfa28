using Mslp.Server.Rows;

namespace Mslp.Server.Feeders;

/// <summary>What a meter has sent so far.</summary>
internal sealed record MeterLog(Instant Newest, ImmutableArray<string> Columns);

/// <summary>A feeder's refused messages, in brief.</summary>
/// <param name="Cause">The first fault of the newest.</param>
internal sealed record RefusedRows(long Messages, Instant LastAt, string Cause);

/// <summary>
/// The record of which estimates a feeder is owed. It is stored in the same transaction as the rows that change it, and as the
/// estimates that settle it, so a crash at any moment leaves it true.
/// </summary>
/// <remarks>
/// A reading enters its own step, the next 24 hours' screening, and every later day's fit. What a change touches is therefore
/// everything from one step on, and one time says what is owed.
/// </remarks>
internal sealed record Ledger
{
    /// <summary>The first step that the worker has still to make.</summary>
    public required Instant NextStep { get; init; }

    /// <summary>Steps before this have heard from every meter or waited out their grace.</summary>
    public required Instant ReadyUntil { get; init; }

    /// <summary>The end of the step of the newest reading.</summary>
    public required Instant HeardUntil { get; init; }

    public required long StepSeconds { get; init; }

    /// <summary>The first step that rows have touched since the last claim.</summary>
    public Instant? ReviseFrom { get; init; }

    /// <summary>The earliest row that changed since the last claim, however old. A day fitted after it is out of date.</summary>
    public Instant? ChangedFrom { get; init; }

    /// <summary>Counts the times that work was taken. Only the latest taker may store estimates.</summary>
    public long Claim { get; init; }

    /// <summary>When, by the clock, the steps before <see cref="GraceUntil"/> stop waiting for their meters.</summary>
    public Instant? GraceEnds { get; init; }

    public Instant? GraceUntil { get; init; }

    /// <summary>When, by the clock, <see cref="HeardUntil"/> last moved.</summary>
    public Instant? HeardAt { get; init; }

    public ImmutableDictionary<string, MeterLog> Meters { get; init; } = [];

    /// <summary>The meters of the case that sent nothing for the newest ready step.</summary>
    public ImmutableArray<string> SilentMeters { get; init; } = [];

    /// <summary>Why the last attempt to work failed, until one succeeds.</summary>
    public string? Error { get; init; }

    public int Failures { get; init; }

    public Instant? RetryAt { get; init; }

    /// <summary>Counts the changes of its switching rows, so that a worker need not read them all for each step.</summary>
    public long SwitchingVersion { get; init; }

    /// <summary>By how many minutes the audit found meters' stamps late. Their rows belong to steps that much earlier.</summary>
    public ImmutableDictionary<string, int> LateMinutes { get; init; } = [];

    public RefusedRows? Refused { get; init; }

    /// <summary>Whether its rows are played back, so that their age says nothing of its meters.</summary>
    public bool IsReplay { get; init; }

    /// <summary>Whether rows were refused about as lately as others were taken.</summary>
    public bool IsRefusing => Refused is not null && !(Refused.LastAt + Duration.FromSeconds(2 * StepSeconds) < HeardAt);

    /// <summary>The age at which a reading or an estimate no longer stands for the present.</summary>
    public Duration StaleAfter => Duration.FromSeconds(2 * StepSeconds) + Duration.FromHours(1);

    public Instant OwedFrom => Earlier(ReviseFrom, NextStep);

    public long OwedSteps => Math.Max(0, (long)(HeardUntil - OwedFrom).TotalSeconds / StepSeconds);

    public int ChannelCount => Meters.Values.Sum(meter => meter.Columns.Length);

    /// <summary>When there will next be work, if no more rows come.</summary>
    public Instant? DueAt => RetryAt ?? (OwedFrom < ReadyUntil ? NodaConstants.UnixEpoch : GraceEnds);

    /// <summary>When the whole feeder counts as silent: once it has let two steps go by, or its newest reading is stale.</summary>
    public Instant? SilentAt => HeardAt + Duration.FromSeconds(2 * StepSeconds) + Duration.FromMinutes(1) is { } overdue
        ? Earlier(IsReplay ? null : HeardUntil + StaleAfter, overdue)
        : null;

    public static Ledger Open(Timetable timetable) => new()
    {
        NextStep = timetable.From,
        ReadyUntil = timetable.From,
        HeardUntil = timetable.From,
        StepSeconds = (long)timetable.Step.TotalSeconds,
    };

    /// <param name="changes">For each meter or load whose values changed, the earliest time at which they did.</param>
    public Ledger Receive(RowSet rows, Dictionary<string, Instant> changes, Timetable timetable, ServerSettings settings, Instant now)
    {
        if (rows.Kind != TableKind.Readings)
        {
            return changes.Values.Min(time => (Instant?)time) is not { } first ? this
                : rows.Kind == TableKind.History ? Touch(first, timetable.NextDay(first), timetable, settings)
                : Switch(first, timetable, settings);
        }

        var ledger = this;
        var used = changes.Where(change => timetable.Awaited.Contains(change.Key) || change.Value < timetable.HoldsFrom);
        if (used.Min(change => (Instant?)change.Value - Duration.FromMinutes(LateMinutes.GetValueOrDefault(change.Key))) is { } earliest)
        {
            ledger = Touch(earliest, timetable.Floor(earliest), timetable, settings);
        }

        var meters = Meters.ToBuilder();
        foreach (var (key, series) in rows.Series)
        {
            var (newest, columns) = meters.GetValueOrDefault(key.Name) ?? new MeterLog(series.Last, []);
            meters[key.Name] = new MeterLog(
                Instant.Max(newest, series.Last), columns.Contains(key.Column) ? columns : columns.Add(key.Column));
        }

        return (ledger with { Meters = meters.ToImmutable() }).Advance(timetable, settings, now);
    }

    /// <summary>Starts afresh under a new definition, from what its meters have sent.</summary>
    /// <param name="revised">The first step to make again, unless an earlier one is owed.</param>
    public Ledger Redefine(Timetable timetable, Instant revised, ServerSettings settings, Instant now)
    {
        var from = Instant.Min(OwedFrom, revised);
        var fresh = Open(timetable) with
        {
            NextStep = Instant.Max(timetable.From, timetable.Floor(from)),
            Meters = Meters,
            Claim = Claim + 1,
            ChangedFrom = ChangedFrom,
            LateMinutes = LateMinutes,
            SwitchingVersion = SwitchingVersion,
            Refused = Refused,
            IsReplay = IsReplay,
        };
        return fresh.Advance(timetable, settings, now) with { HeardAt = HeardAt };
    }

    /// <summary>Stops waiting for meters: the rows of a case are all there at once. As in a batch, any meter's row makes a step.</summary>
    public Ledger Release(Timetable timetable, Instant now)
    {
        var heard = timetable.Withheld.Select(meter => EndOf(meter, timetable)).Where(end => end <= now).Append(HeardUntil).Max();
        var heardAt = HeardAt ?? (heard > timetable.From ? now : null);
        return (this with { HeardUntil = heard, HeardAt = heardAt, ReadyUntil = heard, GraceEnds = null, GraceUntil = null })
            .NoteSilence(timetable);
    }

    /// <summary>Owes every step from one on, whatever the horizon.</summary>
    public Ledger Revise(Instant step) =>
        this with { ReviseFrom = Earlier(ReviseFrom, step), ChangedFrom = NodaConstants.BclEpoch, RetryAt = null };

    /// <summary>Takes the work. Rows that come from now on are recorded afresh, so the taker's result cannot hide them.</summary>
    public Ledger Take(Timetable timetable, ServerSettings settings, Instant now)
    {
        var taken = (this with { NextStep = OwedFrom, ReviseFrom = null, ChangedFrom = null, Claim = Claim + 1, RetryAt = null })
            .Advance(timetable, settings, now);
        return taken.NextStep < taken.ReadyUntil ? taken : taken.Settle(taken.NextStep);
    }

    public Ledger Settle(Instant until) => this with { NextStep = until, Error = null, Failures = 0 };

    /// <summary>Waits 2, 4, 8 and at most 256 seconds before the next attempt.</summary>
    public Ledger Fail(string error, Instant now) =>
        this with { Error = error, Failures = Failures + 1, RetryAt = now + Duration.FromSeconds(2 << Math.Min(Failures, 7)) };

    /// <summary>The oldest step that a late row revises.</summary>
    public Instant HorizonStart(ServerSettings settings) => HeardUntil - Duration.FromSeconds(StepSeconds) - settings.Horizon;

    private Ledger Touch(Instant changed, Instant step, Timetable timetable, ServerSettings settings) => this with
    {
        ChangedFrom = Earlier(ChangedFrom, changed),
        ReviseFrom = Earlier(ReviseFrom, Instant.Max(Instant.Max(step, timetable.From), timetable.Floor(HorizonStart(settings)))),
    };

    /// <summary>A wrong state spoils all later steps, so switching revises past the horizon, while rows are kept to fit on.</summary>
    private Ledger Switch(Instant changed, Timetable timetable, ServerSettings settings)
    {
        var oldest = HeardUntil - settings.Retention + ServerSettings.LookBack ?? timetable.From;
        return this with
        {
            SwitchingVersion = SwitchingVersion + 1,
            ChangedFrom = Earlier(ChangedFrom, changed.PlusTicks(-1)),
            ReviseFrom = Earlier(ReviseFrom, timetable.Ceiling(Instant.Max(Instant.Max(changed, oldest), timetable.From))),
        };
    }

    private Ledger Advance(Timetable timetable, ServerSettings settings, Instant now)
    {
        // An evaluation meter changes no estimate, so its clock starts no step.
        var heard = (timetable.Awaited.IsEmpty ? timetable.Withheld : timetable.Awaited)
            .Select(meter => EndOf(meter, timetable)).Append(HeardUntil).Max();
        var heardAt = heard > HeardUntil ? now : HeardAt;
        var ready = Instant.Max(ReadyUntil, timetable.Awaited.Select(meter => EndOf(meter, timetable)).Append(heard).Min());
        var (ends, until) = (GraceEnds, GraceUntil);

        // One grace period runs at a time. The steps that came during it share the next, counted from the last of them.
        while (ready < heard && !(until > ready && ends > now))
        {
            if (until > ready)
            {
                ready = until.Value;
            }

            // A meter with a fast clock reports for a step that has not begun, and the others are not late for that.
            (ends, until) = (Instant.Max(heardAt ?? now, heard - timetable.Step) + settings.Grace, heard);
        }

        (ends, until) = ready < heard ? (ends, until) : (null, null);
        var advanced = this with { HeardUntil = heard, HeardAt = heardAt, ReadyUntil = ready, GraceEnds = ends, GraceUntil = until };
        return advanced.NoteSilence(timetable);
    }

    /// <summary>Nobody waits for an evaluation meter, so it is allowed to be a step behind.</summary>
    private Ledger NoteSilence(Timetable timetable) => this with
    {
        SilentMeters =
        [
            .. timetable.Awaited.Where(meter => EndOf(meter, timetable) < ReadyUntil),
            .. timetable.Withheld.Where(meter => EndOf(meter, timetable) + timetable.Step < ReadyUntil),
        ],
    };

    private Instant EndOf(string meter, Timetable timetable) =>
        Meters.TryGetValue(meter, out var log)
            ? Instant.Max(timetable.From, timetable.StepOf(log.Newest) + timetable.Step)
            : timetable.From;

    private static Instant Earlier(Instant? known, Instant other) => Instant.Min(known ?? other, other);
}
