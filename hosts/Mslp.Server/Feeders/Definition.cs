using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Server.Api;

namespace Mslp.Server.Feeders;

/// <summary>One revision of a feeder. It is immutable.</summary>
/// <param name="pipeline">Null when this server cannot read it, for instance for lack of a plugin. Rows are still taken then.</param>
/// <param name="first">The feeder's first step, which is an earlier case's when this one holds from a later time.</param>
internal sealed class Definition(long revision, LiveCase live, Instant first, Pipeline? pipeline, string pipelineFault = "")
{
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

    /// <summary>A definition is checked before it is stored, so a later fault in it is the server's and not a sender's.</summary>
    public static Refusal Unreadable(string cause) =>
        new(StatusCodes.Status503ServiceUnavailable, $"This server cannot read the feeder's definition: {cause}");
}
