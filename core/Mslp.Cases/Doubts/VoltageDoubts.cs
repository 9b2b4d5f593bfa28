using Mslp.Estimation;
using Mslp.Tables;
using NodaTime;

namespace Mslp.Cases.Doubts;

/// <summary>Holds each meter's voltages against the nominal voltage of its bus, and its clock against the other meters'.</summary>
internal static class VoltageDoubts
{
    private const int DaysCompared = 14;
    private const int MostSampled = 200;

    private static readonly double Root3 = Math.Sqrt(3);

    /// <summary>A fault when every estimation meter is off by 1,000: nothing sensible could be estimated from that.</summary>
    public static string? WrongUnit(Case read)
    {
        var levels = Levels(read, read.Estimation).ToList();
        return levels.Count > 0 && levels.TrueForAll(level => IsNear(level.Volts / level.Nominal, 1e-3))
            ? $"the voltages are about {Wording.Number(levels[0].Volts)} where the network has {Wording.Number(levels[0].Nominal)} V. "
                + "If they are in kilovolts, set the table's \"units: kV\"."
            : levels.Count > 0 && levels.TrueForAll(level => IsNear(level.Volts / level.Nominal, 1e3))
            ? $"the voltages are about {Wording.Number(levels[0].Volts)} V where the network has {Wording.Number(levels[0].Nominal)} V. "
                + "If they are in volts and the header says otherwise, set the table's \"units: V\"."
            : null;
    }

    public static IEnumerable<string> Find(Case read)
    {
        var levels = Levels(read, read.Estimation).Concat(Levels(read, read.Evaluation))
            .Where(level => !IsNear(level.Volts / level.Nominal, 1));
        foreach (var meter in levels.GroupBy(level => level.Meter))
        {
            var (name, channel, volts, nominal) = meter.First();
            var cause = IsNear(volts / nominal, 1e-3) || IsNear(volts / nominal, 1e3) ? "A unit is off by 1,000: V or kV."
                : IsNear(volts / nominal, Root3) && channel.Quantity == Quantity.Volts
                    ? "Voltages between phases belong in v12, v23 and v31."
                : IsNear(volts / nominal, 1 / Root3) && channel.Quantity == Quantity.LineVolts
                    ? "Voltages to neutral belong in v1, v2 and v3."
                : "Check its bus and its unit.";
            yield return $"{string.Join(", ", meter.Select(level => level.Channel.Column))} of meter {name} read about "
                + $"{Wording.Number(volts)} V "
                + $"where the network has {Wording.Number(nominal)} V. {cause}";
        }

        foreach (var doubt in Clocks(read))
        {
            yield return doubt;
        }
    }

    private static bool IsNear(double ratio, double expected) => ratio / expected is > 0.8 and < 1.2;

    private static IEnumerable<Level> Levels(Case read, MeterReadings readings)
    {
        foreach (var (column, channel) in readings.Metering.Channels.Index().Where(channel => channel.Item.IsVoltage))
        {
            var meter = readings.Metering.Meters[channel.Meter];
            var volts = Signals.Median(Sampled(readings.Readings, column));
            var nominal = read.Feeder.Buses[meter.Bus].NominalVolts * (channel.Quantity == Quantity.LineVolts ? Root3 : 1);
            if (!double.IsNaN(volts) && nominal > 0)
            {
                yield return new(meter.Name, channel, volts, nominal);
            }
        }
    }

    /// <summary>Known values from all over a column: after each, some rows are passed over.</summary>
    private static IEnumerable<double> Sampled(TimeTable table, int column)
    {
        var (known, stride) = (0, 1);
        for (var row = 0; row < table.Rows; row += double.IsNaN(table[row, column]) ? 1 : stride)
        {
            if (!double.IsNaN(table[row, column]))
            {
                stride = known++ > 0 ? stride : 1 + ((table.Rows - row) / MostSampled);
                yield return table[row, column];
            }
        }
    }

    /// <summary>All of a feeder's voltages follow its source's, so they rise and fall in the same step.</summary>
    private static IEnumerable<string> Clocks(Case read)
    {
        var meters = new List<(string Name, double[] Changes)>();
        foreach (var readings in new[] { read.Estimation, read.Evaluation })
        {
            var latest = readings.Readings.Between(read.To - Duration.FromDays(DaysCompared), read.To);
            foreach (var (index, meter) in readings.Metering.Meters.Index())
            {
                var changes = Signals.Changes(Signals.Sum(latest,
                    [.. CaseDoubts.Columns(readings, index, Quantity.Volts), .. CaseDoubts.Columns(readings, index, Quantity.LineVolts)]));
                if (Signals.Moments(changes).Rms is > 0 and var size)
                {
                    meters.Add((meter.Name, Array.ConvertAll(changes, change => change / size)));
                }
            }
        }

        var all = new double[meters.Count < 2 ? 0 : meters[0].Changes.Length];
        meters.ForEach(meter => Add(all, meter.Changes, 1));
        var step = (int)read.Step.TotalSeconds;
        foreach (var (name, changes) in meters.Count < 2 ? [] : meters)
        {
            var others = Add([.. all], changes, -1);
            if (Signals.Likeness(changes, others) < 0.6
                && Signals.Shift(step, lag => Signals.Likeness(changes, others, lag)) is not 0 and var shift)
            {
                yield return $"the voltages of meter {name} move {CaseDoubts.Shifted(shift, step)} than those of the other meters. "
                    + "Its clock looks shifted: check its time zone, and whether it stamps the end of an interval.";
            }
        }
    }

    private static double[] Add(double[] sums, double[] values, int sign)
    {
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += double.IsNaN(values[i]) ? 0 : sign * values[i];
        }

        return sums;
    }

    private sealed record Level(string Meter, Channel Channel, double Volts, double Nominal);
}
