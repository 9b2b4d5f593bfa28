using Mslp.Results;
using NodaTime;

namespace Mslp.Engine.CaseFiles;

/// <summary>Writes the readings of a case that the engine makes, with a row for each meter and step that has any.</summary>
internal sealed class ReadingsTable
{
    private readonly CsvWriter csv;
    private readonly Func<Channel, int> decimals;
    private readonly Channel[] columns;

    // For each meter, its name and its channel for each column, or -1.
    private readonly (byte[] Name, int[] Channels)[] estimation;
    private readonly (byte[] Name, int[] Channels)[] evaluation;

    public ReadingsTable(Stream stream, Metering estimation, Metering evaluation, Func<Channel, int> decimals)
    {
        columns = [.. ColumnsOf(estimation).Concat(ColumnsOf(evaluation)).Distinct().OrderBy(one => (one.Quantity, one.Phase))];
        csv = new(
            stream, string.Join(',', ["time", "meter", .. columns.Select(one => one is { IsVoltage: true, Phase: 0 } ? "v" : one.Column)]));
        (this.estimation, this.evaluation, this.decimals) = (Rows(estimation), Rows(evaluation), decimals);
    }

    /// <summary>Either row may be empty.</summary>
    public void Add(Instant time, ReadOnlySpan<double> ofEstimation, ReadOnlySpan<double> ofEvaluation)
    {
        Add(time, estimation, ofEstimation.ToArray());
        Add(time, evaluation, ofEvaluation.ToArray());
    }

    public void Flush() => csv.Flush();

    /// <summary>Each channel's column. A voltage on phase 0 stands for <c>v</c>.</summary>
    private static Channel[] ColumnsOf(Metering metering) =>
    [
        .. metering.Channels.Select(one =>
            new Channel(0, one.Quantity, one.Quantity == Quantity.Volts && metering.Meters[one.Meter].HasUnknownPhase ? 0 : one.Phase)),
    ];

    private (byte[], int[])[] Rows(Metering metering)
    {
        var channels = ColumnsOf(metering).Index().ToLookup(one => (metering.Channels[one.Index].Meter, one.Item), one => one.Index);
        return [.. metering.Meters.Select((meter, index) =>
            (CsvWriter.Quote(meter.Name), Array.ConvertAll(columns, column => channels[(index, column)].FirstOrDefault(-1))))];
    }

    private void Add(Instant time, (byte[] Name, int[] Channels)[] meters, double[] values)
    {
        double Value(int channel) => (uint)channel < values.Length ? values[channel] : double.NaN;
        foreach (var (name, channels) in meters.Where(meter => meter.Channels.Any(channel => !double.IsNaN(Value(channel)))))
        {
            csv.Time(time).Cell(name);
            for (var column = 0; column < columns.Length; column++)
            {
                csv.Number(Value(channels[column]), decimals(columns[column]));
            }

            csv.EndRow();
        }
    }
}
