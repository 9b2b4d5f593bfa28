using Mslp.Estimation;
using Mslp.Results;
using Mslp.Server.Api;
using Mslp.Server.Estimation;
using Mslp.Server.Rows;
using Mslp.Server.Storage;

namespace Mslp.Server.Feeders;

/// <summary>The answer to rows that were stored.</summary>
/// <param name="Values">How many cells held a value.</param>
/// <param name="Changed">False when every value was a repeat.</param>
/// <param name="Warnings">Doubts that did not stop the rows from being stored.</param>
internal sealed record Receipt(long Values, bool Changed, string[] Warnings)
{
    /// <summary>What is wrong with the rows that were left out, where the sender allowed that.</summary>
    public ImmutableArray<InputFault> Refused { get; init; } = [];
}

/// <summary>Checks rows and stores them, in one transaction with the record of the estimates that they make due.</summary>
internal sealed class Ingestion(
    Database database, FeederStore feeders, RefusalStore refusals, Definitions definitions, IFeederDispatch dispatch,
    ServerSettings settings, ServerMetrics metrics, IClock clock, ILogger<Ingestion> log)
{
    private const int RetakenAtOnce = 256;

    /// <summary>Stores all the rows of a body, or none.</summary>
    public Task<Receipt> TakeAll(string id, TableKind kind, byte[] body) => UntilStored(id, async definition =>
    {
        var posted = await Read(id, definition, kind, body, clock.GetCurrentInstant());
        return posted.Faults.IsEmpty
            ? await Write(id, definition, [posted.Good], posted.Warnings)
            : throw new BadInputException(posted.Faults);
    });

    /// <summary>Stores rows that are known to be good.</summary>
    public Task<Receipt> TakeAll(string id, RowSet rows) => UntilStored(id, definition => Write(id, definition, [rows], []));

    /// <summary>Stores the good rows, and keeps each body that has others.</summary>
    /// <param name="bodies">Where they overlap, the later one wins.</param>
    public async Task<(Receipt Receipt, List<RefusedMessage> Refused)> TakeGood(string id, TableKind kind, List<byte[]> bodies)
    {
        var (now, refused) = (clock.GetCurrentInstant(), new List<RefusedMessage>());
        var receipt = await UntilStored(id, async definition =>
        {
            refused.Clear();
            var all = new List<PostedRows>();
            foreach (var body in bodies)
            {
                all.Add(await Read(id, definition, kind, body, now));
                refused.AddRange(all[^1].Faults.IsEmpty ? [] : [new(RowStore.NameOf(kind), now, all[^1].Faults, body)]);
            }

            return await Write(
                id,
                definition,
                [all.Select(posted => posted.Good).Aggregate((older, newer) => older.Under(newer))],
                all.SelectMany(posted => posted.Warnings),
                refused.Count == 0 ? null : sql => refusals.Add(sql, id, definition.Revision, refused));
        });
        return (receipt with { Refused = Problems.Shown([.. refused.SelectMany(message => message.Faults)]) }, refused);
    }

    /// <summary>Keeps bodies that cannot be read at all for now, as when their feeder is not there yet.</summary>
    public Task Keep(string id, TableKind kind, List<byte[]> bodies, string cause) =>
        database.Write(Durability.Flushed, async sql =>
        {
            var (feeder, now) = (await FeederStore.Lock(sql, id), clock.GetCurrentInstant());
            await refusals.Add(
                sql, id, RefusalStore.Unread, bodies.Select(body => new RefusedMessage(RowStore.NameOf(kind), now, [new(cause)], body)));
            if (feeder is not null)
            {
                var refused = await RefusalStore.Summarise(sql, id);
                await FeederStore.Save(sql, feeder with { Ledger = feeder.Ledger with { Refused = refused } });
            }
        });

    /// <summary>
    /// Reads a feeder's refused messages again where their cause may be mended. Their rows only fill gaps, newest first, so none undoes
    /// a later correction. A row is judged by the time at which it came: waiting does not make a fast clock right.
    /// </summary>
    public async Task Retake(string id)
    {
        while (await feeders.RevisionOf(id) is { } revision
            && await refusals.Outdated(id, revision, RetakenAtOnce) is { Count: > 0 } messages)
        {
            var definition = await definitions.Of(id, revision);
            var all = new List<(string Id, PostedRows Posted)>();
            foreach (var message in messages)
            {
                all.Add((message.Id, await Read(id, definition, RowStore.KindOf(message.Kind), message.Body, message.ReceivedAt)));
            }

            var tables = all.Select(read => read.Posted.Good).GroupBy(rows => rows.Kind)
                .Select(kind => kind.Aggregate((newer, older) => older.Under(newer))).ToList();
            if (await Write(id, definition, tables, [], Record, onlyFills: true) is { Changed: true })
            {
                log.RefusedTaken(id, messages.Count);
            }

            async Task Record(Sql sql)
            {
                foreach (var (message, posted) in all)
                {
                    await refusals.Update(sql, id, message, revision, posted.Faults);
                }
            }
        }
    }

    /// <summary>It goes round again only when the feeder was replaced while its rows were being read.</summary>
    private async Task<Receipt> UntilStored(string id, Func<Definition, Task<Receipt?>> store)
    {
        while (true)
        {
            if (await store(await definitions.Current(id)) is { } receipt)
            {
                return receipt;
            }
        }
    }

    private async Task<PostedRows> Read(string id, Definition definition, TableKind kind, byte[] body, Instant sentAt)
    {
        var latest = sentAt + settings.ClockTolerance;
        var posted = PostedRows.Read(kind, body, [definition.Case], latest);
        if (posted.Faults.IsEmpty || await feeders.Find(id) is not { Periods: [.., var before, _] })
        {
            return posted;
        }

        return PostedRows.Read(kind, body, [definition.Case, (await definitions.Of(id, before.Revision)).Case], latest);
    }

    /// <param name="keepRefused">Changes the feeder's refused messages.</param>
    /// <returns>Null when the feeder has another definition by now.</returns>
    private async Task<Receipt?> Write(
        string id, Definition definition, List<RowSet> tables, IEnumerable<InputFault> warnings, Func<Sql, Task>? keepRefused = null,
        bool onlyFills = false)
    {
        var receipt = await database.Write(Durability.Flushed, async sql =>
        {
            var feeder = await FeederStore.Lock(sql, id) ?? throw Refusal.NoFeeder(id);
            if (feeder.Revision != definition.Revision)
            {
                return null;
            }

            var (ledger, changedFrom) = (feeder.Ledger, Instant.MaxValue);
            var timetable = definition.Timetable with { HoldsFrom = feeder.Periods[^1].From };
            foreach (var rows in tables)
            {
                if (await RowStore.Merge(sql, id, rows, onlyFills) is { Count: > 0 } changes)
                {
                    ledger = ledger.Receive(rows, changes, timetable, settings, clock.GetCurrentInstant());
                    changedFrom = Instant.Min(changedFrom, changes.Values.Min());
                }
            }

            if (keepRefused is not null)
            {
                await keepRefused(sql);
                ledger = ledger with { Refused = await RefusalStore.Summarise(sql, id) };
            }

            if (!ReferenceEquals(ledger, feeder.Ledger))
            {
                await FeederStore.Save(sql, feeder with { Ledger = ledger });
            }

            var doubts = warnings.Select(warning => warning.ToString());
            if (feeder.Ledger.HorizonStart(settings) is var horizon && horizon > timetable.From && changedFrom < horizon
                && tables[0].Kind != TableKind.Switching)
            {
                doubts = doubts.Append("Some rows are older than the horizon. They are stored, "
                    + $"but estimates made before {CsvWriter.Format(horizon)} are not revised.");
            }

            return new Receipt(tables.Sum(rows => rows.ValueCount), changedFrom < Instant.MaxValue, [.. doubts]);
        });
        if (receipt is not null)
        {
            tables.ForEach(rows => metrics.Values.WithLabels(RowStore.NameOf(rows.Kind)).Inc(rows.ValueCount));
            dispatch.Wake(id);
        }

        return receipt;
    }
}
