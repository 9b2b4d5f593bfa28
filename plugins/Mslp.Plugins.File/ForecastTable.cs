using Mslp.Formats.Tables;
using Mslp.Formats.Tables.Sources;
using Mslp.Formats.Tables.TimeSeries;
using Mslp.Formats.Yaml;
using NodaTime;

namespace Mslp.Plugins.Files;

/// <summary>The rows of the forecast files around a day. They are read again when a file changes, as under a running service.</summary>
internal sealed class ForecastTable(FileForecastSettings settings, Action<string> warn)
{
    private const int DaysReadAhead = 14;

    private (Feeder Feeder, DateTimeZone Zone, Interval Window, string Versions, ILookup<int, Series> Rows)? held;

    /// <summary>The series of each load, by its index.</summary>
    public ILookup<int, Series> Around(Day day, Interval needed)
    {
        var findings = new Findings();
        findings.Fault(SeriesReader.FaultsOf(settings).Select(fault => new InputFault($"in input, {fault}")));
        var files = settings.Path.SelectMany(pattern => Find(pattern, findings)).Distinct().ToList();
        findings.ThrowIfFaulty();
        var versions = string.Join('\n',
            files.Select(file => new FileInfo(file)).Select(file => $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}"));
        if (held is var (feeder, zone, window, before, rows) && feeder == day.Feeder && zone == day.Zone && before == versions
            && window.Start <= needed.Start && window.End >= needed.End)
        {
            return rows;
        }

        var names = NameIndex.OfLoads(day.Feeder);
        window = new Interval(needed.Start, needed.End + Duration.FromDays(DaysReadAhead));
        var reader = new SeriesReader(SeriesSchema.Forecasts(names, day.Zone), window, findings);
        files.ForEach(file => reader.Add(TableSource.OfFile(file, Path.GetFileName(file)), settings));
        rows = reader.Finish().Series.ToLookup(series => names.Find(series.Name)!.Value);
        findings.ThrowIfFaulty();
        findings.Warnings.ToList().ForEach(doubt => warn(doubt.ToString()));
        held = (day.Feeder, day.Zone, window, versions, rows);
        return rows;
    }

    /// <summary>The host has checked where a pattern starts, and its matches may not leave that folder by a link.</summary>
    private static List<string> Find(string pattern, Findings findings)
    {
        var star = pattern.IndexOf('*', StringComparison.Ordinal);
        var root = star < 0 ? null : Path.GetDirectoryName(Path.GetFullPath(pattern[..star] + "_"));
        return new FilePatterns(Directory.GetCurrentDirectory(), root).Find(pattern, new YamlPlace("input.path", null, null), findings);
    }
}
