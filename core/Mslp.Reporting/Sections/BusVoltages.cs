using System.IO.Compression;
using System.Text.Json.Nodes;
using Mslp.Estimation;

namespace Mslp.Reporting.Sections;

/// <summary>The voltage and spread of every phase of every bus in each frame, packed small enough for a page.</summary>
internal sealed class BusVoltages
{
    private const int MostValues = 1_200_000;

    /// <summary>Codes to one per unit: a code is 0.012 V at 230 V, and 16 bits reach 3.2 per unit.</summary>
    private const int Scale = 20_000;

    private readonly ImmutableArray<double> nominalVolts;
    private readonly Frames frames;
    private readonly Envelope volts;
    private Envelope? spreads;

    /// <summary>For each frame and bus: bits 0 to 2 for the phases that lost their supply, and bits 3 to 5 for those unknown.</summary>
    private byte[]? gaps;

    public BusVoltages(Case subject, ImmutableArray<double> nominalVolts)
    {
        this.nominalVolts = nominalVolts;
        frames = Frames.Within(subject, 3 * nominalVolts.Length, MostValues);
        volts = new Envelope(frames, 3 * nominalVolts.Length);
    }

    private delegate ReadOnlySpan<float> Plane(int frame);

    public void Add(int index, StepEstimate step)
    {
        Mark(index, step.Unsupplied, 0);
        Mark(index, step.Unknown, 3);
        volts.Add(index, step.Unsupplied.IsEmpty ? step.Volts : Array.ConvertAll(step.Volts, value => value == 0 ? double.NaN : value));
        if (step.SpreadVolts.Length > 0)
        {
            (spreads ??= new Envelope(frames, step.SpreadVolts.Length)).Add(index, step.SpreadVolts);
        }
    }

    /// <param name="order">The buses, such that most follow a neighbour.</param>
    public JsonObject ToJson(int[] order) => new()
    {
        ["frames"] = frames.ToJson(),
        ["scale"] = Scale,
        ["low"] = Pack(volts.Low, order, LimitCheck.LeastSupplyPerUnit),
        ["high"] = frames.StepsEach == 1 ? null : Pack(volts.High, order, LimitCheck.LeastSupplyPerUnit),
        ["spread"] = spreads is null ? null : Pack(spreads.High, order, 0),
        ["gaps"] = gaps is null ? null : Deflated(gaps),
    };

    private static string Deflated(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var deflater = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            deflater.Write(bytes);
        }

        // The URL alphabet needs no escape in JSON that is safe inside a page.
        return System.Buffers.Text.Base64Url.EncodeToString(packed.GetBuffer().AsSpan(0, (int)packed.Length));
    }

    private void Mark(int step, ImmutableArray<int> cells, int firstBit)
    {
        foreach (var cell in cells)
        {
            gaps ??= new byte[frames.Count * nominalVolts.Length];
            gaps[(frames.Of(step) * nominalVolts.Length) + (cell / 3)] |= (byte)(1 << (firstBit + (cell % 3)));
        }
    }

    /// <summary>
    /// Code 0 is no value. Each code is stored as 128 plus its difference from the same phase of the bus before, all low bytes
    /// and then all high bytes, which deflates to a fraction of a byte for each value.
    /// </summary>
    private string Pack(Plane plane, int[] order, double leastPerUnit)
    {
        var count = frames.Count * 3 * order.Length;
        var bytes = new byte[2 * count];
        var (at, before) = (0, new int[3]);
        for (var frame = 0; frame < frames.Count; frame++)
        {
            var values = plane(frame);
            foreach (var bus in order)
            {
                for (var phase = 0; phase < 3; phase++, at++)
                {
                    var perUnit = values[(3 * bus) + phase] / nominalVolts[bus];
                    var code = double.IsFinite(perUnit) && perUnit >= leastPerUnit
                        ? (int)Math.Clamp((perUnit * Scale) + 0.5, 1, ushort.MaxValue) : 0;
                    var stored = code - before[phase] + 128;
                    (bytes[at], bytes[count + at], before[phase]) = ((byte)stored, (byte)(stored >> 8), code);
                }
            }
        }

        return Deflated(bytes);
    }
}
