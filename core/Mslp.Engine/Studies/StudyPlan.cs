using System.Globalization;
using Mslp.Engine.Placement;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Reporting;
using Mslp.Yaml;

namespace Mslp.Engine.Studies;

/// <summary>One way to estimate a case.</summary>
internal sealed record Variant(string Name, Pipeline Pipeline)
{
    /// <summary>The estimation meters that it does without.</summary>
    public ImmutableArray<int> Removed { get; init; } = [];

    /// <summary>Whether it is skipped with a note when its plugin refuses the case, since the user did not choose that plugin.</summary>
    public bool IsOptional { get; init; }
}

/// <summary>The variants that one of the paper's studies compares.</summary>
internal sealed record StudyPlan(StudyKind Kind, ImmutableArray<Variant> Variants)
{
    private const string StepLimit = "step-limit-kw";

    public ImmutableArray<string> Notes { get; init; } = [];

    /// <summary>The pipeline against itself with one stage and, as in the paper, no limit to that stage's change.</summary>
    /// <param name="withSets">Reads the same pipeline with some keys changed.</param>
    public static StudyPlan OfStages(Pipeline pipeline, Func<IEnumerable<string>, Pipeline> withSets)
    {
        if (pipeline.Stages.Max == 1)
        {
            throw new BadInputException(
                $"The pipeline \"{pipeline.Name}\" has stages.max 1, so there is no multi-stage estimate to compare with.");
        }

        var keys = pipeline.Chosen<ICorrection>().Info.SettingsType is { } type ? SettingKey.AllOf(type) : [];
        var noLimit = keys.Where(key => key.Name == StepLimit)
            .Select(key => string.Create(CultureInfo.InvariantCulture, $"correction.{StepLimit}={key.Range?.Maximum ?? 1e9}"));
        return new(StudyKind.Stages, [new("multi-stage", pipeline), new("single-stage", withSets(["stages.max=1", .. noLimit]))]);
    }

    /// <summary>The pipeline's own input plugin with its settings, and every other one with its defaults.</summary>
    public static StudyPlan OfInputs(Pipeline pipeline, PluginCatalogue catalogue)
    {
        var own = pipeline.Chosen<IInputPreparation>();
        var (variants, notes) = (new List<Variant> { new(own.Info.Name, pipeline) }, new List<string>());
        foreach (var plugin in catalogue.All().Where(plugin => plugin.Contract == own.Info.Contract && plugin.Name != own.Info.Name))
        {
            var faults = new List<InputFault>();
            var settings = plugin.SettingsType is { } type
                ? new YamlBinder(faults).Bind(new YamlMap(new YamlPlace(plugin.Name, null, null), []), type, plugin.Contract.Key)
                : null;
            if (faults.Count == 0)
            {
                variants.Add(new(
                    plugin.Name, pipeline with { Plugins = pipeline.Plugins.Replace(own, new(plugin, settings)) })
                { IsOptional = true });
            }
            else
            {
                notes.Add($"The input \"{plugin.Name}\" is skipped: {string.Join(' ', faults.Select(fault => fault.Message))} "
                    + $"To include it, choose it with --set input.use={plugin.Name} and give its settings.");
            }
        }

        return new(StudyKind.Inputs, [.. variants]) { Notes = [.. notes] };
    }

    /// <summary>All estimation meters, and then one fewer each time.</summary>
    /// <param name="order">The names of the meters to remove; empty for all but one, the least useful first.</param>
    public static StudyPlan OfMeters(
        Case source, Pipeline pipeline, ImmutableArray<string> order, Action<string> warn, CancellationToken cancellation)
    {
        var meters = source.Estimation.Metering.Meters;
        var removed = order.IsEmpty
            ? RemovalOrder.LeastUsefulFirst(source, pipeline, warn, cancellation)
            : NamedItems.Find(order, [.. meters.Select(meter => meter.Name)], "--order", "an estimation meter of the case");
        var variants = Enumerable.Range(0, removed.Length + 1).Select(gone => new Variant(
            string.Create(CultureInfo.InvariantCulture, $"{meters.Length - gone} meter{(meters.Length - gone == 1 ? "" : "s")}"), pipeline)
        { Removed = removed[..gone] });
        return new(StudyKind.Meters, [.. variants])
        {
            Notes = order.IsEmpty
                ? ["The least useful meter goes first: each time, the one whose loss raises the expected error of all voltages least."]
                : [],
        };
    }
}
