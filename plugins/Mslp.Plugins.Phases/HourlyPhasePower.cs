using Mslp.Grid;
using NodaTime;

namespace Mslp.Plugins.Phases;

/// <summary>
/// By local hour, the power on each phase of the loads that one meter alone accounts for: its reading, less those of the meters
/// further down and the history of single-phase loads, whose phase is known.
/// </summary>
internal sealed class HourlyPhasePower
{
    private const int Hours = NodaConstants.HoursPerDay;

    private readonly HourlyMean[] phases = [new(), new(), new()];

    public HourlyPhasePower(Day day, FeederGraph graph, ShareMeter meter, IReadOnlyList<ShareMeter> all)
    {
        var below = all.Where(meter.IsAbove).ToList();
        var next = below.Where(one => !below.Any(other => other.IsAbove(one))).ToList();
        OwnLoadPhases = [.. meter.LoadPhases.Except(below.SelectMany(one => one.LoadPhases))];
        var hours = HoursOf(day.Readings, day.Zone);
        var known = new List<(int Phase, double[] Kw)>();
        foreach (var lower in next)
        {
            known.AddRange(ReadingsBelow(day, graph, meter.Meter.Bus, lower, hours));
        }

        known.AddRange(SinglePhaseHistory(day, graph, meter.Meter.Bus, hours));
        foreach (var row in Enumerable.Range(0, day.Readings.Rows).Where(row => meter.HasRead(day, row)))
        {
            for (var phase = 1; phase <= 3; phase++)
            {
                phases[phase - 1].Add(
                    hours[row], meter.Kw(day, row, phase) - known.Where(part => part.Phase == phase).Sum(part => part.Kw[row]));
            }
        }
    }

    /// <summary>The load phases behind the meter and behind none further down.</summary>
    public HashSet<int> OwnLoadPhases { get; }

    /// <summary>
    /// The shares of a load on the given phases of the meter. With all powers of one sign they are p / Σp. Where some flow
    /// back, Σp may be near 0, so each departure from an even share is scaled by Σp / (Σ|p|)² in place of 1 / Σp.
    /// </summary>
    public double[] Shares(int hour, int[] onPhases)
    {
        double[] kw = [.. onPhases.Select(phase => phases[phase - 1].At(hour))];
        var (net, gross) = (kw.Sum(), kw.Sum(Math.Abs));
        return [.. kw.Select(one => (1.0 / kw.Length) + (gross < 1e-6 ? 0 : (one - (net / kw.Length)) * net / (gross * gross)))];
    }

    private static int[] HoursOf(TimeTable table, DateTimeZone zone) =>
        [.. Enumerable.Range(0, table.Rows).Select(row => table.TimeOf(row).InZone(zone).Hour)];

    /// <summary>Fills each gap with the mean of that hour of the day.</summary>
    private static double[] Filled(double[] series, int[] hours)
    {
        var usual = new HourlyMean();
        for (var row = 0; row < series.Length; row++)
        {
            usual.Add(hours[row], series[row]);
        }

        return [.. series.Select((kw, row) => double.IsNaN(kw) ? usual.At(hours[row]) : kw)];
    }

    private static IEnumerable<(int, double[])> ReadingsBelow(Day day, FeederGraph graph, int bus, ShareMeter lower, int[] hours)
    {
        foreach (var phase in Enumerable.Range(1, 3).Where(phase => lower.Channels[phase - 1] >= 0))
        {
            var series = Filled([.. hours.Select((_, row) => lower.Kw(day, row, phase))], hours);
            if (day.Feeder.ToNeutral(lower.Meter.Bus, phase) is { } port && graph.PhaseAt(bus, port) is { } above)
            {
                yield return (above, series);
                continue;
            }

            // Beyond a transformer, a phase draws on more than one of those above.
            double[] third = [.. series.Select(kw => kw / 3)];
            for (var each = 1; each <= 3; each++)
            {
                yield return (each, third);
            }
        }
    }

    private IEnumerable<(int, double[])> SinglePhaseHistory(Day day, FeederGraph graph, int bus, int[] hours)
    {
        var history = day.History.Kw;
        var pastHours = HoursOf(history, day.Zone);
        var singles =
            OwnLoadPhases.Order().Select(index => day.Feeder.LoadPhases[index]).Where(one => day.Feeder.PhasesOf(one.Load).Count == 1);
        foreach (var onPhase in singles.GroupBy(one => graph.PhaseAt(bus, one.Port)).Where(group => group.Key is not null))
        {
            var (sum, usual) = (new double[history.Rows], new HourlyMean());
            foreach (var single in onPhase)
            {
                var series = Filled([.. pastHours.Select((_, row) => history[row, single.Load])], pastHours);
                for (var row = 0; row < sum.Length; row++)
                {
                    sum[row] += series[row];
                }
            }

            for (var row = 0; row < sum.Length; row++)
            {
                usual.Add(pastHours[row], sum[row]);
            }

            yield return (onPhase.Key!.Value, [.. hours.Select((hour, row) =>
                history.RowOf(day.Readings.TimeOf(row)) is var past and >= 0 && past < sum.Length ? sum[past] : usual.At(hour))]);
        }
    }

    /// <summary>A mean for each hour of the day. An hour without values takes the mean of all, or 0.</summary>
    private sealed class HourlyMean
    {
        private readonly double[] sums = new double[Hours + 1];
        private readonly int[] counts = new int[Hours + 1];

        public void Add(int hour, double value)
        {
            if (!double.IsNaN(value))
            {
                (sums[hour], counts[hour]) = (sums[hour] + value, counts[hour] + 1);
                (sums[Hours], counts[Hours]) = (sums[Hours] + value, counts[Hours] + 1);
            }
        }

        public double At(int hour) => counts[hour] > 0 ? sums[hour] / counts[hour] : sums[Hours] / Math.Max(counts[Hours], 1);
    }
}
