using Mslp.Cases;
using Mslp.Estimation;
using Mslp.Server.Rows;

namespace Mslp.Server.Storage;

/// <summary>The readings, history and switching of all feeders, in blocks of a day.</summary>
internal sealed class RowStore(Database database)
{
    private const long DayMs = NodaConstants.MillisecondsPerDay;

    /// <summary>Lays rows over the stored ones. The caller holds the feeder's lock.</summary>
    /// <param name="onlyFills">Lays them under the stored ones instead, for rows that were sent before those.</param>
    /// <returns>For each meter or load whose values changed, the earliest time at which they did.</returns>
    public static async Task<Dictionary<string, Instant>> Merge(Sql sql, string feeder, RowSet rows, bool onlyFills = false)
    {
        var changes = new Dictionary<string, Instant>();
        var kind = NameOf(rows.Kind);
        foreach (var day in rows.Series.SelectMany(pair => ByDay(pair.Key, pair.Value)).GroupBy(part => part.Day).OrderBy(day => day.Key))
        {
            var block = new RowBlock(
                await sql.First(
                    $"SELECT data FROM row_blocks WHERE feeder = {feeder} AND kind = {kind} AND day = {day.Key}", row => row.GetBlob(0)));
            var isChanged = false;
            foreach (var (_, key, series) in day)
            {
                if (block.Merge(key, series, onlyFills) is { } changedFrom)
                {
                    changes[key.Name] = Instant.Min(changedFrom, changes.GetValueOrDefault(key.Name, changedFrom));
                    isChanged = true;
                }
            }

            if (isChanged)
            {
                await sql.Run($"""
                    INSERT INTO row_blocks VALUES ({feeder}, {kind}, {day.Key}, {block.ToBytes()})
                    ON CONFLICT (feeder, kind, day) DO UPDATE SET data = excluded.data
                    """);
            }
        }

        return changes;
    }

    /// <summary>Deletes the days that end before a time. Switching stays, since a state holds however old it is.</summary>
    public static Task Forget(Sql sql, string feeder, Instant before) =>
        sql.Run($"""
            DELETE FROM row_blocks
            WHERE feeder = {feeder} AND kind <> {NameOf(TableKind.Switching)} AND day < {DayOf(before.ToUnixTimeMilliseconds())}
            """);

    /// <summary>Each stored day that meets a span of time, whole, oldest first.</summary>
    public IAsyncEnumerable<RowSet> Days(string feeder, TableKind kind, Instant from, Instant to) =>
        Blocks(feeder, kind, from, to).Select(data => new RowSet(kind, new RowBlock(data).Unpack()));

    /// <summary>The same, still packed.</summary>
    public async IAsyncEnumerable<byte[]> Blocks(string feeder, TableKind kind, Instant from, Instant to)
    {
        const int DaysAtOnce = 64;
        for (var first = DayOf(from.ToUnixTimeMilliseconds()); ;)
        {
            var blocks = await database.Read(sql => sql.All(
                $"""
                SELECT day, data FROM row_blocks WHERE feeder = {feeder} AND kind = {NameOf(kind)} AND day >= {first} AND day < {to}
                ORDER BY day LIMIT {DaysAtOnce}
                """,
                row => (Day: row.GetInt64(0), Data: row.GetBlob(1))));
            foreach (var block in blocks)
            {
                yield return block.Data;
            }

            if (blocks.Count < DaysAtOnce)
            {
                yield break;
            }

            first = blocks[^1].Day + 1;
        }
    }

    public ValueTask<List<byte[]>> Blocks(string feeder, TableKind kind, Interval span) =>
        Blocks(feeder, kind, span.Start, span.End).ToListAsync();

    public async Task<List<SwitchingRow>> Switching(string feeder) =>
        await Days(feeder, TableKind.Switching, NodaConstants.UnixEpoch, Instant.MaxValue).SelectMany(SwitchingSeries.RowsOf).ToListAsync();

    public static string NameOf(TableKind kind) => Api.ApiJson.NameOf(kind);

    public static TableKind KindOf(string name) => Enum.Parse<TableKind>(name, ignoreCase: true);

    private static IEnumerable<(long Day, SeriesKey Key, Series Series)> ByDay(SeriesKey key, Series series)
    {
        for (var index = 0; index < series.Cells.Length;)
        {
            var day = DayOf(series.Cells[index].Time);
            var part = series.Between(day, day + DayMs)!;
            index += part.Cells.Length;
            yield return (day, key, part);
        }
    }

    private static long DayOf(long time) => time - (((time % DayMs) + DayMs) % DayMs);
}
