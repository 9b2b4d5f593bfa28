using Mslp.Estimation;
using Mslp.Server.Api;
using Mslp.Server.Estimation;
using Mslp.Server.Rows;
using Mslp.Server.Storage;

namespace Mslp.Server.Feeders;

internal sealed record Registration(bool IsNew, string Pipeline, ImmutableArray<InputFault> Warnings);

/// <summary>Adds and replaces feeders. Nothing is stored until the new definition has been read back from its archive and tried.</summary>
internal sealed class Registry(
    Database database, FeederStore feeders, DefinitionStore store, Definitions definitions, WorkQueue queue,
    IFeederDispatch dispatch, ServerSettings settings, IClock clock, ILogger<Registry> log)
{
    /// <summary>Adds a case from the server's own disk, unless the store has the feeder.</summary>
    /// <param name="until">Leaves out the rows from this time on.</param>
    public async Task<Registration?> AddFolder(string id, string folder, Instant? until = null)
    {
        if (await feeders.RevisionOf(FeederId.Check(id)) is not null)
        {
            return null;
        }

        var candidate = await Prepare(() => Candidate.Of(folder, confineTo: null, definitions));
        return await Store(id, until is { } end ? candidate.Until(end) : candidate, current => current is null);
    }

    public async Task<Registration> AddUpload(string id, Stream zip)
    {
        var candidate = await Prepare(() =>
        {
            using var folder = new Scratch();
            CaseArchive.Unpack(zip, folder.Root, (long)settings.MaxUnpackedMb << 20);
            var read = folder.WithPlainFaults(() => Candidate.Of(Candidate.FindCase(folder.Root), folder.Root, definitions));
            return read with { Warnings = [.. read.Warnings.Select(folder.Plain)] };
        });
        return (await Store(id, candidate, _ => true))!;
    }

    public async Task<Registration> ReplacePipeline(string id, byte[] yaml)
    {
        var revision = await feeders.RevisionOf(id) ?? throw Refusal.NoFeeder(id);
        var stored = await store.Find(id, revision) ?? throw Refusal.NoFeeder(id);
        return await Store(
            id, await Prepare(() => Candidate.WithPipeline(stored, yaml, definitions)), current => current?.Revision == revision)
            ?? throw new Refusal(StatusCodes.Status409Conflict, "The feeder was replaced meanwhile. Send the request again.");
    }

    private Task<T> Prepare<T>(Func<T> work) => queue.Run(Urgency.Backlog, () => Task.FromResult(work()), CancellationToken.None);

    private async Task<Registration?> Store(string id, Candidate candidate, Func<FeederRecord?, bool> mayReplace)
    {
        var known = await feeders.Find(id);
        var definition = await Prepare(() => Try(candidate.Stored, known?.Ledger));
        candidate.Rows.ToList().ForEach(rows => Ingestion.RefuseFuture(rows, clock.GetCurrentInstant() + settings.ClockTolerance));
        if (await database.Write(Durability.Flushed, sql => Write(sql, id, candidate, definition, mayReplace)) is not { } isNew)
        {
            return null;
        }

        log.FeederDefined(id, definition.PipelineName);
        dispatch.Wake(id);
        return new Registration(isNew, definition.PipelineName, candidate.Warnings);
    }

    /// <summary>Some faults, such as a missing library, show only when the plugins are asked to prepare a day.</summary>
    private Definition Try(StoredDefinition stored, Ledger? ledger)
    {
        using var folder = CaseArchive.Unpack(stored.Archive);
        return folder.WithPlainFaults(() =>
        {
            var definition = definitions.Check(folder.Root, stored.Manifest);
            var timetable = definition.Timetable;
            var step = Instant.Max(timetable.From, timetable.Ceiling(ledger?.HeardUntil ?? timetable.From) - timetable.Step);
            var empty = definition.Case.Between(timetable.PastOf(step), step, step + timetable.Step, ledger?.Meters ?? [], []);
            try
            {
                using var parts = definition.Pipeline.Compose(_ => { });
                using var estimator = new StepEstimator(
                    empty, FittedDay.Fit(empty, timetable.DateOf(step), parts), parts, definition.Pipeline.Stages);
                return definition;
            }
            catch (PluginFaultException fault)
            {
                throw new BadInputException(fault.Message);
            }
        });
    }

    /// <returns>Whether the feeder is new; null when it was left as it is.</returns>
    private async Task<bool?> Write(Sql sql, string id, Candidate candidate, Definition definition, Func<FeederRecord?, bool> mayReplace)
    {
        var (now, timetable) = (clock.GetCurrentInstant(), definition.Timetable);
        var feeder = new FeederRecord(id, now.ToUnixTimeMilliseconds(), Ledger.Open(timetable), null);
        var isNew = mayReplace(null) && await FeederStore.Add(sql, feeder);
        if (!isNew)
        {
            if (await FeederStore.Lock(sql, id) is not { } old || !mayReplace(old))
            {
                return null;
            }

            var oldFrom = (await DefinitionStore.ManifestOf(sql, id, old.Revision))!.From;
            feeder = old with
            {
                Revision = Math.Max(feeder.Revision, old.Revision + 1),
                Ledger = old.Ledger.Redefine(timetable, oldFrom, settings, now),
            };
        }

        await DefinitionStore.Add(sql, id, feeder.Revision, candidate.Stored, definition.Case.Feeder.Buses.Select(bus => bus.Name));
        var ledger = feeder.Ledger;
        foreach (var rows in candidate.Rows)
        {
            ledger = ledger.Receive(rows, await RowStore.Merge(sql, id, rows), timetable, settings, now);
        }

        await FeederStore.Save(sql, feeder with { Ledger = ledger.Release(timetable) });
        return isNew;
    }
}
