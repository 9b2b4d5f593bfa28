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

    private readonly FactorisedNetwork network;
    private readonly Port[] outputs;
    private readonly Complex[] directions;
    private readonly Aligned<Phasors> rows;
    private readonly Aligned<Phasors> across;
    private readonly Complex[] ampsPerKw;
    private readonly Complex[] ampsPerVolt;

    public VoltageTangent(FactorisedNetwork network, PhaseVoltages phases)
    {
        this.network = network;
        outputs = [.. phases.Ports.Select(network.RowsOf)];
        Phases = phases;
        directions = new Complex[outputs.Length];
        rows = new(network.Rows + 1);
        across = new(network.LoadRows.Length);
        ampsPerKw = new Complex[across.Length];
        ampsPerVolt = new Complex[across.Length];
    }

    public PhaseVoltages Phases { get; }

    /// <summary>Linearises at a state that is solved at every node.</summary>
    [MethodImpl(Kernels.Hot)]
    public void MoveTo(SolvedState point)
    {
        LoadCurrent.Linearise(network.Feeder, point, ampsPerKw, ampsPerVolt);
        var volts = point.Volts.Span;
        for (var output = 0; output < directions.Length; output++)
        {
            var phasor = Phases.Ports[output].Across(volts);
            var scale = 1 / Math.Sqrt(phasor.Norm + LoadCurrent.TinyNorm);
            directions[output] = new Complex(phasor.Real * scale, -phasor.Imaginary * scale);
        }
    }

    /// <summary>Writes the change at <c>3 * bus + phase - 1</c>, which is zero for an absent or dead phase.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Apply(ReadOnlySpan<Vector512<double>> stateChanges, Span<Vector512<double>> voltChanges)
    {
        var ports = network.LoadRows;
        Span<Phasors> x = rows.Span, atLoads = across.Span;
        atLoads.Clear();
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            x[network.FirstCoreRow..].Clear();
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
                    + (ampsPerVolt[phase] * atLoads[phase].Conjugate);
                x[ports[phase].From] -= amps;
                x[ports[phase].To] += amps;
            }

            WideSubstitution.SolveCore(network, x, transposed: false);
            for (var phase = 0; phase < ports.Length; phase++)
            {
                atLoads[phase] = x[ports[phase].From] - x[ports[phase].To];
            }
        }

        WideSubstitution.Expand(network, x, transposed: false);
        for (var output = 0; output < outputs.Length; output++)
        {
            voltChanges[output] = (x[outputs[output].From] - x[outputs[output].To]).RealOfProduct(directions[output]);
        }
    }
}
