using Mslp.Grid;

namespace Mslp.Plugins.Phases;

/// <summary>A meter whose past powers by phase tell how the loads around it are split.</summary>
/// <param name="Channels">The kW channel of each of phases 1 to 3; -1 for a phase that its bus lacks.</param>
/// <param name="Behind">The loads behind it; null in a mesh.</param>
internal sealed record ShareMeter(Meter Meter, int[] Channels, MeteredLoads? Behind)
{
    public HashSet<int> LoadPhases { get; } = [.. Behind?.LoadPhases ?? []];

    /// <summary>The meters that have read every phase at once at some time in the day's past.</summary>
    public static List<ShareMeter> Find(Day day, FeederGraph graph)
    {
        var found = new List<ShareMeter>();
        foreach (var (index, meter) in day.Metering.Meters.Index().Where(meter => meter.Item.Flow is not null))
        {
            int[] channels =
                [.. Enumerable.Range(1, 3).Select(phase => day.Metering.Channels.IndexOf(new Channel(index, Quantity.Kw, phase)))];
            var isWhole = Enumerable.Range(1, 3).All(phase => channels[phase - 1] >= 0 || day.Feeder.ToNeutral(meter.Bus, phase) is null);
            var candidate = new ShareMeter(meter, channels, null);
            if (isWhole && channels.Any(channel => channel >= 0)
                && Enumerable.Range(0, day.Readings.Rows).Any(row => candidate.HasRead(day, row)))
            {
                found.Add(new ShareMeter(meter, channels, graph.LoadsBehind(meter)));
            }
        }

        // Of two meters that see the same loads, the second adds nothing.
        return [.. found.Where((meter, at) => meter.Behind is null
            || (meter.LoadPhases.Count > 0 && !found.Take(at).Any(earlier => earlier.LoadPhases.SetEquals(meter.LoadPhases))))];
    }

    public bool IsAbove(ShareMeter other) => other.Behind is not null && LoadPhases.IsProperSupersetOf(other.LoadPhases);

    public bool HasRead(Day day, int row) =>
        Array.TrueForAll(Channels, channel => channel < 0 || !double.IsNaN(day.Readings[row, channel]));

    /// <summary>What the loads behind it drew on a phase.</summary>
    public double Kw(Day day, int row, int phase) =>
        Channels[phase - 1] < 0 ? 0 : (Behind?.Sign ?? 1) * day.Readings[row, Channels[phase - 1]];
}
