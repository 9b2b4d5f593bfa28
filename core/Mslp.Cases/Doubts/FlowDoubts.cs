using Mslp.Estimation;
using Mslp.Grid;
using Mslp.Tables;

namespace Mslp.Cases.Doubts;

/// <summary>Holds the power through each meter against the history of the loads behind it.</summary>
internal static class FlowDoubts
{
    /// <summary>The share of the loads behind a meter that must be known for their sum to stand for all.</summary>
    private const double Enough = 0.8;

    public static IEnumerable<string> Find(Case read)
    {
        var graph = new Lazy<FeederGraph>(() => new FeederGraph(read.Feeder));
        foreach (var readings in new[] { read.Estimation, read.Evaluation })
        {
            foreach (var (index, meter) in readings.Metering.Meters.Index())
            {
                var columns = CaseDoubts.Columns(readings, index, Quantity.Kw);
                if (columns.Length > 0 && Expected(read, graph.Value, meter) is { } expected
                    && Judge(read, readings, columns, expected) is { } doubt)
                {
                    yield return $"the power of meter {meter.Name} {doubt}";
                }
            }
        }
    }

    /// <summary>What the history says that the meter should read, hour by hour.</summary>
    private static double[]? Expected(Case read, FeederGraph graph, Meter meter)
    {
        if (graph.LoadsBehind(meter) is not { LoadPhases.IsEmpty: false } behind)
        {
            return null;
        }

        var loads = behind.LoadPhases.Select(phase => read.Feeder.LoadPhases[phase].Load).Distinct().ToArray();
        var kw = new double[read.History.Kw.Rows];
        for (var row = 0; row < kw.Length; row++)
        {
            var (sum, known) = (0.0, 0);
            var values = read.History.Kw.Row(row);
            foreach (var load in loads)
            {
                (sum, known) = double.IsNaN(values[load]) ? (sum, known) : (sum + values[load], known + 1);
            }

            kw[row] = known >= Enough * loads.Length ? behind.Sign * sum : double.NaN;
        }

        return kw;
    }

    private static string? Judge(Case read, MeterReadings readings, int[] columns, double[] expected)
    {
        var channels = readings.Metering.Channels;
        var step = (int)read.Step.TotalSeconds;
        var (perHour, first) = (CaseClock.Hour / step, readings.Readings.RowOf(read.History.Kw.Start));
        var measured = Signals.Sum(readings.Readings, channels[columns[0]].Phase == 0 ? columns[..1] : columns);
        var (own, theirs) = (Signals.Moments(Hourly(measured, 0)), Signals.Moments(expected));
        if (!(own.Rms > 0 && theirs.Rms > 0) || Math.Min(own.Count, theirs.Count) < 6)
        {
            return null;
        }

        var sizes = $"is typically {Wording.Number(own.Rms)} kW, where the history of the loads behind it gives "
            + $"{Wording.Number(theirs.Rms)} kW.";
        if (own.Rms / theirs.Rms is > 200 or < 0.005)
        {
            return $"{sizes} A unit looks off by 1,000 in one of them: set that table's \"units\", as in W or MW.";
        }

        if (IsOpposed(measured))
        {
            return "has the opposite sign to the history of the loads behind it. Check fed_by against feeds, "
                + "and each table's \"positive\".";
        }

        if (columns.Where(column => channels[column].Phase > 0 && IsOpposed(Signals.Sum(readings.Readings, [column])))
            .ToList() is [_, ..] reversed)
        {
            return $"has the opposite sign to the history in {string.Join(", ", reversed.Select(column => channels[column].Column))}. "
                + "A current sensor may be reversed.";
        }

        var changes = Signals.Changes(expected);
        if (Signals.Shift(step, lag => Signals.Likeness(Signals.Changes(Hourly(measured, lag)), changes)) is not 0 and var shift)
        {
            return $"moves {CaseDoubts.Shifted(shift, step)} than the history of the loads behind it. "
                + "A clock looks shifted: check each table's \"time-zone\", and \"stamps: end\" where times mark the end of an interval.";
        }

        var isWhole = channels[columns[0]].Phase == 0 || columns.Length == 3;
        return isWhole && own.Rms / theirs.Rms is > 3 or < 1 / 3.0 && Signals.Likeness(Hourly(measured, 0), expected) > 0.9
            ? $"{sizes} One of them may be energy per interval and not power, or loads may be missing."
            : null;

        // Without hours in common, only series that keep their sign can be compared.
        bool IsOpposed(double[] series) =>
            Signals.Likeness(Hourly(series, 0), expected, fewestPairs: 12) is var likeness && double.IsNaN(likeness)
            ? Signals.Moments(series) is var one && one.Mean / one.Rms * theirs.Mean / theirs.Rms < -0.6
            : likeness < -0.6;

        double[] Hourly(double[] series, int lag)
        {
            var means = new double[expected.Length];
            for (var hour = 0; hour < means.Length; hour++)
            {
                var start = first + lag + (hour * perHour);
                means[hour] = start < 0 || start + perHour > series.Length
                    ? double.NaN : Signals.Moments(series.AsSpan(start, perHour)).Mean;
            }

            return means;
        }
    }
}
