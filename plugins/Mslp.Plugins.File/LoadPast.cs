using NodaTime;

namespace Mslp.Plugins.Files;

/// <summary>What one load's history offers where the file is silent. Nothing is worked out until it is needed.</summary>
internal sealed class LoadPast(Day day, int index)
{
    /// <summary>tan(acos 0.95).</summary>
    private const double UsualKvarPerKw = 0.3286841;

    private readonly Load load = day.Feeder.Loads[index];
    private Dictionary<int, LoadPower>? means;
    private double? kvarPerKw;

    /// <summary>The mean of the same local hour, or else the network's power.</summary>
    public LoadPower MeanAt(Instant time)
    {
        means ??= day.History.Of(index).GroupBy(hour => hour.Time.InZone(day.Zone).Hour)
            .ToDictionary(hours => hours.Key, hours => new LoadPower(hours.Average(hour => hour.Kw), hours.Average(hour => hour.Kvar)));
        return means.GetValueOrDefault(time.InZone(day.Zone).Hour, new LoadPower(load.Kw, load.Kvar));
    }

    /// <summary>The reactive power of a consumption, at the load's past power factor. Production is taken to have none.</summary>
    public double KvarAt(double kw)
    {
        kvarPerKw ??= load.Kind != LoadKind.Load ? 0
            : day.History.Of(index).Where(hour => hour.Kw > 0).ToList() is [_, ..] hours
                ? hours.Sum(hour => hour.Kvar) / hours.Sum(hour => hour.Kw)
            : UsualKvarPerKw;
        return Math.Max(kw, 0) * kvarPerKw.Value;
    }
}
