using Mslp.Estimation.Catalogue;

namespace Mslp.Estimation;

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

    /// <summary>Where its plugins come from, and the readers that networks are tried with.</summary>
    public required PluginCatalogue Catalogue { get; init; }

    /// <summary>The readers that it gives settings to.</summary>
    public ImmutableArray<ChosenPlugin> Readers { get; init; } = [];

    public StageSettings Stages { get; init; } = new();

    public LimitSettings Limits { get; init; } = new();

    public AlgebraProvider Algebra { get; init; }

    /// <summary>The full paths of its own files, shipped ones apart, and of what its settings name as data.</summary>
    public ImmutableArray<string> Files { get; init; } = [];

    public ChosenPlugin Chosen<T>()
        where T : IPlugin => Plugins.First(plugin => plugin.Info.Contract.Interface == typeof(T));

    /// <summary>New plugin instances for one worker.</summary>
    public PipelineParts Compose(Action<string> warn) => new(this, new PluginContext { Warn = warn, Algebra = Algebra });
}
