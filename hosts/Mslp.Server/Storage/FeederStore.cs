using System.Data.Common;
using Mslp.Server.Feeders;

namespace Mslp.Server.Storage;

/// <summary>Each feeder's ledger and standing. Locking its row is what orders all writes to one feeder.</summary>
internal sealed class FeederStore(Database database)
{
    private const int Silent = (int)FeederState.Silent;

    public static Task<FeederRecord?> Lock(Sql sql, string id) =>
        sql.Lock($"SELECT id, revision, ledger, latest, periods FROM feeders WHERE id = {id}", Read);

    /// <returns>False when the feeder is there already.</returns>
    public static async Task<bool> Add(Sql sql, FeederRecord feeder) =>
        await sql.Run($"""
            INSERT INTO feeders (id, revision, ledger, severity)
            VALUES ({feeder.Id}, {feeder.Revision}, {StoredJson.Write(feeder.Ledger)}, 0)
            ON CONFLICT DO NOTHING
            """) == 1;

    public static async Task<FeederRecord> Save(Sql sql, FeederRecord feeder)
    {
        var latest = feeder.Latest is null ? null : StoredJson.Write(feeder.Latest);
        await sql.Run($"""
            UPDATE feeders SET revision = {feeder.Revision}, ledger = {StoredJson.Write(feeder.Ledger)}, latest = {latest},
                due_at = {feeder.Ledger.DueAt}, silent_at = {feeder.Ledger.SilentAt}, severity = {feeder.Severity},
                periods = {StoredJson.Write(feeder.Periods)},
                finding_count = {feeder.Latest?.Findings?.Count ?? 0}, finding_harm = {feeder.Latest?.Findings?.HarmV ?? 0}
            WHERE id = {feeder.Id}
            """);
        return feeder;
    }

    /// <summary>Works out again the columns that follow from each feeder's record, whose rules a new version may change.</summary>
    public static async Task Reindex(Sql sql)
    {
        foreach (var id in await sql.All($"SELECT id FROM feeders", row => row.GetString(0)))
        {
            await Save(sql, (await Lock(sql, id))!);
        }
    }

    public Task<FeederRecord?> Find(string id) =>
        database.Read(sql => sql.First($"SELECT id, revision, ledger, latest, periods FROM feeders WHERE id = {id}", Read));

    public Task<long?> RevisionOf(string id) =>
        database.Read(sql => sql.First($"SELECT revision FROM feeders WHERE id = {id}", row => (long?)row.GetInt64(0)));

    /// <summary>Changes a ledger, unless the feeder is gone or has another definition.</summary>
    /// <returns>The feeder before and after.</returns>
    public Task<(FeederRecord Before, FeederRecord After)?> Change(
        string id, long revision, Durability durability, Func<Ledger, Ledger> change) =>
        database.Write<(FeederRecord, FeederRecord)?>(durability, async sql =>
        {
            if (await Lock(sql, id) is not { } feeder || feeder.Revision != revision)
            {
                return null;
            }

            var changed = await Save(sql, feeder with { Ledger = change(feeder.Ledger) });
            if ((feeder.Ledger.ChangedFrom, changed.Ledger.ChangedFrom) is ({ } time, null))
            {
                await WeekStore.Outdate(sql, id, time);
            }

            return (feeder, changed);
        });

    public async Task<bool> Delete(string id) =>
        await database.Write(Durability.Flushed, async sql =>
        {
            var count = await sql.Run($"DELETE FROM feeders WHERE id = {id}");
            await sql.Run($"DELETE FROM refused_messages WHERE feeder = {id} AND {count} > 0");
            return count;
        }) > 0;

    public Task<List<(string Feeder, Instant DueAt)>> Due(Instant now) =>
        database.Read(sql => sql.All(
            $"SELECT id, due_at FROM feeders WHERE due_at <= {now}", row => (row.GetString(0), row.GetInstant(1))));

    /// <summary>The feeders that are expected to send more.</summary>
    public Task<List<string>> Live(Instant now) =>
        database.Read(sql => sql.All($"SELECT id FROM feeders WHERE silent_at >= {now}", row => row.GetString(0)));

    /// <param name="byFindings">Ranks by the harm of wrong records first, and only then by state.</param>
    public Task<List<FeederRecord>> WorstFirst(string containing, bool byFindings, int offset, int limit, Instant now) =>
        database.Read(sql => sql.All(
            $"""
            SELECT id, revision, ledger, latest, periods FROM feeders
            WHERE {containing} = '' OR replace(lower(id), lower({containing}), '') <> lower(id)
            ORDER BY finding_harm * {(byFindings ? 1 : 0)} DESC, finding_count * {(byFindings ? 1 : 0)} DESC,
                CASE WHEN silent_at < {now} AND severity < {Silent} THEN {Silent} + severity / {Silent} ELSE severity END DESC, id
            LIMIT {limit} OFFSET {offset}
            """,
            Read));

    /// <summary>How many feeders are in each state, how many have work due, and how many findings they have.</summary>
    public async Task<(Dictionary<FeederState, long> States, long Due, long Findings)> Count(Instant now)
    {
        var groups = await database.Read(sql => sql.All(
            $"""
            SELECT CASE WHEN silent_at < {now} AND severity < {Silent} THEN {Silent} ELSE CAST(floor(severity) AS INTEGER) END,
                count(*), count(CASE WHEN due_at <= {now} THEN 1 END), sum(finding_count)
            FROM feeders GROUP BY 1
            """,
            row => (State: (FeederState)row.GetInt32(0), Count: row.GetInt64(1), Due: row.GetInt64(2), Findings: row.GetInt64(3))));
        return (
            Enum.GetValues<FeederState>().ToDictionary(state => state, state => groups.Find(group => group.State == state).Count),
            groups.Sum(group => group.Due),
            groups.Sum(group => group.Findings));
    }

    private static FeederRecord Read(DbDataReader row) => new(
        row.GetString(0),
        row.GetInt64(1),
        StoredJson.Read<Ledger>(row.GetString(2)),
        row.GetStringOrNull(3) is { } latest ? StoredJson.Read<LatestStep>(latest) : null)
    {
        Periods = row.GetStringOrNull(4) is { } periods ? StoredJson.Read<ImmutableArray<NetworkPeriod>>(periods) : [new(row.GetInt64(1))],
    };
}
