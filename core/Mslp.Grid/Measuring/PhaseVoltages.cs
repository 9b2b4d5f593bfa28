using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;
using Mslp.Grid.Solving;

namespace Mslp.Grid.Measuring;

/// <summary>The volts to neutral of every bus, at <c>3 * bus + phase - 1</c>.</summary>
internal sealed class PhaseVoltages(Feeder feeder)
{
    /// <summary>Where each is taken; from earth to earth for an absent or dead phase.</summary>
    public Port[] Ports { get; } =
        [.. Enumerable.Range(0, 3 * feeder.Buses.Length).Select(i => feeder.ToNeutral(i / 3, (i % 3) + 1) ?? new Port(Node.Earth, Node.Earth))];

    public bool Exists(int index) => Ports[index].From != Node.Earth;

    /// <summary>The magnitudes, with NaN for an absent or dead phase.</summary>
    [MethodImpl(Kernels.Hot)]
    public double[] Of(ReadOnlySpan<Complex> nodeVolts)
    {
        var ports = Ports;
        var volts = GC.AllocateUninitializedArray<double>(ports.Length);
        for (var i = 0; i < ports.Length; i++)
        {
            volts[i] = ports[i].From == Node.Earth ? double.NaN : Math.Sqrt(ports[i].Across(nodeVolts).Norm);
        }

        return volts;
    }
}
