using System.Runtime.InteropServices;
using Mslp.Estimation;

namespace Mslp.Server.Storage;

/// <summary>
/// What a feeder's page needs beyond the volts. It is several times their size, and so is kept for the newest steps only.
/// </summary>
internal static class StepDetails
{
    public static readonly Duration Life = Duration.FromDays(2);

    public static byte[] Pack(StepEstimate step, Case source) => Blob.Write(writer =>
    {
        // Currents come from small differences of these, so they are not rounded.
        writer.WriteNumbers(MemoryMarshal.Cast<Complex, double>(step.NodeVolts));
        writer.WriteNumbers([.. step.Feeder.Branches.Select(branch => branch.LengthFactor)]);
        writer.WriteNumbers(Rounded(step.State));
        Write(writer, source.Estimation.Metering, step.Estimated);
        Write(writer, source.Evaluation.Metering, step.Withheld);
        Write(writer, source.Evaluation.Metering, step.WithheldFromPrior);
        writer.Write7BitEncodedInt(step.Rejections.Length);
        foreach (var rejection in step.Rejections)
        {
            Write(writer, source.Estimation.Metering.Channels[rejection.Channel]);
            writer.Write(rejection.Reason);
            writer.Write(rejection.Since.ToUnixTimeMilliseconds());
        }
    });

    /// <summary>Adds the details to a step of the same definition. The case may have gained channels since.</summary>
    /// <param name="calibrated">Gives the feeder for a set of length factors.</param>
    public static StepEstimate AddTo(StepEstimate step, byte[] data, Case source, Func<double[], Feeder> calibrated)
    {
        using var reader = Blob.Open(data);
        return step with
        {
            NodeVolts = MemoryMarshal.Cast<double, Complex>(reader.ReadNumbers()).ToArray(),
            Feeder = calibrated(reader.ReadNumbers()),
            State = reader.ReadNumbers(),
            Estimated = Read(reader, source.Estimation.Metering),
            Withheld = Read(reader, source.Evaluation.Metering),
            WithheldFromPrior = Read(reader, source.Evaluation.Metering),
            Rejections =
            [
                .. Enumerable.Range(0, reader.Read7BitEncodedInt())
                    .Select(_ => new Rejection(
                        source.Estimation.Metering.Channels.IndexOf(
                            ReadChannel(reader)), reader.ReadString(), Instant.FromUnixTimeMilliseconds(reader.ReadInt64())))
                    .Where(rejection => rejection.Channel >= 0),
            ],
        };
    }

    private static void Write(BinaryWriter writer, Metering metering, double[] values)
    {
        writer.WriteNumbers(Rounded(values));
        foreach (var channel in metering.Channels.Take(values.Length))
        {
            Write(writer, channel);
        }
    }

    private static double[] Read(BinaryReader reader, Metering metering)
    {
        var known = reader.ReadNumbers().ToDictionary(_ => ReadChannel(reader));
        return known.Count == 0 ? [] : [.. metering.Channels.Select(channel => known.GetValueOrDefault(channel, double.NaN))];
    }

    private static void Write(BinaryWriter writer, Channel channel)
    {
        writer.Write7BitEncodedInt(channel.Meter);
        writer.Write((byte)channel.Quantity);
        writer.Write((byte)channel.Phase);
    }

    private static Channel ReadChannel(BinaryReader reader) =>
        new(reader.Read7BitEncodedInt(), (Quantity)reader.ReadByte(), reader.ReadByte());

    private static double[] Rounded(double[] values) => Array.ConvertAll(values, value => Math.Round(value, 4));
}
