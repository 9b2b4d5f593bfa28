using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Mslp.Grid.Algebra;
using Mslp.Grid.Solving;

namespace Mslp.Grid.Measuring;

/// <summary>Turns small changes of the state into changes of every bus's volts to neutral, eight changes at a time.</summary>
internal sealed class VoltageTangent
{
    private readonly ReducedNetwork network;
    private readonly Port[] outputs;
    private readonly RowSums outputVolts;
    private readonly Complex[] directions;
    private readonly LoadFeedback changes;

    public VoltageTangent(ReducedNetwork network, PhaseVoltages phases)
    {
        (this.network, outputs) = (network, phases.Ports);
        outputVolts = new RowSums(outputs.Length, network.NodeVolts.Terms);
        foreach (var port in outputs)
        {
            outputVolts.Add(1, network.NodeVolts, port.From);
            outputVolts.Add(-1, network.NodeVolts, port.To);
            outputVolts.End();
        }

        directions = new Complex[outputs.Length];
        changes = new LoadFeedback(network, transposed: false);
    }

    /// <summary>Linearises at a state that is solved at every node, given the magnitudes of its volts to neutral.</summary>
    [MethodImpl(Kernels.Hot)]
    public void MoveTo(SolvedState point, ReadOnlySpan<double> magnitudes)
    {
        changes.MoveTo(point);
        var volts = point.Volts.Span;
        for (var output = 0; output < directions.Length; output++)
        {
            var (phasor, scale) = (outputs[output].Across(volts), magnitudes[output] > 0 ? 1 / magnitudes[output] : 0);
            directions[output] = new Complex(phasor.Real * scale, -phasor.Imaginary * scale);
        }
    }

    /// <summary>Solves the reduced network for eight changes of the state.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Apply(ReadOnlySpan<Vector512<double>> stateChanges)
    {
        var (ports, ampsPerKw) = (network.LoadRows, changes.AmpsPerKw);
        var injected = changes.Injected;
        injected.Clear();
        foreach (var (port, variable, perVolt) in network.SourceAmps)
        {
            if (variable != SourceInjection.Written)
            {
                Inject(injected, port, perVolt, stateChanges[variable], default);
            }
        }

        for (var phase = 0; phase < ports.Length; phase++)
        {
            Inject(injected, ports[phase], -ampsPerKw[phase], stateChanges[phase], stateChanges[ports.Length + phase]);
        }

        // The loads' answer to the change is taken once, which is within 1% at usual voltage drops: enough for error bands.
        changes.Start();
        changes.Iterate();
    }

    /// <summary>What the changes last applied do at <c>3 * bus + phase - 1</c>, which is nothing for an absent or dead phase.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> ChangeAt(int output) => outputVolts.Of(output, changes.Rows).RealOfProduct(directions[output]);

    /// <summary>Injects <c>factor (real - j imaginary)</c> through a port.</summary>
    [MethodImpl(Kernels.Hot | MethodImplOptions.NoInlining)]
    private static void Inject(Span<Phasors> rows, Port port, Complex factor, in Vector512<double> real, in Vector512<double> imaginary)
    {
        var amps = factor * new Phasors(real, -imaginary);
        rows[port.From] += amps;
        rows[port.To] -= amps;
    }
}
