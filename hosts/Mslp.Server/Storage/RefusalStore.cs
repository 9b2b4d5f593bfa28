using System.Security.Cryptography;
using System.Text;
using Mslp.Server.Feeders;

namespace Mslp.Server.Storage;

/// <summary>A message of which some rows, or all, could not be stored. It is kept whole, since only then can it be read again.</summary>
/// <param name="Kind">The table that it was sent to.</param>
internal sealed record RefusedMessage(string Kind, Instant ReceivedAt, ImmutableArray<InputFault> Faults, byte[] Body)
{
    /// <summary>The same for a message that the broker delivers twice.</summary>
    public string Id { get; init; } = Convert.ToHexStringLower(SHA256.HashData([.. Encoding.UTF8.GetBytes(Kind), .. Body]))[..24];
}

/// <summary>Each feeder's refused messages. The oldest give way when there are too many.</summary>
internal sealed class RefusalStore(Database database, ServerSettings settings, ILogger<RefusalStore> log)
{
    /// <summary>The revision of a message that no definition has read yet. Queries spell it out, to match its index.</summary>
    public const long Unread = 0;

    private const int FaultsKept = 20;

    /// <summary>All the feeders that are not there may keep as much as this many that are.</summary>
    private const int AbsentShares = 20;

    private long MostBytes => (long)settings.MaxBodyMb << 20;

    private long Tolerance => (long)settings.ClockTolerance.TotalMilliseconds;

    /// <param name="revision">The definition that found the faults.</param>
    public async Task Add(Sql sql, string feeder, long revision, IEnumerable<RefusedMessage> messages)
    {
        var serial = await sql.First(
            $"SELECT coalesce(max(serial), 0) FROM refused_messages WHERE feeder = {feeder}", row => row.GetInt64(0));
        foreach (var message in messages)
        {
            await sql.Run($"""
                INSERT INTO refused_messages VALUES ({feeder}, {message.Id}, {++serial}, {message.Kind}, {message.ReceivedAt},
                    {revision}, {Tolerance}, {message.Body.Length}, {Written(message.Faults)}, {message.Body})
                ON CONFLICT (feeder, id) DO NOTHING
                """);
        }

        var dropped = await sql.Run($"""
            DELETE FROM refused_messages WHERE feeder = {feeder} AND serial <= (
                SELECT max(serial) FROM (
                    SELECT serial, count(*) OVER newer AS messages, sum(size) OVER newer AS bytes
                    FROM refused_messages WHERE feeder = {feeder} WINDOW newer AS (ORDER BY serial DESC)) AS kept
                WHERE messages > {settings.MaxRefused} OR bytes > {MostBytes})
            """);
        if (dropped > 0)
        {
            log.RefusedDropped(feeder, dropped);
        }
    }

    /// <summary>Records what a new reading of a message found. One without faults is kept no longer.</summary>
    public Task Update(Sql sql, string feeder, string id, long revision, ImmutableArray<InputFault> faults) => faults.IsEmpty
        ? sql.Run($"DELETE FROM refused_messages WHERE feeder = {feeder} AND id = {id}")
        : sql.Run($"""
            UPDATE refused_messages SET revision = {revision}, tolerance = {Tolerance}, faults = {Written(faults)}
            WHERE feeder = {feeder} AND id = {id}
            """);

    public static async Task<RefusedRows?> Summarise(Sql sql, string feeder) =>
        await sql.First(
            $"""
            SELECT (SELECT count(*) FROM refused_messages WHERE feeder = {feeder}), received_at, faults
            FROM refused_messages WHERE feeder = {feeder} ORDER BY serial DESC LIMIT 1
            """,
            row => new RefusedRows(row.GetInt64(0), row.GetInstant(1), Faults(row.GetString(2))[0].Message));

    /// <summary>Newest first, and without their bodies.</summary>
    public Task<List<RefusedMessage>> List(string feeder, int offset, int limit) =>
        database.Read(sql => sql.All(
            $"""
            SELECT id, kind, received_at, faults FROM refused_messages WHERE feeder = {feeder}
            ORDER BY serial DESC LIMIT {limit} OFFSET {offset}
            """,
            row => new RefusedMessage(row.GetString(1), row.GetInstant(2), Faults(row.GetString(3)), []) { Id = row.GetString(0) }));

    public Task<byte[]?> BodyOf(string feeder, string id) =>
        database.Read(sql => sql.First($"SELECT body FROM refused_messages WHERE feeder = {feeder} AND id = {id}", row => row.GetBlob(0)));

    /// <summary>The newest messages that were refused by another definition, or under a tighter tolerance for clocks.</summary>
    public Task<List<RefusedMessage>> Outdated(string feeder, long revision, int limit) =>
        database.Read(sql => sql.All(
            $"""
            SELECT kind, received_at, body FROM refused_messages
            WHERE feeder = {feeder} AND (revision <> {revision} OR tolerance < {Tolerance}) ORDER BY serial DESC LIMIT {limit}
            """,
            row => new RefusedMessage(row.GetString(0), row.GetInstant(1), [], row.GetBlob(2))));

    public Task<List<string>> FeedersWithOutdated() =>
        database.Read(sql => sql.All(
            $"""
            SELECT DISTINCT f.id FROM refused_messages m JOIN feeders f ON f.id = m.feeder
            WHERE m.revision <> f.revision OR m.tolerance < {Tolerance}
            """,
            row => row.GetString(0)));

    /// <summary>The names that have messages and are no feeder, most messages first.</summary>
    public Task<List<(string Feeder, long Messages)>> Absent(int offset, int limit) =>
        database.Read(sql => sql.All(
            $"""
            SELECT feeder, count(*) FROM refused_messages WHERE revision = 0 AND feeder NOT IN (SELECT id FROM feeders)
            GROUP BY feeder ORDER BY 2 DESC, 1 LIMIT {limit} OFFSET {offset}
            """,
            row => (row.GetString(0), row.GetInt64(1))));

    /// <summary>Bounds the messages of all absent feeders together, since there is no end to their names.</summary>
    public async Task TrimAbsent()
    {
        var dropped = await database.Write(Durability.Repeatable, sql => sql.Run($"""
            DELETE FROM refused_messages WHERE (feeder, id) IN (
                SELECT feeder, id FROM (
                    SELECT feeder, id, count(*) OVER newer AS messages, sum(size) OVER newer AS bytes
                    FROM refused_messages WHERE revision = 0
                    WINDOW newer AS (ORDER BY received_at DESC, serial DESC, feeder)) AS kept
                WHERE messages > {(long)AbsentShares * settings.MaxRefused} OR bytes > {AbsentShares * MostBytes})
            """));
        if (dropped > 0)
        {
            log.RefusedDropped("feeders that are not there", dropped);
        }
    }

    public Task<int> Discard(string feeder) =>
        database.Write(Durability.Flushed, async sql =>
        {
            if (await FeederStore.Lock(sql, feeder) is { } record)
            {
                await FeederStore.Save(sql, record with { Ledger = record.Ledger with { Refused = null } });
            }

            return await sql.Run($"DELETE FROM refused_messages WHERE feeder = {feeder}");
        });

    private static string Written(ImmutableArray<InputFault> faults) => StoredJson.Write(faults.Take(FaultsKept));

    private static ImmutableArray<InputFault> Faults(string json) => StoredJson.Read<ImmutableArray<InputFault>>(json);
}
