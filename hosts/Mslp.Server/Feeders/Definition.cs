using Mslp.Cases;
using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Grid;
using Mslp.Server.Api;
using Mslp.Server.Trust;
using Mslp.Tables;

namespace Mslp.Server.Feeders;

/// <summary>One revision of a feeder. It is immutable.</summary>
/// <param name="pipeline">Null when this server cannot read it, for instance for lack of a plugin. Rows are still taken then.</param>
/// <param name="first">The feeder's first step, which is an earlier case's when this one holds from a later time.</param>
internal sealed class Definition(long revision, LiveCase live, Instant first, Pipeline? pipeline, string pipelineFault = "")
{
    /// <summary>A type of each of the program's assemblies that a fit goes through.</summary>
    private static readonly Type[] Makers =
        [typeof(Feeder), typeof(FeederGraph), typeof(TableFormat), typeof(CaseSetup), typeof(Case), typeof(Definition)];

    public long Revision => revision;

    public LiveCase Case => live;

    public Timetable Timetable { get; } = live.Timetable with { From = first };

    public Pipeline Pipeline => pipeline ?? throw Unreadable(pipelineFault);

    /// <summary>A shipped name, or else the name of the case's own file.</summary>
    public string PipelineName =>
        Pipeline.Name == Path.GetFileNameWithoutExtension(Candidate.PipelineFile) ? Candidate.PipelineFile : Pipeline.Name;

    /// <summary>The plugin that each key of the pipeline uses.</summary>
    public Dictionary<string, string> Plugins =>
        pipeline?.Plugins.ToDictionary(plugin => plugin.Info.Contract.Key, plugin => plugin.Info.Name) ?? [];

    public string PipelineYaml => field ??= Pipeline.ToYaml();

    /// <summary>Changes with the revision, the pipeline, the files that it names, and the build of the program or of a plugin.</summary>
    public string Fingerprint => field ??= Token.HashOf(string.Join(' ', [
        $"{revision}",
        PipelineYaml,
        .. Pipeline.Files.Select(file => $"{File.GetLastWriteTimeUtc(file).Ticks}"),
        .. Pipeline.Plugins.Select(plugin => plugin.Info.Type).Concat(Makers).Select(type => $"{type.Module.ModuleVersionId}"),
    ]));

    /// <summary>A definition is checked before it is stored, so a later fault in it is the server's and not a sender's.</summary>
    public static Refusal Unreadable(string cause) =>
        new(StatusCodes.Status503ServiceUnavailable, $"This server cannot read the feeder's definition: {cause}");
}
