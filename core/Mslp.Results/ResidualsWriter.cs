using Mslp.Estimation;

namespace Mslp.Results;

/// <summary>Writes <c>residuals.csv</c>: each channel's reading as it was read, beside its estimate.</summary>
internal sealed class ResidualsWriter(Stream stream, MeterReadings estimation, MeterReadings evaluation) : IResultTable
{
    private const int Decimals = 4;

    private readonly CsvWriter csv = new(stream, "time,meter,role,channel,measured,estimated,status,reason");
    private readonly byte[][] estimationNames = Names(estimation.Metering, "estimation");
    private readonly byte[][] evaluationNames = Names(evaluation.Metering, "evaluation");
    private readonly string?[] reasons = new string?[estimation.Metering.Channels.Length];

    public void Add(StepEstimate step)
    {
        Array.Clear(reasons);
        foreach (var rejection in step.Rejections)
        {
            reasons[rejection.Channel] = rejection.Reason;
        }

        var readings = estimation.Readings.RowAt(step.Time);
        for (var channel = 0; channel < estimationNames.Length; channel++)
        {
            WriteRow(step, estimationNames[channel], At(readings, channel), At(step.Estimated, channel), "used"u8, reasons[channel]);
        }

        readings = evaluation.Readings.RowAt(step.Time);
        for (var channel = 0; channel < evaluationNames.Length; channel++)
        {
            WriteRow(step, evaluationNames[channel], At(readings, channel), At(step.Withheld, channel), "withheld"u8, null);
        }
    }

    public void Flush() => csv.Flush();

    private static double At(ReadOnlySpan<double> values, int channel) => values.IsEmpty ? double.NaN : values[channel];

    private static byte[][] Names(Metering metering, string role) =>
        [.. metering.Channels.Select(channel => CsvWriter.Encode(metering.Meters[channel.Meter].Name, role, channel.Column))];

    private void WriteRow(StepEstimate step, byte[] names, double measured, double estimated, ReadOnlySpan<byte> status, string? reason)
    {
        csv.Time(step.Time).Cell(names).Number(measured, Decimals).Number(estimated, Decimals);
        if (double.IsNaN(measured))
        {
            csv.Cell("missing"u8).Empty();
        }
        else if (reason is null)
        {
            csv.Cell(status).Empty();
        }
        else
        {
            csv.Cell("rejected"u8).Text(reason);
        }

        csv.EndRow();
    }
}
