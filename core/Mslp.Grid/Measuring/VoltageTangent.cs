using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Mslp.Grid.Algebra;
using Mslp.Grid.Solving;

namespace Mslp.Grid.Measuring;

/// <summary>Turns small changes of the state into changes of every bus's volts to neutral, eight changes at a time.</summary>
internal sealed class VoltageTangent
{
    // The loads' answer to the change is taken once, which is within 1% at usual voltage drops: enough for error bands.
    private const int Iterations = 2;

    private readonly ReducedNetwork network;
    private readonly Port[] outputs;
    private readonly RowSums outputVolts;
    private readonly Complex[] directions;
    private readonly Aligned<Phasors> rows;
    private readonly Aligned<Phasors> across;
    private readonly Complex[] ampsPerKw;
    private readonly Complex[] ampsPerVolt;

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
        rows = new(network.Rows + 1);
        across = new(network.LoadRows.Length);
        ampsPerKw = new Complex[across.Length];
        ampsPerVolt = new Complex[across.Length];
    }

    /// <summary>Linearises at a state that is solved at every node, given the magnitudes of its volts to neutral.</summary>
    [MethodImpl(Kernels.Hot)]
    public void MoveTo(SolvedState point, ReadOnlySpan<double> magnitudes)
    {
        LoadCurrent.Linearise(network.Feeder, point, ampsPerKw, ampsPerVolt);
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
        var ports = network.LoadRows;
        Span<Phasors> x = rows.Span, atLoads = across.Span;
        atLoads.Clear();
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            for (var phase = 0; iteration > 0 && phase < ports.Length; phase++)
            {
                atLoads[phase] = x[ports[phase].From] - x[ports[phase].To];
            }

            x.Clear();
            foreach (var (port, variable, perVolt) in network.SourceAmps)
            {
                if (variable != SourceInjection.Written)
                {
                    var amps = perVolt * new Phasors(stateChanges[variable], default);
                    x[port.From] += amps;
                    x[port.To] -= amps;
                }
            }

            for (var phase = 0; phase < ports.Length; phase++)
            {
                var amps = (ampsPerKw[phase] * new Phasors(stateChanges[phase], -stateChanges[ports.Length + phase]))
                    .Plus(ampsPerVolt[phase], atLoads[phase].Conjugate);
                x[ports[phase].From] -= amps;
                x[ports[phase].To] += amps;
            }

            Substitution.Solve(network.Factors, x);
        }
    }

    /// <summary>What the changes last applied do at <c>3 * bus + phase - 1</c>, which is nothing for an absent or dead phase.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> ChangeAt(int output) => outputVolts.Of(output, rows.Span).RealOfProduct(directions[output]);
}
