using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;
using Mslp.Grid.Solving;

namespace Mslp.Grid.Measuring;

/// <summary>The volts to neutral of every bus, at <c>3 * bus + phase - 1</c>.</summary>
internal sealed class PhaseVoltages
{
    public PhaseVoltages(Feeder feeder)
    {
        Ports = new Port[3 * feeder.Buses.Length];
        for (var index = 0; index < Ports.Length; index++)
        {
            Ports[index] = feeder.ToNeutral(index / 3, (index % 3) + 1) ?? new Port(Node.Earth, Node.Earth);
        }
    }

    /// <summary>Where each is taken; from earth to earth for an absent or dead phase.</summary>
    public Port[] Ports { get; }

    public bool Exists(int index) => Ports[index].From != Node.Earth;

    /// <summary>The magnitudes, with NaN for an absent or dead phase.</summary>
    public double[] Of(ReadOnlySpan<Complex> nodeVolts) => Of(nodeVolts, new double[Ports.Length]);

    /// <summary>Writes them to an array, and returns it.</summary>
    [MethodImpl(Kernels.Hot)]
    public double[] Of(ReadOnlySpan<Complex> nodeVolts, double[] into)
    {
        var ports = Ports;
        var volts = into.AsSpan(0, ports.Length);
        for (var i = 0; i < ports.Length; i++)
        {
            var (from, to) = ports[i];
            volts[i] = from == Node.Earth ? double.NaN : to == Node.Earth ? nodeVolts[from].Norm : (nodeVolts[from] - nodeVolts[to]).Norm;
        }

        Kernels.TakeRoots(volts);
        return into;
    }
}
