using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Mslp.Estimation;

namespace Mslp.Engine.Pipelines;

/// <summary>The keys of a pipeline that choose no plugin.</summary>
internal sealed record PipelineDocument
{
    [Description("The version of the file format.")]
    [Range(1, Pipeline.FormatVersion)]
    public int Version { get; init; } = Pipeline.FormatVersion;

    [Description("When a step's stages stop.")]
    public StageSettings Stages { get; init; } = new();

    [Description("What the report counts as a violation.")]
    public LimitSettings Limits { get; init; } = new();

    [Description("Which provider does dense algebra. auto takes MKL where it is installed.")]
    public AlgebraProvider Algebra { get; init; }
}
