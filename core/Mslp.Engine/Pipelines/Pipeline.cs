using System.Text;
using Mslp.Engine.Catalogue;
using Mslp.Engine.Estimation;
using Mslp.Reporting;

namespace Mslp.Engine.Pipelines;

/// <summary>A plugin with the settings that a pipeline gives it.</summary>
/// <param name="Settings">An instance of its settings record; null when it has none.</param>
internal sealed record ChosenPlugin(PluginInfo Info, object? Settings);

/// <summary>A checked choice of plugins and settings. It is immutable, and each worker composes its own parts from it.</summary>
internal sealed record Pipeline
{
    /// <summary>The newest version of the file format.</summary>
    public const int FormatVersion = 1;

    /// <summary>The shipped name, or the file's name without its extension.</summary>
    public required string Name { get; init; }

    /// <summary>One for each of <see cref="Contract.All"/>, in that order.</summary>
    public required ImmutableArray<ChosenPlugin> Plugins { get; init; }

    public StageSettings Stages { get; init; } = new();

    public LimitSettings Limits { get; init; } = new();

    public AlgebraProvider Algebra { get; init; }

    /// <summary>The full paths of its own files, shipped ones apart, and of what its settings name as data.</summary>
    public ImmutableArray<string> Files { get; init; } = [];

    public ChosenPlugin Chosen<T>()
        where T : IPlugin => Plugins.First(plugin => plugin.Info.Contract.Interface == typeof(T));

    /// <summary>New plugin instances for one worker.</summary>
    public PipelineParts Compose(Action<string> warn) => new(this, new PluginContext { Warn = warn, Algebra = Algebra });

    /// <summary>The pipeline with every default filled in. It reads back the same, also with a section <c>run:</c> appended.</summary>
    public string ToYaml()
    {
        var text = new StringBuilder("version: ").Append(SettingText.Of(FormatVersion)).Append('\n');
        foreach (var (info, settings) in Plugins)
        {
            text.Append(info.Contract.Key).Append(":\n  use: ").Append(SettingText.Of(info.Name)).Append('\n').Append(Lines(settings));
        }

        return text.Append("stages:\n").Append(Lines(Stages))
            .Append("limits:\n").Append(Lines(Limits))
            .Append("algebra: ").Append(SettingText.Of(Algebra)).Append('\n')
            .ToString();

        static string Lines(object? settings) =>
            settings is null ? "" : string.Concat(SettingText.Pairs(settings).Select(pair => $"  {pair}\n"));
    }
}
