using Mslp.Estimation;
using Mslp.Results;
using Mslp.Server.Events;

namespace Mslp.Server.Storage;

/// <summary>What is kept of a step for as long as the retention allows.</summary>
/// <param name="Revision">The definition that gives the order of the buses.</param>
/// <param name="Packed">Volts and their standard deviations, rounded as <c>voltages.csv</c> rounds them.</param>
internal sealed record StoredEstimate(
    Instant Time, long Revision, Instant MadeAt, string Status, int Stages, double Seconds, string Note, byte[] Packed)
{
    public StepMarks Marks { get; init; } = StepMarks.Quiet;

    public static StoredEstimate Of(StepEstimate step, long revision, Instant now) =>
        new(step.Time, revision, now, StatusNames.Of(step.Status), step.Stages, step.Seconds, step.Note, Blob.Write(writer =>
        {
            writer.WriteNumbers(Rounded(step.Volts));
            writer.WriteNumbers(Rounded(step.SpreadVolts));
        }));

    public (double[] Volts, double[] SpreadVolts) Unpack()
    {
        using var reader = Blob.Open(Packed);
        return (reader.ReadNumbers(), reader.ReadNumbers());
    }

    private static double[] Rounded(double[] volts) =>
        Array.ConvertAll(volts, value => double.IsFinite(value) ? Math.Round(value, VoltagesWriter.VoltDecimals) : double.NaN);
}
