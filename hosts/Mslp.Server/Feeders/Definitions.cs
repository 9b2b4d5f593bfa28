using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Memory;
using Mslp.Cases.Networks;
using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Server.Api;
using Mslp.Server.Estimation;
using Mslp.Server.Storage;

namespace Mslp.Server.Feeders;

/// <summary>Reads stored definitions, and keeps the recent ones. Any server of a cluster may be sent any feeder's rows.</summary>
/// <param name="serverPipeline">For feeders that have none of their own.</param>
internal sealed class Definitions(FeederStore feeders, DefinitionStore store, PluginCatalogue catalogue, Pipeline serverPipeline)
    : IDisposable
{
    /// <summary>About a gigabyte of networks.</summary>
    private const long NodesKept = 1_000_000;

    private readonly MemoryCache recent = new(new MemoryCacheOptions { SizeLimit = NodesKept });
    private readonly ConcurrentDictionary<(string Feeder, long Revision), Lazy<Scratch>> pluginFiles = [];

    public async Task<Definition> Current(string id) => await Of(id, await feeders.RevisionOf(id) ?? throw Refusal.NoFeeder(id));

    public async Task<Definition> Of(string id, long revision)
    {
        if (recent.Get<Definition>((id, revision)) is { } known)
        {
            return known;
        }

        var stored = await store.Find(id, revision) ?? throw Refusal.NoFeeder(id);
        var periods = (await feeders.Find(id))?.Periods ?? [];
        Discard(key => key.Feeder == id && key.Revision < revision && periods.All(period => period.Revision != key.Revision));
        try
        {
            var definition = Open(id, revision, stored);
            return recent.Set(
                (id, revision),
                definition,
                new MemoryCacheEntryOptions
                {
                    Size = definition.Case.Feeder.Nodes.Length,
                    SlidingExpiration = FeederWorker.IdleLife.ToTimeSpan(),
                });
        }
        catch (BadInputException failure)
        {
            throw Definition.Unreadable(failure.Message);
        }
    }

    /// <summary>Reads a definition that is not yet stored from the folder that holds its files.</summary>
    public Definition Check(string folder, Manifest manifest)
    {
        var pipeline = ReadPipeline(folder, manifest);
        return new(0, ReadCase(folder, manifest, pipeline), manifest.From, pipeline);
    }

    /// <summary>All reader plugins, with the settings of a feeder's own pipeline or else of the server's.</summary>
    public NetworkReaders ReadersOf(Pipeline? pipeline) => new(pipeline ?? serverPipeline);

    public Pipeline ReadPipeline(string file, string? confineTo) => PipelineReader.Read(file, [], catalogue, confineTo);

    public void Dispose()
    {
        recent.Dispose();
        Discard(_ => true);
    }

    private LiveCase ReadCase(string folder, Manifest manifest, Pipeline? pipeline) =>
        LiveCase.Read(Path.Combine(folder, manifest.CaseFile), manifest.IsCaseTrusted ? null : folder, ReadersOf(pipeline));

    private Pipeline ReadPipeline(string folder, Manifest manifest) =>
        manifest.PipelineFile is { } file
            ? ReadPipeline(Path.Combine(folder, file), manifest.IsPipelineTrusted ? null : folder)
            : serverPipeline;

    private Definition Open(string id, long revision, StoredDefinition stored)
    {
        using var passing = stored.Manifest.HasPluginFiles ? null : CaseArchive.Unpack(stored.Archive);
        var folder = passing ?? pluginFiles.GetOrAdd((id, revision), _ => new(() => CaseArchive.Unpack(stored.Archive))).Value;
        Pipeline? pipeline = null;
        var fault = "";
        try
        {
            pipeline = folder.WithPlainFaults(() => ReadPipeline(folder.Root, stored.Manifest));
        }
        catch (BadInputException failure)
        {
            fault = failure.Message;
        }

        var live = folder.WithPlainFaults(() => ReadCase(folder.Root, stored.Manifest, pipeline));
        return new Definition(revision, live, stored.Manifest.From, pipeline, fault);
    }

    private void Discard(Func<(string Feeder, long Revision), bool> isObsolete)
    {
        foreach (var (key, _) in pluginFiles)
        {
            if (isObsolete(key) && pluginFiles.TryRemove(key, out var folder) && folder.IsValueCreated)
            {
                folder.Value.Dispose();
            }
        }
    }
}
