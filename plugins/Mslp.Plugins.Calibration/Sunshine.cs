using Mslp.Grid.Algebra;
using NodaTime;

namespace Mslp.Plugins.Calibration;

/// <summary>How sunny each past hour was and how much solar each load hides, both told from the loads' net consumption.</summary>
internal sealed class Sunshine
{
    private const double DailyDecay = 0.9;
    private const int FewestExports = 3;
    private const double ManyExporters = 12;

    // Shrinks the slopes while the days have hardly differed.
    private const double LeastSquares = 0.5;

    private readonly int[][] byHourOfDay = [];

    public Sunshine(Hindcast hindcast)
    {
        var (feeder, hours) = (hindcast.Feeder, hindcast.Hours);
        (Levels, SolarKw) = (new double[hours.Count], new double[feeder.Loads.Length]);
        var (kw, exporters) = (new double[feeder.Loads.Length][], 0);
        for (var load = 0; load < kw.Length; load++)
        {
            hindcast.AddTotals(load, 0, kw[load] = new double[MayExport(feeder.Loads[load]) ? hours.Count : 0]);
            var exports = 0;
            for (var hour = 0; hour < kw[load].Length; hour++)
            {
                (Levels[hour], exports) = kw[load][hour] < 0 ? (Levels[hour] - kw[load][hour], exports + 1) : (Levels[hour], exports);
            }

            exporters += exports >= FewestExports ? 1 : 0;
            IsOnUnknownPhases |= feeder.Loads[load].Kind == LoadKind.Load && feeder.PhasesOf(load).Count > 1 && exports >= FewestExports;
        }

        if (!IsOnUnknownPhases)
        {
            return;
        }

        byHourOfDay = [.. Enumerable.Range(0, hours.Count).GroupBy(hour => hours[hour].HourOfDay)
            .Where(alike => alike.Any(hour => Levels[hour] > 0)).Select(alike => alike.ToArray())];
        PeakExportKw = Levels.Max();
        Levels = Array.ConvertAll(Levels, export => LevelOf(export, PeakExportKw));

        // A load's solar is the slope of its kW on the level, between days at the same hour.
        var sun = Deviations(hour => Levels[hour]);
        var squares = Kernels.Dot(sun, sun) + LeastSquares;
        for (var load = 0; load < kw.Length; load++)
        {
            SolarKw[load] = kw[load].Length == 0 ? 0 : Math.Max(-Kernels.Dot(kw[load], sun) / squares, Math.Max(-kw[load].Min(), 0));
        }

        Reliability = Math.Min((exporters - 1) / (ManyExporters - 1), 1);
        Kernels.AddScaled(Reliability - 1, sun, Levels);
    }

    /// <summary>Whether any consumer with several phases exports. If none does, no sunshine is looked for.</summary>
    public bool IsOnUnknownPhases { get; }

    /// <summary>
    /// How far an hour's export tells its sunshine, from 0 to 1. With few exporters it mostly follows their own consumption, so the
    /// levels are drawn to the usual one of their hour of the day.
    /// </summary>
    public double Reliability { get; }

    /// <summary>For each past hour, from 0 to about 1.</summary>
    public double[] Levels { get; }

    /// <summary>For each load, what it gives at a level of 1.</summary>
    public double[] SolarKw { get; }

    /// <summary>The most that the loads exported in an hour, which is a level of 1; 0 where no sunshine is looked for.</summary>
    public double PeakExportKw { get; }

    /// <summary>The level's mean and standard deviation at each hour of the day, recent days of the history weighing more.</summary>
    public static (double Mean, double Spread)[] Usual(Day day, double peakExportKw)
    {
        var (history, sums) = (day.History.Kw, new (double Weight, double Level, double Square)[NodaConstants.HoursPerDay]);
        var reporting = peakExportKw > 0 ? PastDemand.ReportingRows(history) : [];
        for (var row = 0; row < reporting.Length; row++)
        {
            var export = 0.0;
            for (var load = 0; load < history.Columns; load++)
            {
                export -= history[row, load] < 0 && MayExport(day.Feeder.Loads[load]) ? history[row, load] : 0;
            }

            var (start, level) = (history.TimeOf(row), LevelOf(export, peakExportKw));
            var weight = reporting[row] ? Math.Pow(DailyDecay, (day.Midnight - start.PlusTicks(1)).Days) : 0;
            ref var own = ref sums[start.InZone(day.Zone).Hour];
            own = (own.Weight + weight, own.Level + (weight * level), own.Square + (weight * level * level));
        }

        return Array.ConvertAll(sums, own => own.Weight > 0 && own.Level / own.Weight is var mean
            ? (mean, Math.Sqrt(Math.Max((own.Square / own.Weight) - (mean * mean), 0))) : (0.0, 0.0));
    }

    private static bool MayExport(Load load) => load.Kind is LoadKind.Load or LoadKind.PvSystem;

    /// <summary>Export grows faster than sunshine, as more homes cross zero, hence the root.</summary>
    private static double LevelOf(double exportKw, double peakKw) => Math.Sqrt(exportKw / peakKw);

    /// <summary>A series less its mean at each hour of the day; 0 at the hours of the day that never saw export.</summary>
    private double[] Deviations(Func<int, double> value)
    {
        var series = new double[Levels.Length];
        foreach (var alike in byHourOfDay)
        {
            var mean = alike.Average(value);
            Array.ForEach(alike, hour => series[hour] = value(hour) - mean);
        }

        return series;
    }
}
