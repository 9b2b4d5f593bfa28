using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using NodaTime;

namespace Mslp.Plugins.Tests.Paper;

/// <summary>The plugins of the pipeline <c>paper</c> as a run gets them, and small feeders and days to try them on.</summary>
internal static class PaperParts
{
    private static readonly PluginCatalogue Catalogue = PluginCatalogue.Load([]);

    public static PipelineParts With(params string[] sets) => PipelineReader.Read("paper", sets, Catalogue).Compose(_ => { });

    /// <summary>A source at the bus <c>head</c>, and then the given elements. Lines may use the line code <c>cable</c>.</summary>
    public static Feeder Feeder(string elements) => DssReader.Parse($"""
        new circuit.test basekv=0.4 bus1=head
        new linecode.cable nphases=3 r1=0.2 x1=0.08 r0=0.8 x0=0.3 c1=0 c0=0 units=km
        {elements}
        set voltagebases=[0.4]
        calcvoltagebases
        """).Feeder;

    public static string Line(string from, string to, int metres = 100) =>
        $"new line.{from}_{to} bus1={from} bus2={to} linecode=cable length={metres} units=m\n";

    public static string Load(string name, string bus) =>
        $"new load.{name} bus1={bus} {(bus.Contains('.') ? "phases=1 kv=0.23" : "phases=3 kv=0.4")} kw=3 kvar=1\n";

    public static Meter MeterAt(this Feeder feeder, string bus, string? line = null, bool arrives = false) =>
        new(bus + line, feeder.Buses.Index().Single(one => one.Item.Name == bus).Index)
        {
            Flow = line is null
                ? null
                : new MeterFlow(ElementKind.Branch, feeder.Branches.Index().Single(one => one.Item.Name == $"line.{line}").Index, arrives),
        };

    /// <summary>
    /// A day of quarter hours, after an hourly past in which kvar is half of kW. The functions take a local time and a column.
    /// </summary>
    public static Day DayAfter(
        Feeder feeder, LocalDate date, int pastDays, Func<LocalDateTime, int, double> kw, Metering? metering = null,
        Func<LocalDateTime, int, double>? readings = null)
    {
        var zone = DateTimeZoneProviders.Tzdb["Europe/Copenhagen"];
        Instant Midnight(int days) => date.PlusDays(days).AtStartOfDayInZone(zone).ToInstant();
        TimeTable Past(Duration step, int columns, Func<LocalDateTime, int, double> value)
        {
            var rows = (int)((Midnight(0) - Midnight(-pastDays)) / step);
            var times = Enumerable.Range(0, rows).Select(row => (Midnight(-pastDays) + (step * row)).InZone(zone).LocalDateTime);
            return new(Midnight(-pastDays), step, rows, columns,
                [.. times.SelectMany(time => Enumerable.Range(0, columns).Select(at => value(time, at)))]);
        }

        var (hour, quarter) = (Duration.FromHours(1), Duration.FromMinutes(15));
        metering ??= new([], []);
        return new Day
        {
            Feeder = feeder,
            Metering = metering,
            Zone = zone,
            Midnight = Midnight(0),
            Times = [.. Enumerable.Range(0, (int)((Midnight(1) - Midnight(0)) / quarter)).Select(step => Midnight(0) + (quarter * step))],
            History = new(Past(hour, feeder.Loads.Length, kw), Past(hour, feeder.Loads.Length, (time, load) => kw(time, load) / 2)),
            Readings = Past(quarter, metering.Channels.Length, readings ?? ((_, _) => double.NaN)),
        };
    }
}
