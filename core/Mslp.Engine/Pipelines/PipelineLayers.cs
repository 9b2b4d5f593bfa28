using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Yaml;

namespace Mslp.Engine.Pipelines;

/// <summary>Lays a pipeline over the one that it extends, and the <c>--set</c> options over both.</summary>
internal static class PipelineLayers
{
    public const string Use = "use";

    private const int LongestPath = 16;

    /// <summary>Sections merge key by key, except that a change of <c>use</c> drops the settings of the plugin that it replaces.</summary>
    public static YamlMap Overlay(YamlMap under, YamlMap over)
    {
        over = Expand(over);
        foreach (var contract in Contract.All)
        {
            if (UseIn(over, contract) is { } chosen && chosen != (UseIn(under, contract) ?? contract.DefaultPlugin))
            {
                under = under.Without(contract.Key);
            }
        }

        return Merge(under, over);
    }

    /// <summary>All the options as one layer, so that a plugin's settings may come before its <c>use</c>.</summary>
    public static YamlMap FromSets(IEnumerable<string> sets, ICollection<InputFault> faults)
    {
        var layer = new YamlMap(new YamlPlace("--set", null, null), []);
        foreach (var set in sets)
        {
            var place = new YamlPlace($"--set {set}", null, null);
            var parts = set.Split('=', 2, StringSplitOptions.TrimEntries);
            var keys = parts[0].Split('.');
            if (parts.Length < 2 || keys.Contains("") || keys.Length > LongestPath)
            {
                faults.Add(place.Fault("expected key.path=value, as in stages.max=5."));
            }
            else if (keys[0] == PipelineFiles.Extends)
            {
                faults.Add(place.Fault("only a file can extend a pipeline; choose one with --pipeline."));
            }
            else if (Parse(parts[1], place, faults) is { } value)
            {
                var nested = Enumerable.Reverse(keys)
                    .Aggregate(value, (inner, key) => new YamlMap(place, [new YamlEntry(key, place, inner)]));
                layer = Merge(layer, Expand((YamlMap)nested));
            }
        }

        return layer;
    }

    /// <summary>Only lists, sections and quoted texts are YAML, so that a path may hold a colon or a hash.</summary>
    private static YamlValue? Parse(string text, YamlPlace place, ICollection<InputFault> faults)
    {
        try
        {
            return text is ['[' or '{' or '"' or '\'', ..]
                ? Relocate(YamlLoader.Parse(text), place)
                : new YamlScalar(place, text) { IsNull = text is "" or "null" or "~" };
        }
        catch (BadInputException)
        {
            faults.Add(place.Fault($"{Quoted.Text(text)} is not valid YAML."));
            return null;
        }
    }

    private static YamlValue Relocate(YamlValue value, YamlPlace place) => value switch
    {
        YamlMap map => new YamlMap(place, [.. map.Entries.Select(entry => new YamlEntry(entry.Key, place, Relocate(entry.Value, place)))]),
        YamlList list => new YamlList(place, [.. list.Items.Select(item => Relocate(item, place))]),
        _ => value with { Place = place },
    };

    /// <summary><c>input: profile</c> is short for <c>input: { use: profile }</c>, and an empty section changes nothing.</summary>
    private static YamlMap Expand(YamlMap document)
    {
        foreach (var entry in document.Entries.Where(entry => Contract.All.Any(contract => contract.Key == entry.Key)))
        {
            if (entry.Value is YamlScalar name)
            {
                document = document.With(entry with { Value = new YamlMap(name.Place, name.IsNull ? [] : [entry with { Key = Use }]) });
            }
        }

        return document;
    }

    private static string? UseIn(YamlMap document, Contract contract) =>
        (document.Find(contract.Key) as YamlMap)?.Find(Use) is YamlScalar name ? name.IsNull ? contract.DefaultPlugin : name.Text : null;

    private static YamlMap Merge(YamlMap under, YamlMap over) => over.Entries.Aggregate(
        under,
        (merged, entry) => merged.With(
            merged.Find(entry.Key) is YamlMap old && entry.Value is YamlMap changes ? entry with { Value = Merge(old, changes) } : entry));
}
