using Mslp.Tables;
using NodaTime;

namespace Mslp.Plugins.Files;

/// <summary>The rows of the forecast files around a day. They are read again when a file changes, as under a running service.</summary>
internal sealed class ForecastTable(FileForecastSettings settings, Action<string> warn)
{
    private const int DaysReadAhead = 14;

    private (Feeder Feeder, DateTimeZone Zone, Interval Window, string Versions, ILookup<int, LoadSeries> Rows)? held;

    /// <summary>The series of each load, by its index.</summary>
    public ILookup<int, LoadSeries> Around(Day day, Interval needed)
    {
        var files = LoadTables.Find(settings.Path, "input.path");
        var versions = string.Join('\n',
            files.Select(file => new FileInfo(file)).Select(file => $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}"));
        if (held is var (feeder, zone, window, before, rows) && feeder.Loads == day.Feeder.Loads && zone == day.Zone && before == versions
            && window.Start <= needed.Start && window.End >= needed.End)
        {
            return rows;
        }

        window = new Interval(needed.Start, needed.End + Duration.FromDays(DaysReadAhead));
        rows = new LoadTables(settings, warn).Read(files, day, window).ToLookup(series => series.Load);
        held = (day.Feeder, day.Zone, window, versions, rows);
        return rows;
    }
}
