using System.Collections;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Grid.Algebra;
using Mslp.Yaml;

namespace Mslp.Engine.Pipelines;

/// <summary>Reads a pipeline and checks it against the catalogue.</summary>
internal static class PipelineReader
{
    public const string DefaultName = "default";

    /// <summary>
    /// The section in which <c>run.yaml</c> records versions and hashes. It is ignored, so that the file can repeat its run.
    /// </summary>
    public const string RunRecord = "run";

    /// <summary>The section that gives settings to readers, by their names.</summary>
    public const string Readers = "readers";

    /// <param name="sets">Changes of the form <c>key.path=value</c>.</param>
    /// <param name="confineTo">For an uploaded pipeline, the folder that its paths may not leave.</param>
    /// <exception cref="BadInputException">Holds every fault found.</exception>
    public static Pipeline Read(string nameOrFile, IEnumerable<string> sets, PluginCatalogue catalogue, string? confineTo = null)
    {
        var faults = new List<InputFault>();
        var (layers, files) = PipelineFiles.Load(nameOrFile, confineTo);
        var document = layers.Append(PipelineLayers.FromSets(sets, faults))
            .Aggregate(new YamlMap(layers[^1].Place, []), PipelineLayers.Overlay);
        var binder = new YamlBinder(faults) { ConfineTo = confineTo };
        var plugins = Contract.All.Select(contract => Choose(contract, document, catalogue, binder, faults)).ToList();
        var readers = ConfigureReaders(document.Find(Readers), catalogue, binder, faults).ToList();
        var rest = binder.Bind<PipelineDocument>(OtherSections(document, faults));
        if (rest.Algebra == AlgebraProvider.Mkl)
        {
            RequireMkl(document.Find("algebra")!.Place, faults);
        }

        return faults.Count > 0 ? throw new BadInputException([.. faults]) : new Pipeline
        {
            Name = Path.GetFileNameWithoutExtension(nameOrFile),
            Plugins = [.. plugins.OfType<ChosenPlugin>()],
            Catalogue = catalogue,
            Readers = [.. readers.OfType<ChosenPlugin>()],
            Stages = rest.Stages,
            Limits = rest.Limits,
            Algebra = rest.Algebra,
            Files = [.. files.Concat(plugins.Concat(readers).SelectMany(plugin => PathsIn(plugin?.Settings))).Distinct()],
        };
    }

    private static void RequireMkl(YamlPlace place, List<InputFault> faults)
    {
        try
        {
            DenseAlgebra.Use(AlgebraProvider.Mkl);
        }
        catch (BadInputException absent)
        {
            faults.Add(place.Fault(absent.Message));
        }
    }

    private static IEnumerable<string> PathsIn(object? settings) => settings switch
    {
        null or string => [],
        _ when SettingText.IsUnsetArray(settings) => [],
        IEnumerable items => items.Cast<object>().SelectMany(PathsIn),
        ValueType => [],
        _ => SettingKey.AllOf(settings.GetType()).SelectMany(key => (key.Path, key.Property.GetValue(settings)) switch
        {
            ({ IsCode: false }, string path) when path != "" => [path],
            ({ IsCode: false }, IEnumerable<string> paths) when !SettingText.IsUnsetArray(paths) => paths,
            (_, var inner) => PathsIn(inner),
        }),
    };

    private static IEnumerable<ChosenPlugin?> ConfigureReaders(
        YamlValue? given, PluginCatalogue catalogue, YamlBinder binder, List<InputFault> faults)
    {
        if (given is not (null or YamlScalar { IsNull: true }) && (given as YamlMap)?.Entries.All(entry => entry.Value is YamlMap) != true)
        {
            faults.Add(
                given.Place.Fault($"{Readers} must give each reader's settings under its name, as in \"{Readers}: {{ cim: {{ … }} }}\"."));
            return [];
        }

        return
            from entry in (given as YamlMap)?.Entries ?? []
            let section = ((YamlMap)entry.Value)
                .With(entry with { Key = PipelineLayers.Use, Value = new YamlScalar(entry.Place, entry.Key) })
            select Choose(Contract.Reader, new YamlMap(entry.Place, [entry with { Key = Contract.Reader.Key, Value = section }]), catalogue,
                binder, faults);
    }

    private static ChosenPlugin? Choose(
        Contract contract, YamlMap document, PluginCatalogue catalogue, YamlBinder binder, List<InputFault> faults)
    {
        var given = document.Find(contract.Key) ?? new YamlMap(document.Place with { Line = null }, []);
        var use = (given as YamlMap)?.Find(PipelineLayers.Use);
        if (given is not YamlMap section || use is not (null or YamlScalar))
        {
            faults.Add(
                given.Place.Fault($"{contract.Key} must name one plugin, as in \"{contract.Key}: {{ use: {contract.DefaultPlugin} }}\"."));
            return null;
        }

        var name = use is YamlScalar { IsNull: false } written ? written.Text : contract.DefaultPlugin;
        if (catalogue.Find(contract, name) is not { } plugin)
        {
            faults.Add((use ?? given).Place.Fault(catalogue.ExplainAbsence(contract, name)));
            return null;
        }

        string[] keys = [PipelineLayers.Use, .. plugin.SettingsType is { } type ? SettingKey.AllOf(type).Select(key => key.Name) : []];
        foreach (var entry in section.Entries.Where(entry => !keys.Contains(entry.Key)))
        {
            var hint = keys.Length == 1 && use is not null ? " It takes no settings." : NearestName.Hint(entry.Key, keys);
            faults.Add(entry.Place.Fault($"unknown key {Quoted.Text(entry.Key)} for the {contract.Key} plugin \"{name}\".{hint}"));
        }

        var settings = new YamlMap((use ?? given).Place, [.. section.Entries.Where(entry => keys.Skip(1).Contains(entry.Key))]);
        return new ChosenPlugin(plugin, plugin.SettingsType is null ? null : binder.Bind(settings, plugin.SettingsType, contract.Key));
    }

    private static YamlMap OtherSections(YamlMap document, List<InputFault> faults)
    {
        var own = SettingKey.AllOf(typeof(PipelineDocument)).Select(key => key.Name).ToList();
        string[] known = [.. Contract.All.Select(contract => contract.Key), .. own, Readers, PipelineFiles.Extends];
        foreach (var entry in document.Entries.Where(entry => !known.Contains(entry.Key) && entry.Key != RunRecord))
        {
            faults.Add(entry.Place.Fault($"unknown key {Quoted.Text(entry.Key)}.{NearestName.Hint(entry.Key, known)}"));
        }

        return document with { Entries = [.. document.Entries.Where(entry => own.Contains(entry.Key))] };
    }
}
