using Mslp.Estimation;

namespace Mslp.Results;

/// <summary>Writes <c>residuals</c>: each channel's reading as it was read, beside its estimate.</summary>
internal sealed class ResidualsWriter(Stream stream, MeterReadings estimation, MeterReadings evaluation, ResultFormat format) : IResultTable
{
    private static readonly RowLayout Layout = new(["meter", "role", "channel"], [("measured", 4), ("estimated", 4)], "status", "reason");
    private static readonly TextCells Used = new("used", ""), Withheld = new("withheld", ""), Missing = new("missing", "");

    private readonly IRowWriter rows = IRowWriter.Open(stream, Layout, format);
    private readonly TextCells[] estimationNames = Names(estimation.Metering, "estimation");
    private readonly TextCells[] evaluationNames = Names(evaluation.Metering, "evaluation");
    private readonly TextCells?[] rejected = new TextCells?[estimation.Metering.Channels.Length];

    public void Add(StepEstimate step)
    {
        Array.Clear(rejected);
        foreach (var rejection in step.Rejections)
        {
            rejected[rejection.Channel] = new("rejected", rejection.Reason);
        }

        var readings = estimation.Readings.RowAt(step.Time);
        for (var channel = 0; channel < estimationNames.Length; channel++)
        {
            WriteRow(step, estimationNames[channel], At(readings, channel), At(step.Estimated, channel), rejected[channel] ?? Used);
        }

        readings = evaluation.Readings.RowAt(step.Time);
        for (var channel = 0; channel < evaluationNames.Length; channel++)
        {
            WriteRow(step, evaluationNames[channel], At(readings, channel), At(step.Withheld, channel), Withheld);
        }
    }

    public void Flush() => rows.Flush();

    private static double At(ReadOnlySpan<double> values, int channel) => values.IsEmpty ? double.NaN : values[channel];

    private static TextCells[] Names(Metering metering, string role) =>
        [.. metering.Channels.Select(channel => new TextCells(metering.Meters[channel.Meter].Name, role, channel.Column))];

    private void WriteRow(StepEstimate step, TextCells names, double measured, double estimated, TextCells status) =>
        rows.Add(step.Time, names, [measured, estimated], double.IsNaN(measured) ? Missing : status);
}
