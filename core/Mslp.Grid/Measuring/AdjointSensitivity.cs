using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mslp.Grid.Algebra;
using Mslp.Grid.Solving;

namespace Mslp.Grid.Measuring;

/// <summary>
/// Exact sensitivities from one adjoint solve per channel, eight channels at a time. A channel changes by <c>Re(g' dV)</c>, so
/// <c>w = Z' g</c> is its change per ampere injected at each node. Loads answer a change of voltage with one of current, which
/// adds to <c>g</c>; that is iterated until <c>w</c> settles.
/// </summary>
internal sealed class AdjointSensitivity(ReducedNetwork network, MeterModel meters) : IPreparedSensitivity
{
    private const int MaxIterations = 200;
    private const double Tolerance = 2e-4;

    private readonly int channels = meters.Gauges.Length;
    private readonly double[] values = new double[network.Feeder.State.Count * meters.Gauges.Length];
    private readonly Aligned<Vector512<double>> slopes = new(network.Feeder.State.Count);
    private readonly Aligned<Phasors> direct = new(network.Rows + 1);
    private readonly Aligned<Phasors> perInjection = new(network.Rows + 1);
    private readonly Aligned<Phasors> directPerLoadAmp = new(network.LoadRows.Length);
    private readonly Aligned<Phasors> perLoadAmp = new(network.LoadRows.Length);
    private readonly Aligned<Phasors> fed = new(network.LoadRows.Length);
    private readonly Complex[] ampsPerKw = new Complex[network.LoadRows.Length];
    private readonly Complex[] ampsPerVolt = new Complex[network.LoadRows.Length];

    public Sensitivities Compute(SolvedState point) => Compute(point, null);

    /// <summary>Also collects, for each eight channels, their change per ampere injected at every row.</summary>
    public Sensitivities Compute(SolvedState point, List<Phasors[]>? blocks)
    {
        LoadCurrent.Linearise(network.Feeder, point, ampsPerKw, ampsPerVolt);
        for (var first = 0; first < channels; first += Kernels.Width)
        {
            var lanes = Math.Min(Kernels.Width, channels - first);
            direct.Span.Clear();
            directPerLoadAmp.Span.Clear();
            slopes.Span.Clear();
            for (var lane = 0; lane < lanes; lane++)
            {
                Seed(first + lane, lane, point);
            }

            Settle();
            Collect(first, lanes);
            blocks?.Add(perInjection.Span.ToArray());
        }

        return new Sensitivities(channels, values);
    }

    private void Seed(int channel, int lane, SolvedState point)
    {
        foreach (var gauge in meters.Gauges[channel])
        {
            var (byVolts, byAmps) = meters.Slopes(channel, gauge, point.Volts.Span, point.State.Span);
            direct.Span[network.RowOf(gauge.Volts.From)].Add(lane, byVolts);
            direct.Span[network.RowOf(gauge.Volts.To)].Add(lane, -byVolts);
            if (gauge.Current is not { } current)
            {
                continue;
            }

            foreach (var (node, siemens) in current.Nodes)
            {
                direct.Span[network.RowOf(node)].Add(lane, byAmps * siemens);
            }

            foreach (var (phase, sign) in current.LoadPhases)
            {
                directPerLoadAmp.Span[phase].Add(lane, byAmps * sign);
            }

            foreach (var (variable, amps) in current.Sources)
            {
                if (variable != SourceInjection.Written)
                {
                    MemoryMarshal.Cast<Vector512<double>, double>(slopes.Span)[(variable * Kernels.Width) + lane] += (byAmps * amps).Real;
                }
            }
        }
    }

    [MethodImpl(Kernels.Hot)]
    private void Settle()
    {
        var ports = network.LoadRows;
        Span<Phasors> w = perInjection.Span, input = fed.Span, output = perLoadAmp.Span, own = directPerLoadAmp.Span;
        own.CopyTo(output);

        // A channel that has settled is fed the same again, so that its result does not depend on its neighbours in the block.
        Vector512<double> settled = default, lastChange = default;
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            direct.Span.CopyTo(w);
            for (var phase = 0; phase < ports.Length; phase++)
            {
                input[phase] = new Phasors(
                    Vector512.ConditionalSelect(settled, input[phase].Real, output[phase].Real),
                    Vector512.ConditionalSelect(settled, input[phase].Imaginary, output[phase].Imaginary));
                var answer = (ampsPerVolt[phase] * input[phase]).Conjugate;
                w[ports[phase].From] += answer;
                w[ports[phase].To] -= answer;
            }

            Substitution.Solve(network.Factors, w, transposed: true);
            Vector512<double> change = default, size = Vector512.Create(1e-30);
            for (var phase = 0; phase < ports.Length; phase++)
            {
                var now = own[phase] - w[ports[phase].From] + w[ports[phase].To];
                var moved = now - input[phase];
                change += moved.Norm;
                size += now.Norm;
                output[phase] = now;
            }

            // The next change would be this one times its ratio to the last; all three are squares.
            settled |= iteration == 0 ? default : Vector512.LessThanOrEqual(change * change, size * lastChange * (Tolerance * Tolerance));
            lastChange = change;
            if (Vector512.AllWhereAllBitsSet(settled))
            {
                return;
            }
        }
    }

    [MethodImpl(Kernels.Hot)]
    private void Collect(int first, int lanes)
    {
        for (var phase = 0; phase < perLoadAmp.Length; phase++)
        {
            var perKva = ampsPerKw[phase] * perLoadAmp.Span[phase];
            slopes.Span[phase] = perKva.Real;
            slopes.Span[perLoadAmp.Length + phase] = perKva.Imaginary;
        }

        foreach (var (port, variable, amps) in network.SourceAmps)
        {
            if (variable != SourceInjection.Written)
            {
                slopes.Span[variable] += (perInjection.Span[port.From] - perInjection.Span[port.To]).RealOfProduct(amps);
            }
        }

        var all = MemoryMarshal.Cast<Vector512<double>, double>(slopes.Span);
        for (var variable = 0; variable < slopes.Length; variable++)
        {
            all.Slice(variable * Kernels.Width, lanes).CopyTo(values.AsSpan((variable * channels) + first));
        }
    }
}
