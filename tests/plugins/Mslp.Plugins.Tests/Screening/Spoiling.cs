using Mslp.Estimation;
using NodaTime;

namespace Mslp.Plugins.Tests.Screening;

/// <summary>Copies of a case with faults in its estimation meters. Steps count from the case's first; the past is negative.</summary>
internal static class Spoiling
{
    public const int BeforeAllData = int.MinValue;

    /// <summary>The channels of a meter (or of all, for <c>*</c>) whose columns start with any of the given words.</summary>
    public static int[] Channels(this Case source, string meter, string columns = "")
    {
        var metering = source.Estimation.Metering;
        return
        [
            .. Enumerable.Range(0, metering.Channels.Length).Where(channel =>
                (meter == "*" || metering.Meters[metering.Channels[channel].Meter].Name == meter)
                && columns.Split(' ').Any(column => metering.Channels[channel].Column.StartsWith(column, StringComparison.Ordinal))),
        ];
    }

    /// <summary>Changes readings; the function gets the true row, the channel and the step.</summary>
    public static Case Changed(
        this Case source, int[] channels, Func<double[], int, int, double> reading, int from = BeforeAllData, int to = int.MaxValue)
    {
        var table = source.Estimation.Readings;
        var (values, first) = (new double[table.Rows * table.Columns], table.RowOf(source.From));
        for (var row = 0; row < table.Rows; row++)
        {
            var truth = table.Row(row).ToArray();
            truth.CopyTo(values, row * table.Columns);
            foreach (var channel in row - first >= from && row - first < to ? channels : [])
            {
                values[(row * table.Columns) + channel] = reading(truth, channel, row - first);
            }
        }

        return source with
        {
            Estimation = source.Estimation with
            {
                Readings = new TimeTable(
            table.Start, table.Step, table.Rows, table.Columns, values)
            }
        };
    }

    public static Case Without(this Case source, int[] channels, int from = BeforeAllData, int to = int.MaxValue) =>
        source.Changed(channels, (_, _, _) => double.NaN, from, to);

    /// <summary>
    /// Applies a fault in words: <c>stuck</c>, <c>swap</c> (the channels in pairs), <c>spikes</c> (by 10% on a voltage and fivefold
    /// on a power, at every tenth step), or a factor such as <c>0</c>, <c>-1</c> or <c>1.03</c>.
    /// </summary>
    public static Case With(this Case source, string fault, int[] channels, int from, int to = int.MaxValue)
    {
        var metering = source.Estimation.Metering;
        var held = new Dictionary<int, double>();
        var factor = double.TryParse(fault, System.Globalization.CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
        return source.Changed(channels, Reading, from, to);

        double Reading(double[] row, int channel, int step) => fault switch
        {
            "stuck" => double.IsNaN(row[channel]) || held.TryAdd(channel, row[channel]) ? row[channel] : held[channel],
            "swap" => row[channels[Array.IndexOf(channels, channel) ^ 1]],
            "spikes" => row[channel] * (step % 10 != 0 ? 1 : metering.Channels[channel].IsVoltage ? 1.1 : 5),
            _ => row[channel] * factor,
        };
    }

    public static Case Rounded(this Case source, double resolution) =>
        source.Changed(source.Channels("*"), (row, channel, _) => Math.Round(row[channel] / resolution) * resolution);

    /// <summary>Keeps only so many days of history and of past readings.</summary>
    public static Case WithPast(this Case source, int days)
    {
        var start = source.From - Duration.FromDays(days);
        return source with
        {
            History = new History(source.History.Kw.Between(start, source.To), source.History.Kvar.Between(start, source.To)),
            Estimation = source.Estimation with { Readings = source.Estimation.Readings.Between(start, source.To) },
        };
    }

    public static Case WithHistoryTimes(this Case source, double factor)
    {
        return source with { History = new History(Scaled(source.History.Kw), Scaled(source.History.Kvar)) };

        TimeTable Scaled(TimeTable table) => new(
            table.Start, table.Step, table.Rows, table.Columns, [.. Enumerable.Range(0, table.Rows)
                .SelectMany(row => table.Row(row).ToArray()).Select(kw => kw * factor)]);
    }
}
