using System.Runtime.CompilerServices;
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
    private readonly LoadFeedback perInjection = new(network, transposed: true);

    public Sensitivities Compute(SolvedState point) => Compute(point, null);

    /// <summary>Also collects, for each eight channels, their change per ampere injected at every row.</summary>
    public Sensitivities Compute(SolvedState point, List<Phasors[]>? blocks)
    {
        perInjection.MoveTo(point);
        for (var first = 0; first < channels; first += Kernels.Width)
        {
            var end = Math.Min(first + Kernels.Width, channels);
            perInjection.Injected.Clear();
            for (var channel = first; channel < end; channel++)
            {
                Seed(channel, channel - first, point);
            }

            Settle();
            Collect(first, end - first);
            for (var channel = first; channel < end; channel++)
            {
                AddDirectEffects(channel, point);
            }

            blocks?.Add(perInjection.Rows.ToArray());
        }

        return new Sensitivities(channels, values);
    }

    private void Seed(int channel, int lane, SolvedState point)
    {
        var g = perInjection.Injected;
        foreach (var gauge in meters.Gauges[channel])
        {
            var (byVolts, byAmps) = meters.Slopes(channel, gauge, point.Volts.Span, point.State.Span);
            AddAcross(g, network.RowsOf(gauge.Volts), lane, byVolts);
            foreach (var (node, siemens) in gauge.Current?.Nodes ?? [])
            {
                g[network.RowOf(node)].Add(lane, byAmps * siemens);
            }

            // A metered load's own current follows its voltage too.
            foreach (var (phase, sign) in gauge.Current?.LoadPhases ?? [])
            {
                AddAcross(g, network.LoadRows[phase], lane, -sign * perInjection.AnswerOf(phase) * Complex.Conjugate(byAmps));
            }
        }

        static void AddAcross(Span<Phasors> rows, Port port, int lane, Complex value)
        {
            rows[port.From].Add(lane, value);
            rows[port.To].Add(lane, -value);
        }
    }

    [MethodImpl(Kernels.Hot)]
    private void Settle()
    {
        perInjection.Start();
        Vector512<double> settled = default, lastChange = default;
        for (var iteration = 0; iteration < MaxIterations && !Vector512.AllWhereAllBitsSet(settled); iteration++)
        {
            perInjection.Iterate(settled);
            var (size, change) = perInjection.Progress();

            // The next change would be this one times its ratio to the last; all three are squares.
            settled |= Vector512.LessThanOrEqual(change * change, size * (iteration == 0 ? size : lastChange) * (Tolerance * Tolerance));
            lastChange = change;
        }
    }

    /// <summary>Writes what each number of the state does to a block of channels by way of the voltages.</summary>
    [MethodImpl(Kernels.Hot)]
    private void Collect(int first, int lanes)
    {
        var (ports, ampsPerKw) = (network.LoadRows, perInjection.AmpsPerKw);
        var w = perInjection.Rows;
        for (var phase = 0; phase < ports.Length; phase++)
        {
            var perKva = ampsPerKw[phase] * (w[ports[phase].To] - w[ports[phase].From]);
            Write(perKva.Real, values.AsSpan((phase * channels) + first, lanes));
            Write(perKva.Imaginary, values.AsSpan(((ports.Length + phase) * channels) + first, lanes));
        }

        for (var variable = 2 * ports.Length; variable < network.Feeder.State.Count; variable++)
        {
            values.AsSpan((variable * channels) + first, lanes).Clear();
        }

        foreach (var (port, variable, amps) in network.SourceAmps)
        {
            var slopes = (w[port.From] - w[port.To]).RealOfProduct(amps);
            for (var lane = 0; variable != SourceInjection.Written && lane < lanes; lane++)
            {
                values[(variable * channels) + first + lane] += slopes[lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write(Vector512<double> lanes, Span<double> into)
    {
        for (var lane = lanes.TryCopyTo(into) ? into.Length : 0; lane < into.Length; lane++)
        {
            into[lane] = lanes[lane];
        }
    }

    /// <summary>Adds what a metered load's or source's own numbers do to its current at fixed voltages.</summary>
    private void AddDirectEffects(int channel, SolvedState point)
    {
        foreach (var gauge in meters.Gauges[channel])
        {
            if (gauge.Current is not { } current || current.LoadPhases.Length + current.Sources.Length == 0)
            {
                continue;
            }

            var (_, byAmps) = meters.Slopes(channel, gauge, point.Volts.Span, point.State.Span);
            foreach (var (phase, sign) in current.LoadPhases)
            {
                var perKva = sign * byAmps * perInjection.AmpsPerKw[phase];
                values[(phase * channels) + channel] += perKva.Real;
                values[(network.Feeder.State.Kvar(phase) * channels) + channel] += perKva.Imaginary;
            }

            foreach (var (variable, amps) in current.Sources)
            {
                if (variable != SourceInjection.Written)
                {
                    values[(variable * channels) + channel] += (byAmps * amps).Real;
                }
            }
        }
    }
}
