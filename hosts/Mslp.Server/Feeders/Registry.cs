using Mslp.Estimation;
using Mslp.Estimation.Parts;
using Mslp.Server.Api;
using Mslp.Server.Estimation;
using Mslp.Server.Rows;
using Mslp.Server.Storage;

namespace Mslp.Server.Feeders;

/// <param name="Plugins">The plugin that each key of the pipeline uses.</param>
/// <param name="RevisedFrom">The first step that had an estimate and gets a new one.</param>
internal sealed record Registration(
    bool IsNew, string Pipeline, Dictionary<string, string> Plugins, Instant? RevisedFrom, ImmutableArray<InputFault> Warnings);

/// <summary>Adds and replaces feeders. Nothing is stored until the new definition has been read back from its archive and tried.</summary>
internal sealed class Registry(
    Database database, FeederStore feeders, DefinitionStore store, Definitions definitions, WorkQueue queue,
    Ingestion ingestion, IFeederDispatch dispatch, ServerSettings settings, IClock clock, ILogger<Registry> log)
{
    /// <summary>Adds a case from the server's own disk, unless the store has the feeder.</summary>
    /// <param name="replayedFrom">Leaves out the rows from this time on.</param>
    public async Task<Registration?> AddFolder(string id, string folder, Instant? replayedFrom = null)
    {
        if (await feeders.RevisionOf(FeederId.Check(id)) is not null)
        {
            return null;
        }

        var candidate = await Prepare(() => Candidate.Of(folder, confineTo: null, definitions));
        return await Store(id, replayedFrom is { } time ? candidate.ReplayedFrom(time) : candidate, null, current => current is null);
    }

    /// <param name="holdsFrom">When the grid changed. Without it the case corrects the newest one, for all of that one's time.</param>
    public async Task<Registration> AddUpload(string id, Stream zip, Instant? holdsFrom)
    {
        if (holdsFrom > clock.GetCurrentInstant() + settings.ClockTolerance)
        {
            throw new BadInputException("\"from\" is in the future. Send the case once the network has changed.");
        }

        var candidate = await Prepare(() =>
        {
            using var folder = new Scratch();
            CaseArchive.Unpack(zip, folder.Root, (long)settings.MaxUnpackedMb << 20);
            var read = folder.WithPlainFaults(() => Candidate.Of(Candidate.FindCase(folder.Root), folder.Root, definitions));
            return read with { Warnings = [.. read.Warnings.Select(folder.Plain)] };
        });
        return (await Store(id, candidate, holdsFrom, _ => true))!;
    }

    public async Task<Registration> ReplacePipeline(string id, byte[] yaml)
    {
        var revision = await feeders.RevisionOf(id) ?? throw Refusal.NoFeeder(id);
        var stored = await store.Find(id, revision) ?? throw Refusal.NoFeeder(id);
        return await Store(
            id, await Prepare(() => Candidate.WithPipeline(stored, yaml, definitions)), null, current => current?.Revision == revision)
            ?? throw new Refusal(StatusCodes.Status409Conflict, "The feeder was replaced meanwhile. Send the request again.");
    }

    private Task<T> Prepare<T>(Func<T> work) => queue.Run(Urgency.Backlog, () => Task.FromResult(work()), CancellationToken.None);

    private async Task<Registration?> Store(string id, Candidate candidate, Instant? holdsFrom, Func<FeederRecord?, bool> mayReplace)
    {
        var known = await feeders.Find(id);
        var definition = await Prepare(() => Try(candidate.Stored, known?.Ledger));
        candidate.Rows.ToList().ForEach(rows => FutureRows.Refuse(rows, clock.GetCurrentInstant() + settings.ClockTolerance));
        var warnings = candidate.Warnings;
        if (candidate.IsPipelineBare)
        {
            var uses = string.Join(", ", definition.Plugins.Select(plugin => $"{plugin.Key}: {plugin.Value}"));
            warnings = warnings.Insert(0, new InputFault(
                $"it has no \"extends\", so what it leaves out is as in the paper, not as in \"default\". It now uses {uses}.")
            {
                File = Candidate.PipelineFile,
            });
        }

        if (await database.Write(Durability.Flushed, sql => Write(sql, id, candidate, definition, holdsFrom, mayReplace))
            is not var (isNew, revisedFrom))
        {
            return null;
        }

        log.FeederDefined(id, definition.PipelineName, definition.Plugins.GetValueOrDefault("correction", ""));
        await ingestion.Retake(id);
        dispatch.Wake(id);
        return new Registration(isNew, definition.PipelineName, definition.Plugins, revisedFrom, warnings);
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
            var empty = definition.Case.Between(timetable.PastOf(step), step, step + timetable.Step, ledger?.Meters ?? [], new([], []));
            try
            {
                using var parts = definition.Pipeline.Compose(_ => { });
                using var estimator = new PartsEstimator(
                    empty, FittedParts.Fit(empty, timetable.DateOf(step), parts), parts, definition.Pipeline.Stages);
                return definition;
            }
            catch (PluginFaultException fault)
            {
                throw new BadInputException(fault.Message);
            }
        });
    }

    /// <returns>Null when the feeder was left as it is.</returns>
    private async Task<(bool IsNew, Instant? RevisedFrom)?> Write(
        Sql sql, string id, Candidate candidate, Definition definition, Instant? holdsFrom, Func<FeederRecord?, bool> mayReplace)
    {
        var (now, timetable) = (clock.GetCurrentInstant(), definition.Timetable);
        var opened = Ledger.Open(timetable) with { IsReplay = candidate.IsReplay };
        var feeder = new FeederRecord(id, now.ToUnixTimeMilliseconds(), opened, null);
        var isNew = mayReplace(null) && await FeederStore.Add(sql, feeder);
        if (!isNew)
        {
            if (await FeederStore.Lock(sql, id) is not { } old || !mayReplace(old))
            {
                return null;
            }

            var oldFrom = (await DefinitionStore.ManifestOf(sql, id, old.Revision))!.From;
            (feeder, timetable) = Replace(old, oldFrom, timetable, holdsFrom is { } time ? timetable.Ceiling(time) : null, now);
        }

        var stored = candidate.Stored with { Manifest = candidate.Stored.Manifest with { From = timetable.From } };
        await DefinitionStore.Add(sql, id, feeder.Revision, stored, definition.Case.Feeder.Buses.Select(bus => bus.Name));
        var ledger = feeder.Ledger;
        foreach (var rows in candidate.Rows)
        {
            ledger = ledger.Receive(rows, await RowStore.Merge(sql, id, rows), timetable, settings, now);
        }

        await FeederStore.Save(sql, feeder with { Ledger = ledger.Release(timetable, now) });
        return (isNew, ledger.OwedFrom <= feeder.Latest?.Time ? ledger.OwedFrom : null);
    }

    /// <param name="oldFrom">The feeder's first step until now.</param>
    /// <param name="asked">The step from which the sender says that the new definition holds.</param>
    private (FeederRecord Feeder, Timetable Timetable) Replace(
        FeederRecord old, Instant oldFrom, Timetable timetable, Instant? asked, Instant now)
    {
        var revision = Math.Max(now.ToUnixTimeMilliseconds(), old.Revision + 1);
        var from = (asked ?? old.Periods[^1].From) is { } step && step > oldFrom ? step : (Instant?)null;
        if (from is not null)
        {
            timetable = timetable.Step.TotalSeconds == old.Ledger.StepSeconds && timetable.Floor(oldFrom) == oldFrom
                ? timetable with { From = oldFrom, HoldsFrom = from }
                : throw new BadInputException(
                    "A case that follows an earlier one must keep its steps. To replace them all, set \"from\" to the first step.");
        }

        var revised = asked is not null || timetable.From < oldFrom
            ? from ?? timetable.From
            : Instant.Max(from ?? Instant.MinValue, old.Ledger.HorizonStart(settings));
        var feeder = old with
        {
            Revision = revision,
            Periods = [.. old.Periods.Where(period => from is { } end && period.BeginsBefore(end)), new NetworkPeriod(revision, from)],
            Ledger = old.Ledger.Redefine(timetable, revised, settings, now),
        };
        return (feeder, timetable);
    }
}
