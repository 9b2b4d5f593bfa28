using System.Runtime.InteropServices;
using Mslp.Estimation;
using Mslp.Grid;

namespace Mslp.Server.Storage;

/// <summary>
/// What a feeder's page needs beyond the volts. It is several times their size, and so is kept for the newest steps only.
/// </summary>
internal static class StepDetails
{
    public static readonly Duration Life = Duration.FromDays(2);

    private static readonly ImmutableArray<Func<BranchFlow, double>> FlowParts =
        [flow => flow.Amps1, flow => flow.Amps2, flow => flow.Amps3, flow => flow.Loading, flow => flow.LossKw];

    public static byte[] Pack(StepEstimate step, Case source) => Blob.Write(writer =>
    {
        // Version 1 of the store kept exact phasors and the lines' length factors here, and had no flows at the end.
        writer.WriteNumbers(Rounded(MemoryMarshal.Cast<Complex, double>(step.NodeVolts).ToArray()));
        writer.WriteNumbers([]);
        writer.WriteNumbers(Rounded(StateOn(source.Feeder, step)));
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

        var flows = new StepFlows(step.Feeder).Of(step).ToArray();
        foreach (var part in FlowParts)
        {
            writer.WriteNumbers(Array.ConvertAll(flows, flow => Math.Round(part(flow), 5)));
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
            Feeder = reader.ReadNumbers() is [_, ..] factors ? calibrated(factors) : step.Feeder,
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
            StoredFlows = reader.BaseStream.Position < reader.BaseStream.Length ? ReadFlows(reader) : [],
        };
    }

    private static BranchFlow[] ReadFlows(BinaryReader reader)
    {
        double[][] parts = [.. FlowParts.Select(_ => reader.ReadNumbers())];
        return [.. parts[0].Select((amps1, at) => new BranchFlow(amps1, parts[1][at], parts[2][at], parts[3][at], parts[4][at]))];
    }

    /// <summary>Where the step's own network has other loads or phases, this is only each written load's kW, spread evenly.</summary>
    private static double[] StateOn(Feeder written, StepEstimate step)
    {
        if (step.State.Length == 0 || step.Feeder.State == written.State)
        {
            return step.State;
        }

        var state = new double[written.State.Phases];
        for (var load = 0; load < written.Loads.Length; load++)
        {
            var (own, place) = (step.Feeder.PhasesOf(load), written.PhasesOf(load));
            Array.Fill(state, step.State.Skip(own.First).Take(own.Count).Sum() / place.Count, place.First, place.Count);
        }

        return state;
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
