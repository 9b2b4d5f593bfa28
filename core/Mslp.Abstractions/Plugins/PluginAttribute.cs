using System.Composition;

namespace Mslp;

/// <summary>What every contract extends. A plugin implements a contract, not this.</summary>
public interface IPlugin;

/// <summary>
/// Exports a class that implements one contract. Each worker gets its own instance, so it need not be thread-safe.
/// Its constructor may ask for a settings record, a <see cref="PluginContext"/> and the pipeline's <see cref="ILpSolver"/>.
/// </summary>
/// <remarks>
/// The settings record has <c>init</c> properties with defaults. <c>StepLimitKw</c> is the YAML key <c>step-limit-kw</c>;
/// <c>[Description]</c>, <c>[Range]</c> and <c>required</c> give its help and its validation.
/// </remarks>
/// <param name="name">The name that follows <c>use:</c> in a pipeline.</param>
/// <param name="description">One line for <c>mslp plugins</c>.</param>
[MetadataAttribute]
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class PluginAttribute(string name, string description) : ExportAttribute(typeof(IPlugin))
{
    /// <summary>The name that follows <c>use:</c> in a pipeline.</summary>
    public string Name { get; } = name;

    /// <summary>One line for <c>mslp plugins</c>.</summary>
    public string Description { get; } = description;
}
