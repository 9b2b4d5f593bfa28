using NodaTime;

namespace Mslp.Plugins.Calibration;

/// <summary>One past hour with both consumption and readings.</summary>
/// <param name="Row">Its row in the history.</param>
/// <param name="DaysAgo">Whole days before the midnight.</param>
/// <param name="HourOfDay">The local hour.</param>
/// <param name="State">The consumption, split over the phases as the phases plugin expects at that hour.</param>
/// <param name="Readings">Each channel's mean; NaN unless it has every step of the hour.</param>
internal sealed record KnownHour(int Row, int DaysAgo, int HourOfDay, double[] State, double[] Readings);

/// <summary>The past hours that calibration can learn from.</summary>
/// <param name="Hours">The hours, oldest first.</param>
/// <param name="Unknown">For each load, whether the forecast stands in for most of its history.</param>
internal sealed record PastDemand(KnownHour[] Hours, bool[] Unknown)
{
    // An hour is used when the history has this share of the loads that usually report.
    private const double LeastCoverage = 0.8;

    /// <summary>The past, with all consumption multiplied by a scale.</summary>
    public static PastDemand Of(CalibrationRequest request, double scale)
    {
        var (day, history) = (request.Day, request.Day.History.Kw);
        var stepAt = new int[NodaConstants.HoursPerDay];
        for (var step = day.Times.Length - 1; step >= 0; step--)
        {
            stepAt[day.Times[step].InZone(day.Zone).Hour] = step;
        }

        var reporting = ReportingRows(history);
        var hours = new List<KnownHour>();
        var gaps = new int[history.Columns];
        for (var row = 0; row < history.Rows; row++)
        {
            var start = history.TimeOf(row);
            if (reporting[row] && MeanReadings(day.Readings, start) is { } readings)
            {
                var hour = start.InZone(day.Zone).Hour;
                var state = StateOf(day, row, request.Forecast.Steps[stepAt[hour]], request.Splits.Steps[stepAt[hour]], gaps);
                Grid.Algebra.Kernels.AddScaled(scale - 1, state, state);
                hours.Add(new KnownHour(row, (day.Midnight - start.PlusTicks(1)).Days, hour, state, readings));
            }
        }

        return new([.. hours], [.. gaps.Select(count => 2 * count > hours.Count)]);
    }

    /// <summary>For each hour of a history, whether it has enough of the loads that usually report.</summary>
    public static bool[] ReportingRows(TimeTable history)
    {
        var counts = new int[history.Rows];
        for (var row = 0; row < counts.Length; row++)
        {
            foreach (var kw in history.Row(row))
            {
                counts[row] += double.IsNaN(kw) ? 0 : 1;
            }
        }

        var sorted = Array.FindAll(counts, count => count > 0);
        Array.Sort(sorted);
        var least = Math.Max(LeastCoverage * (sorted.Length == 0 ? 0 : sorted[sorted.Length / 2]), 1);
        return Array.ConvertAll(counts, count => count >= least);
    }

    private static double[]? MeanReadings(TimeTable readings, Instant start)
    {
        var steps = readings.Between(start, start + Duration.FromHours(1));
        if (steps.Step * steps.Rows != Duration.FromHours(1))
        {
            return null;
        }

        var means = new double[steps.Columns];
        for (var row = 0; row < steps.Rows; row++)
        {
            Grid.Algebra.Kernels.AddScaled(1.0 / steps.Rows, steps.Row(row), means);
        }

        return means.AsSpan().ContainsAnyExcept(double.NaN) ? means : null;
    }

    private static double[] StateOf(Day day, int row, Demand standIn, PhaseSplit split, int[] gaps)
    {
        var layout = day.Feeder.State;
        var state = new double[layout.Count];
        ReadOnlySpan<double> kw = day.History.Kw.Row(row), kvar = day.History.Kvar.Row(row);
        var (shares, shifts, toKvar) = (split.Shares, split.ShiftsKw, layout.Kvar(0));
        for (var load = 0; load < kw.Length; load++)
        {
            var isKnown = !double.IsNaN(kw[load]);
            var (loadKw, loadKvar) = isKnown ? (kw[load], kvar[load]) : (standIn.Loads[load].Kw, standIn.Loads[load].Kvar);
            gaps[load] += isKnown ? 0 : 1;
            var (first, count) = day.Feeder.PhasesOf(load);
            for (var phase = first; phase < first + count; phase++)
            {
                state[phase] = (loadKw * shares[phase]) + (shifts.IsDefaultOrEmpty ? 0 : shifts[phase]);
                state[toKvar + phase] = loadKvar * shares[phase];
            }
        }

        return state;
    }
}
