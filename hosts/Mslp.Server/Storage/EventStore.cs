using System.Text.Json;
using Mslp.Server.Api;
using Mslp.Server.Events;

namespace Mslp.Server.Storage;

/// <summary>News that waits to be published.</summary>
internal sealed record PendingNews(string Feeder, long Serial, string Json);

/// <summary>
/// The events and findings that estimates have shown. News of an event is stored in one transaction with its estimate, so that a crash or
/// an absent broker only delays it.
/// </summary>
internal sealed class EventStore(Database database)
{
    /// <summary>How long news waits for a broker.</summary>
    private static readonly Duration NewsLife = Duration.FromDays(1);

    public static async Task Announce(Sql sql, string feeder, List<EventNews> all, Instant now)
    {
        var serial = await sql.First($"SELECT coalesce(max(serial), 0) FROM event_news WHERE feeder = {feeder}", row => row.GetInt64(0));
        await sql.Run($"DELETE FROM event_news WHERE feeder = {feeder} AND made_at < {now - NewsLife}");
        foreach (var news in all)
        {
            var json = JsonSerializer.Serialize(news, ApiJson.Options);
            await sql.Run($"INSERT INTO event_news VALUES ({feeder}, {++serial}, {now}, {json})");
        }
    }

    public static Task SaveFindings(Sql sql, string feeder, ImmutableArray<FindingRow> findings) =>
        sql.Run($"""
            INSERT INTO findings VALUES ({feeder}, {StoredJson.Write(findings)}) ON CONFLICT (feeder) DO UPDATE SET data = excluded.data
            """);

    /// <summary>The findings behind the feeder's newest estimate, most harmful first.</summary>
    public async Task<FindingRow[]> Findings(string feeder) =>
        await database.Read(sql => sql.First(
            $"SELECT data FROM findings WHERE feeder = {feeder}", row => StoredJson.Read<FindingRow[]>(row.GetString(0)))) ?? [];

    /// <summary>The events that are over, in the order in which they ended.</summary>
    public async Task<IEnumerable<EventRow>> Ended(string feeder) =>
        (await database.Read(sql => sql.All(
            $"SELECT marks FROM estimates WHERE feeder = {feeder} AND ends_events = 1 ORDER BY step",
            row => StoredJson.Read<StepMarks>(row.GetString(0))))).SelectMany(marks => marks.Ended);

    /// <summary>Oldest first.</summary>
    public Task<List<PendingNews>> Pending(Instant now, int limit) =>
        database.Read(sql => sql.All(
            $"SELECT feeder, serial, news FROM event_news WHERE made_at >= {now - NewsLife} ORDER BY made_at, serial LIMIT {limit}",
            row => new PendingNews(row.GetString(0), row.GetInt64(1), row.GetString(2))));

    public Task Published(PendingNews news) =>
        database.Write(
            Durability.Repeatable, sql => sql.Run($"DELETE FROM event_news WHERE feeder = {news.Feeder} AND serial = {news.Serial}"));
}
