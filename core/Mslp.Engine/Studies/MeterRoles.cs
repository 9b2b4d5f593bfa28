using Mslp.Estimation;

namespace Mslp.Engine.Studies;

/// <summary>Makes cases in which fewer meters reach the estimate.</summary>
internal static class MeterRoles
{
    /// <summary>The case without some of its estimation meters, past readings included.</summary>
    public static Case Without(this Case source, IEnumerable<int> meters) =>
        source with
        {
            Estimation = Only(
            source.Estimation, [.. Enumerable.Range(0, source.Estimation.Metering.Meters.Length).Except(meters)])
        };

    /// <summary>
    /// The case without the meters in <paramref name="removed"/>, and with those in <paramref name="scored"/> for evaluation.
    /// </summary>
    public static Case ScoredAt(this Case source, ImmutableArray<int> scored, IEnumerable<int> removed) =>
        source.Without(removed.Concat(scored)) with { Evaluation = Only(source.Estimation, scored) };

    /// <summary>The meters that have a voltage reading at any of the case's steps.</summary>
    public static ImmutableArray<int> WithVoltages(this MeterReadings meters, Case source)
    {
        var readings = meters.Readings.Between(source.From, source.From + (source.Step * source.StepCount));
        return
        [
            .. meters.Metering.Channels
                .Where((channel, column) =>
                    channel.IsVoltage && Enumerable.Range(0, readings.Rows).Any(row => !double.IsNaN(readings[row, column])))
                .Select(channel => channel.Meter).Distinct(),
        ];
    }

    private static MeterReadings Only(MeterReadings all, ImmutableArray<int> kept)
    {
        kept = kept.Sort();
        var (channels, readings) = (all.Metering.Channels, all.Readings);
        int[] columns = [.. Enumerable.Range(0, channels.Length).Where(column => kept.Contains(channels[column].Meter))];
        var values = new double[readings.Rows * columns.Length];
        for (var cell = 0; cell < values.Length; cell++)
        {
            values[cell] = readings[cell / columns.Length, columns[cell % columns.Length]];
        }

        var metering = new Metering(
            [.. kept.Select(meter => all.Metering.Meters[meter])],
            [.. columns.Select(column => channels[column] with { Meter = kept.IndexOf(channels[column].Meter) })]);
        return new MeterReadings(metering, new TimeTable(readings.Start, readings.Step, readings.Rows, columns.Length, values));
    }
}
