using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;
using Mslp.Grid.Solving;

namespace Mslp.Grid.Measuring;

/// <summary>One phase's part in a channel: the voltage that it takes, and for a flow its current.</summary>
internal sealed record Gauge(Port Volts, MeteredCurrent? Current);

/// <summary>What each channel reads, given a solved state. Workers may share it.</summary>
public sealed class MeterModel
{
    /// <summary>Finds the voltages and currents that each channel takes.</summary>
    public MeterModel(Feeder feeder, Metering metering)
    {
        (Feeder, Metering) = (feeder, metering);
        Gauges = [.. metering.Channels.Select(channel => GaugesOf(channel).ToArray())];

        // Every conductor of a metered bus is watched, so that a channel's coming or going changes nothing else.
        var buses = metering.Meters.SelectMany(meter => feeder.Buses[meter.Bus].Nodes);
        var elements = metering.Meters.Where(meter => meter.Flow?.Kind == ElementKind.Branch)
            .SelectMany(meter => feeder.Branches[meter.Flow!.Index].Terminals).SelectMany(terminal => terminal.Nodes);
        WatchedNodes = [.. buses.Concat(elements).Where(node => node != Node.Earth).Distinct()];
    }

    /// <summary>The network.</summary>
    public Feeder Feeder { get; }

    /// <summary>The meters and their channels.</summary>
    public Metering Metering { get; }

    /// <summary>For each channel, the gauges that it adds up. A channel on a dead conductor has none, and reads zero.</summary>
    internal Gauge[][] Gauges { get; }

    /// <summary>The nodes that a power flow must solve for these meters, besides the loads' and the sources'.</summary>
    public ImmutableArray<int> WatchedNodes { get; }

    /// <summary>The nodes whose voltages <see cref="Evaluate"/> reads.</summary>
    internal int[] ReadNodes =>
        field ??= [.. Gauges.SelectMany(gauges => gauges).SelectMany(NodesOf).Where(node => node != Node.Earth).Distinct()];

    /// <summary>Writes each channel's reading, given the node voltages at a state. A channel on a dead conductor reads zero.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Evaluate(ReadOnlySpan<Complex> volts, ReadOnlySpan<double> state, Span<double> into)
    {
        for (var channel = 0; channel < Gauges.Length; channel++)
        {
            var sum = 0.0;
            foreach (var gauge in Gauges[channel])
            {
                var across = gauge.Volts.Across(volts);
                var amps = gauge.Current?.Amps(Feeder, volts, state) ?? default;
                sum += Metering.Channels[channel].Quantity switch
                {
                    Quantity.Kw => 1e-3 * (across * Complex.Conjugate(amps)).Real,
                    Quantity.Kvar => 1e-3 * (across * Complex.Conjugate(amps)).Imaginary,
                    Quantity.Amps => Math.Sqrt(amps.Norm),
                    _ => Math.Sqrt(across.Norm),
                };
            }

            into[channel] = sum;
        }
    }

    /// <summary>
    /// What a channel reads of more current entering a branch at a node, with all voltages fixed: it changes by the real part of this
    /// times the current. Zero unless its meter measures that branch there.
    /// </summary>
    public Complex PerAmpereInto(int channel, int branch, int node, SolvedState point)
    {
        var slope = Complex.Zero;
        if (Metering.Meters[Metering.Channels[channel].Meter].Flow is { Kind: ElementKind.Branch } flow && flow.Index == branch)
        {
            foreach (var gauge in Gauges[channel])
            {
                if (gauge.Current is not null && gauge.Volts.From == node)
                {
                    slope += Slopes(channel, gauge, point.Volts.Span, point.State.Span).ByAmps * (flow.Arrives ? -1 : 1);
                }
            }
        }

        return slope;
    }

    /// <summary>A gauge's derivative as <c>Re(ByVolts dV + ByAmps dI)</c>.</summary>
    internal (Complex ByVolts, Complex ByAmps) Slopes(int channel, Gauge gauge, ReadOnlySpan<Complex> volts, ReadOnlySpan<double> state)
    {
        var across = Complex.Conjugate(gauge.Volts.Across(volts));
        var amps = Complex.Conjugate(gauge.Current?.Amps(Feeder, volts, state) ?? default);
        return Metering.Channels[channel].Quantity switch
        {
            Quantity.Kw => (1e-3 * amps, 1e-3 * across),
            Quantity.Kvar => (new Complex(0, -1e-3) * amps, new Complex(0, 1e-3) * across),
            Quantity.Amps => (0, amps / Math.Sqrt(amps.Norm + 1e-12)),
            _ => (across / Math.Sqrt(across.Norm + LoadCurrent.TinyNorm), 0),
        };
    }

    private IEnumerable<int> NodesOf(Gauge gauge) =>
        (gauge.Current?.LoadPhases ?? []).Select(term => Feeder.LoadPhases[term.Phase].Port).Append(gauge.Volts)
            .SelectMany(port => new[] { port.From, port.To }).Concat((gauge.Current?.Nodes ?? []).Select(term => term.Node));

    private IEnumerable<Gauge> GaugesOf(Channel channel)
    {
        var meter = Metering.Meters[channel.Meter];
        foreach (var phase in channel.Phase == 0 ? [1, 2, 3] : new[] { channel.Phase })
        {
            if (Feeder.ToNeutral(meter.Bus, phase) is not { } port)
            {
                continue;
            }

            if (channel.Quantity == Quantity.Volts)
            {
                yield return new Gauge(port, null);
            }
            else if (channel.Quantity == Quantity.LineVolts && Feeder.ToNeutral(meter.Bus, (phase % 3) + 1) is { } next)
            {
                yield return new Gauge(new Port(port.From, next.From), null);
            }
            else if (!channel.IsVoltage && meter.Flow is { } flow)
            {
                yield return new Gauge(port, MeteredCurrent.At(Feeder, flow, port.From));
            }
        }
    }
}
