using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Server.Api;

namespace Mslp.Server.Feeders;

/// <summary>One revision of a feeder. It is immutable.</summary>
/// <param name="pipeline">Null when this server cannot read it, for instance for lack of a plugin. Rows are still taken then.</param>
internal sealed class Definition(long revision, LiveCase live, Pipeline? pipeline, string pipelineFault = "")
{
    public long Revision => revision;

    public LiveCase Case => live;

    public Timetable Timetable => live.Timetable;

    public Pipeline Pipeline => pipeline ?? throw Unreadable(pipelineFault);

    /// <summary>A shipped name, or else the name of the case's own file.</summary>
    public string PipelineName =>
        Pipeline.Name == Path.GetFileNameWithoutExtension(Candidate.PipelineFile) ? Candidate.PipelineFile : Pipeline.Name;

    public string PipelineYaml => field ??= Pipeline.ToYaml();

    /// <summary>A definition is checked before it is stored, so a later fault in it is the server's and not a sender's.</summary>
    public static Refusal Unreadable(string cause) =>
        new(StatusCodes.Status503ServiceUnavailable, $"This server cannot read the feeder's definition: {cause}");
}
