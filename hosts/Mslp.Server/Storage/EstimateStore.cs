using Mslp.Server.Events;
using Mslp.Server.Feeders;

namespace Mslp.Server.Storage;

/// <summary>The steps from <paramref name="From"/> up to <paramref name="Until"/>, made under one claim.</summary>
/// <param name="Details">The packed <see cref="StepDetails"/> of the steps that are new enough to have them.</param>
internal sealed record Slice(
    long Revision, long Claim, Instant From, Instant Until, List<StoredEstimate> Estimates, List<(Instant Time, byte[] Data)> Details,
    LatestStep Latest)
{
    /// <summary>Whether it was made ahead of a revision, which will make it again. It then stays owed.</summary>
    public bool IsProvisional { get; init; }

    /// <summary>Those behind its last step.</summary>
    public ImmutableArray<FindingRow> Findings { get; init; } = [];

    /// <summary>Null to leave <see cref="Ledger.LateMinutes"/> as it is.</summary>
    public ImmutableDictionary<string, int>? LateMinutes { get; init; }

    public List<EventNews> News { get; init; } = [];
}

internal sealed class EstimateStore(Database database, ServerSettings settings)
{
    /// <summary>Stores a slice and strikes it from the ledger.</summary>
    /// <returns>Null when the feeder is gone, or its work has been taken again since.</returns>
    public Task<FeederRecord?> Settle(string id, Slice slice) =>
        database.Write<FeederRecord?>(Durability.Repeatable, async sql =>
        {
            if (await FeederStore.Lock(sql, id) is not { } feeder
                || (feeder.Revision, feeder.Ledger.Claim) != (slice.Revision, slice.Claim))
            {
                return null;
            }

            // A range, because the steps of an earlier definition may lie on another grid.
            await sql.Run($"""
                DELETE FROM estimates WHERE feeder = {id} AND step >= {slice.From} AND step < {slice.Until};
                DELETE FROM estimate_details WHERE feeder = {id} AND step >= {slice.From} AND step < {slice.Until};
                DELETE FROM estimate_details WHERE feeder = {id} AND step < {slice.Until - StepDetails.Life}
                """);
            foreach (var step in slice.Estimates)
            {
                await sql.Run($"""
                    INSERT INTO estimates
                    VALUES ({id}, {step.Time}, {step.Revision}, {step.MadeAt},
                        {step.Status}, {step.Stages}, {step.Seconds}, {step.Note}, {step.Packed},
                        {(step.Marks.IsQuiet ? null : StoredJson.Write(step.Marks))}, {(step.Marks.Ended.IsEmpty ? 0 : 1)})
                    """);
            }

            foreach (var (time, data) in slice.Details)
            {
                await sql.Run($"INSERT INTO estimate_details VALUES ({id}, {time}, {data})");
            }

            var ledger = slice.IsProvisional ? feeder.Ledger : feeder.Ledger.Settle(slice.Until);
            ledger = ledger with { LateMinutes = slice.LateMinutes ?? ledger.LateMinutes };
            await Forget(sql, id, ledger);

            // While an old step is revised, the fleet goes on showing the newest.
            var isNewest = feeder.Latest is null || slice.Latest.Time >= feeder.Latest.Time || slice.Until >= ledger.ReadyUntil;
            var latest = isNewest ? slice.Latest : feeder.Latest! with { MadeAt = slice.Latest.MadeAt };
            if (latest.Findings?.Version != feeder.Latest?.Findings?.Version)
            {
                await EventStore.SaveFindings(sql, id, slice.Findings);
            }

            if (slice.News.Count > 0 && (settings.Mqtt is not null || database.IsShared))
            {
                await EventStore.Announce(sql, id, slice.News, slice.Latest.MadeAt);
            }

            return await FeederStore.Save(sql, feeder with { Ledger = ledger, Latest = latest });
        });

    public Task<List<StoredEstimate>> Between(string feeder, Instant from, Instant to, int limit) =>
        database.Read(sql => sql.All(
            $"""
            SELECT step, revision, made_at, status, stages, seconds, note, volts, marks FROM estimates
            WHERE feeder = {feeder} AND step >= {from} AND step < {to} ORDER BY step LIMIT {limit}
            """,
            row => new StoredEstimate(
                row.GetInstant(0), row.GetInt64(1), row.GetInstant(2), row.GetString(3),
                row.GetInt32(4), row.GetDouble(5), row.GetString(6), row.GetBlob(7))
            {
                Marks = MarksOf(row.GetStringOrNull(8)),
            }));

    /// <summary>The marks of the steps in a span, and of the last step before it.</summary>
    public async Task<Dictionary<Instant, StepMarks>> MarksAround(string feeder, Instant from, Instant to) =>
        (await database.Read(sql => sql.All(
            $"""
            SELECT step, marks FROM estimates WHERE feeder = {feeder} AND step < {to} AND marks IS NOT NULL
                AND step >= coalesce((SELECT max(step) FROM estimates WHERE feeder = {feeder} AND step < {from}), {from})
            """,
            row => (row.GetInstant(0), MarksOf(row.GetString(1)))))).ToDictionary();

    public async Task<Dictionary<Instant, byte[]>> DetailsBetween(string feeder, long revision, Instant from, Instant to) =>
        (await database.Read(sql => sql.All(
            $"""
            SELECT d.step, d.data FROM estimate_details d JOIN estimates e ON e.feeder = d.feeder AND e.step = d.step
            WHERE d.feeder = {feeder} AND e.revision = {revision} AND d.step >= {from} AND d.step < {to}
            """,
            row => (row.GetInstant(0), row.GetBlob(1))))).ToDictionary();

    private static StepMarks MarksOf(string? json) => json is null ? StepMarks.Quiet : StoredJson.Read<StepMarks>(json);

    /// <summary>Age is counted from the first step still owed, so neither a backlog nor an outage costs a fit its past.</summary>
    private async Task Forget(Sql sql, string id, Ledger ledger)
    {
        if (ledger.OwedFrom - settings.Retention is { } before)
        {
            await RowStore.Forget(sql, id, before);
            await sql.Run($"DELETE FROM estimates WHERE feeder = {id} AND step < {before}");
        }
    }
}
