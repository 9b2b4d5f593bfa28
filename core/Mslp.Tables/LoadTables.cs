using Mslp.Tables.Sources;
using Mslp.Tables.TimeSeries;
using Mslp.Yaml;
using NodaTime;

namespace Mslp.Tables;

/// <summary>One value of a load, in kW or kvar.</summary>
/// <param name="Start">The start of its interval.</param>
/// <param name="Length">The length of its interval: as its table says, else the usual gap between its rows, at most an hour.</param>
/// <param name="Value">The mean over the interval.</param>
public readonly record struct LoadValue(Instant Start, Duration Length, double Value);

/// <summary>The values of one column for one load, in the order of time.</summary>
/// <param name="Load">Index into <see cref="Feeder.Loads"/>.</param>
/// <param name="Column">
/// The standard name, whatever the header and the unit were: <c>p_kw</c>, <c>q_kvar</c>, <c>sd_kw</c> or <c>sd_kvar</c>.
/// </param>
/// <param name="Values">Missing values have no entry.</param>
public sealed record LoadSeries(int Load, string Column, ImmutableArray<LoadValue> Values);

/// <summary>Reads a plugin's own tables of power by load and time, in every form that a case's history may have.</summary>
/// <param name="format">What the files do not say of themselves. A plugin's settings record may derive from it.</param>
/// <param name="warn">Told of each doubt.</param>
public sealed class LoadTables(TableFormat format, Action<string> warn)
{
    private const int Hour = 3600;

    /// <summary>The files that paths and patterns name. A pattern's matches may not leave the folder where it starts by a link.</summary>
    /// <param name="patterns">Paths, in which <c>*</c> stands for any letters.</param>
    /// <param name="setting">What a fault calls them, such as <c>input.path</c>.</param>
    /// <exception cref="BadInputException">One of them names no file.</exception>
    public static ImmutableArray<string> Find(IEnumerable<string> patterns, string setting)
    {
        var findings = new Findings();
        var files = patterns.SelectMany(pattern =>
        {
            var star = pattern.IndexOf('*', StringComparison.Ordinal);
            var root = star < 0 ? null : Path.GetDirectoryName(Path.GetFullPath(pattern[..star] + "_"));
            return new FilePatterns(Directory.GetCurrentDirectory(), root).Find(pattern, new YamlPlace(setting, null, null), findings);
        }).Distinct().ToImmutableArray();
        findings.ThrowIfFaulty();
        return files;
    }

    /// <summary>Reads the rows that are stamped within a window. Those of the network's other feeders are passed over.</summary>
    /// <param name="files">The tables, which are read as one.</param>
    /// <param name="day">Gives the loads that rows may name, and the zone of times without an offset.</param>
    /// <param name="window">The stamps to keep.</param>
    /// <exception cref="BadInputException">With every fault in the format and the files.</exception>
    public ImmutableArray<LoadSeries> Read(IEnumerable<string> files, Day day, Interval window)
    {
        var whole = day.Feeder.Description?.CutFrom ?? day.Feeder;
        var (findings, names) = (new Findings(), NameIndex.OfLoads(whole));
        findings.Fault(SeriesReader.FaultsOf(format).Select(fault => new InputFault($"in the table's settings, {fault}")));
        findings.ThrowIfFaulty();
        var reader = new SeriesReader(SeriesSchema.Forecasts(names, day.Zone), window, findings);
        foreach (var file in files)
        {
            reader.Add(TableSource.OfFile(file, Path.GetFileName(file)), format);
        }

        var all = reader.Finish().Series;
        findings.ThrowIfFaulty();
        findings.Warnings.ToList().ForEach(doubt => warn(doubt.ToString()));
        var own = day.Feeder.Loads.Index().ToLookup(load => NameIndex.Qualified(load.Item), load => load.Index);
        return
        [
            .. from series in all
               from load in own[NameIndex.Qualified(whole.Loads[names.Find(series.Name)!.Value])]
               select new LoadSeries(load, series.Measure.Column, Values(series.Samples)),
        ];
    }

    private static ImmutableArray<LoadValue> Values(List<Sample> samples)
    {
        var usual = Spacing.Of(samples).Seconds is > 0 and < Hour and var gap ? gap : Hour;
        return
        [
            .. samples.Select(sample => new LoadValue(
                Instant.FromUnixTimeSeconds(sample.Time), Duration.FromSeconds(sample.Seconds > 0 ? sample.Seconds : usual), sample.Value)),
        ];
    }
}
