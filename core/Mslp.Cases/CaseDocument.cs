using Mslp.Estimation;
using Mslp.Tables;
using Mslp.Tables.Sources;
using Mslp.Tables.TimeSeries;
using Mslp.Yaml;
using NodaTime;

namespace Mslp.Cases;

/// <summary>A <c>case.yaml</c> with the lines of its keys, and the files that it names.</summary>
internal sealed record CaseDocument(CaseFile Keys, YamlValue Yaml, FilePatterns Paths)
{
    /// <summary>Null, with a fault, when there is no document to speak of. Faulty keys keep their defaults.</summary>
    /// <param name="isLive">Whether rows may all come later, so that <c>history</c>, <c>readings</c> and <c>to</c> may be left out.</param>
    public static CaseDocument? Read(string folderOrYaml, string? confineTo, bool isLive, Findings findings)
    {
        try
        {
            var path = Locate(folderOrYaml, confineTo);
            var yaml = YamlLoader.Load(path, Path.GetFileName(path));
            yaml = isLive && yaml is YamlMap map ? WithoutEnd(map) : yaml;
            findings.Files.Add(path);
            var faults = new List<InputFault>();
            var keys = new YamlBinder(faults).Bind<CaseFile>(yaml);
            var document = new CaseDocument(keys, yaml, new FilePatterns(Path.GetDirectoryName(path)!, confineTo));
            if (keys.Version > CaseFile.NewestVersion)
            {
                var message = $"the case is of version {keys.Version}, and this program reads up to {CaseFile.NewestVersion}. Update MSLP.";
                throw new BadInputException([document.PlaceOf("version").Fault(message)]);
            }

            findings.Fault(faults);
            return yaml is YamlMap ? document : null;
        }
        catch (BadInputException bad)
        {
            findings.Fault(bad.Faults);
            return null;
        }
    }

    public YamlPlace PlaceOf(string key) => (Yaml as YamlMap)?.Entries.FirstOrDefault(entry => entry.Key == key)?.Place ?? Yaml.Place;

    /// <summary>The files under a key, each with its settings. Those with faulty settings are reported and left out.</summary>
    public IEnumerable<(TableSource Source, TableFile Settings)> Sources(string key, ImmutableArray<TableFile> tables, Findings findings)
    {
        for (var i = 0; i < tables.Length; i++)
        {
            var place = (Yaml as YamlMap)?.Find(key) is YamlList list ? list.Items[i].Place : PlaceOf(key);
            var faults = SeriesReader.FaultsOf(tables[i]).Select(fault => place.Fault($"in {key}, {fault}")).ToList();
            findings.Fault(faults);
            foreach (var source in faults.Count == 0 ? Paths.Sources(tables[i], place, findings) : [])
            {
                yield return (source, tables[i]);
            }
        }
    }

    /// <param name="window">The starts of the rows that are needed; null for all.</param>
    public SeriesSet ReadSeries(
        string key, ImmutableArray<TableFile> tables, SeriesSchema schema, Interval? window, Findings findings, SampleFile? file = null)
    {
        var reader = new SeriesReader(schema, window, findings, file);
        foreach (var (source, settings) in Sources(key, tables, findings))
        {
            reader.Add(source, settings);
        }

        return reader.Finish();
    }

    private static YamlMap WithoutEnd(YamlMap map)
    {
        var none = new YamlList(map.Place, []);
        YamlEntry[] defaults =
            [new("history", map.Place, none), new("readings", map.Place, none), new("to", map.Place, new YamlScalar(map.Place, ""))];
        return defaults.Where(entry => map.Find(entry.Key) is null or YamlScalar { IsNull: true })
            .Aggregate(map, (all, entry) => all.With(entry));
    }

    private static string Locate(string folderOrYaml, string? confineTo)
    {
        var path = folderOrYaml;
        if (Directory.Exists(path))
        {
            path = Path.Combine(folderOrYaml, "case.yaml");
            path = File.Exists(path) ? path : Path.Combine(folderOrYaml, "case.yml");
        }

        var fault = !File.Exists(path)
            ? (path == folderOrYaml ? "there is no such folder or file." : "the folder has no case.yaml. \"mslp init NETWORK\" writes one.")
            : confineTo is not null && !Confinement.Holds(confineTo, path) ? "case.yaml leads outside the case's folder."
            : Path.GetExtension(path).ToLowerInvariant() is ".dss" or ".csv" or ".xlsx"
                ? "a case is a folder or its case.yaml. \"mslp init NETWORK\" writes one."
            : null;
        return fault is null ? Path.GetFullPath(path)
            : throw new BadInputException([new InputFault(fault) { File = confineTo is null ? folderOrYaml : "case.yaml" }]);
    }
}
