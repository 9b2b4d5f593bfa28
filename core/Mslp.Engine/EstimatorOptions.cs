using Mslp.Engine.Pipelines;
using Mslp.Estimation;

namespace Mslp.Engine;

/// <summary>How an <see cref="Estimator"/> works. These are the options of <c>mslp estimate</c>.</summary>
public sealed record EstimatorOptions
{
    /// <summary>A shipped pipeline's name, or a YAML file.</summary>
    public string Pipeline { get; init; } = PipelineReader.DefaultName;

    /// <summary>Changes to the pipeline, each as <c>key.path=value</c>.</summary>
    public IReadOnlyList<string> Set { get; init; } = [];

    /// <summary>Folders in which each subfolder is a plugin, besides <c>plugins</c> beside the program.</summary>
    public IReadOnlyList<string> PluginFolders { get; init; } = [];

    /// <summary>How many workers estimate at once. The results do not depend on it.</summary>
    public int Jobs { get; init; } = Environment.ProcessorCount;

    /// <summary>Is told of each doubt, such as a broken plugin folder or a load without history. Any thread may call it.</summary>
    public Action<string> Warn { get; init; } = _ => { };
}
