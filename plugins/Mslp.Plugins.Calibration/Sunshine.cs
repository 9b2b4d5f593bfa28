using Mslp.Grid.Algebra;
using NodaTime;

namespace Mslp.Plugins.Calibration;

/// <summary>How sunny each past hour was and how much solar each load hides, both told from the loads' net consumption.</summary>
internal sealed class Sunshine
{
    private const double DailyDecay = 0.9;
    private const int FewestExports = 3;

    // Shrinks the slopes while the days have hardly differed.
    private const double LeastSquares = 0.5;

    private readonly Hindcast hindcast;
    private readonly int[][] byHourOfDay;

    public Sunshine(Hindcast hindcast)
    {
        var (feeder, hours) = (hindcast.Feeder, hindcast.Hours);
        (this.hindcast, Levels, SolarKw) = (hindcast, new double[hours.Count], new double[feeder.Loads.Length]);
        int[] loads = [.. Enumerable.Range(0, feeder.Loads.Length).Where(load => feeder.Loads[load].Kind is LoadKind.Load or LoadKind.PvSystem)];
        IsOnUnknownPhases = loads.Any(load => feeder.Loads[load].Kind == LoadKind.Load && feeder.PhasesOf(load).Count > 1
            && Enumerable.Range(0, hours.Count).Count(hour => KwOf(load, hour) < 0) >= FewestExports);
        for (var hour = 0; hour < hours.Count && IsOnUnknownPhases; hour++)
        {
            foreach (var load in loads)
            {
                Levels[hour] += Math.Max(-KwOf(load, hour), 0);
            }
        }

        byHourOfDay = [.. Enumerable.Range(0, hours.Count).GroupBy(hour => hours[hour].HourOfDay)
            .Where(alike => alike.Any(hour => Levels[hour] > 0)).Select(alike => alike.ToArray())];
        if (!IsOnUnknownPhases)
        {
            return;
        }

        // Export grows faster than sunshine, as more homes cross zero, hence the root.
        var peak = Levels.Max();
        Levels = Array.ConvertAll(Levels, export => Math.Sqrt(export / peak));

        // A load's solar is the slope of its kW on the level, between days at the same hour.
        var sun = Deviations(hour => Levels[hour]);
        var squares = Kernels.Dot(sun, sun) + LeastSquares;
        foreach (var load in loads)
        {
            var kw = Enumerable.Range(0, hours.Count).Select(hour => KwOf(load, hour)).ToArray();
            SolarKw[load] = Math.Max(-Kernels.Dot(kw, sun) / squares, Math.Max(-kw.Min(), 0));
        }
    }

    /// <summary>Whether any consumer with several phases exports. If none does, no sunshine is looked for.</summary>
    public bool IsOnUnknownPhases { get; }

    /// <summary>For each past hour, from 0 to about 1.</summary>
    public double[] Levels { get; }

    /// <summary>For each load, what it gives at a level of 1.</summary>
    public double[] SolarKw { get; }

    /// <summary>The level's mean and standard deviation at each hour of the day, recent days weighing more.</summary>
    public (double Mean, double Spread)[] Usual()
    {
        var usual = new (double, double)[NodaConstants.HoursPerDay];
        foreach (var alike in byHourOfDay)
        {
            double WeightOf(int hour) => Math.Pow(DailyDecay, hindcast.Hours[hour].DaysAgo);
            double Average(Func<int, double> value) => alike.Sum(hour => WeightOf(hour) * value(hour)) / alike.Sum(WeightOf);
            var mean = Average(hour => Levels[hour]);
            usual[hindcast.Hours[alike[0]].HourOfDay] = (mean, Math.Sqrt(Average(hour => Math.Pow(Levels[hour] - mean, 2))));
        }

        return usual;
    }

    private double KwOf(int load, int hour)
    {
        var (first, count) = hindcast.Feeder.PhasesOf(load);
        var (state, kw) = (hindcast.Hours[hour].State, 0.0);
        for (var phase = first; phase < first + count; phase++)
        {
            kw += state[phase];
        }

        return kw;
    }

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
