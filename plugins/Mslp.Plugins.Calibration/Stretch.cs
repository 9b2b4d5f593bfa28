using System.Runtime.InteropServices;
using Mslp.Grid;
using Mslp.Grid.Algebra;
using Mslp.Grid.Solving;

namespace Mslp.Plugins.Calibration;

/// <summary>A run of lines that carry the same current, so that the meters cannot tell their lengths apart.</summary>
internal sealed class Stretch
{
    private readonly Complex[] amps;

    private Stretch(int nearEnd, Complex[] amps, int channels)
    {
        (NearEnd, this.amps, PerAmpere) = (nearEnd, amps, new Complex[amps.Length][]);
        for (var wire = 0; wire < amps.Length; wire++)
        {
            PerAmpere[wire] = new Complex[channels];
        }
    }

    /// <summary>From the source outward.</summary>
    public List<int> Lines { get; } = [];

    /// <summary>The terminal of the first line that is towards the source.</summary>
    public int NearEnd { get; }

    /// <summary>For each wire, every channel's change per ampere that it carries and per unit of the parameter.</summary>
    public Complex[][] PerAmpere { get; }

    /// <summary>The voltage along its wires.</summary>
    public double Drop { get; private set; }

    public double DropSquares { get; private set; }

    /// <summary>
    /// Walks outward at a state in which every load draws something, joining a line to the one before it if their currents agree.
    /// </summary>
    public static List<Stretch> AllOf(Replay replay)
    {
        var feeder = replay.Feeder;
        double[] state = [.. replay.Mean.Select((value, variable) => variable < feeder.State.Phases ? (0.5 * Math.Abs(value)) + 0.05 : 0)];
        var volts = replay.Solve(state).Span;
        var (stretches, endingAt, seen) = (new List<Stretch>(), new Stretch?[feeder.Buses.Length], new bool[feeder.Branches.Length]);
        var slopes = new Complex[replay.Channels];
        foreach (var bus in volts.IsEmpty ? [] : replay.Topology.Outward)
        {
            foreach (var (far, index) in replay.Topology.LinksOf(bus))
            {
                var line = feeder.Branches[index];
                if (line.Kind != BranchKind.Line || seen[index])
                {
                    continue;
                }

                seen[index] = true;
                var near = line.Terminals[0].Bus == bus ? 0 : 1;
                var amps = AmpsAt(line, near, volts);
                if (Distance(amps, []) is var size and >= 0.01)
                {
                    if (endingAt[bus] is not { } stretch || stretch.amps.Length != amps.Length
                        || Distance(amps, stretch.amps) > 1e-3 * size)
                    {
                        stretches.Add(stretch = new Stretch(near, amps, replay.Channels));
                    }

                    stretch.Extend(replay, index, near, volts, slopes);
                    endingAt[far] = stretch;
                }
            }
        }

        return stretches.FindAll(stretch => stretch.Drop > 0);
    }

    /// <summary>How much some channels see of it.</summary>
    public double EffectOn(int[] read)
    {
        var squares = 0.0;
        foreach (var channel in read)
        {
            var change = 0.0;
            for (var wire = 0; wire < amps.Length; wire++)
            {
                change += (PerAmpere[wire][channel] * amps[wire]).Real;
            }

            squares += change * change;
        }

        return squares;
    }

    /// <summary>The currents that enter a line at one end.</summary>
    private static Complex[] AmpsAt(Branch line, int end, ReadOnlySpan<Complex> volts)
    {
        var wires = line.Terminals[0].Nodes.Length;
        var buffer = new Complex[4 * wires];
        BranchFlows.Currents(line, volts, buffer.AsSpan(0, 2 * wires), buffer.AsSpan(2 * wires));
        return buffer.AsSpan((2 + end) * wires, wires).ToArray();
    }

    private static double Distance(Complex[] amps, ReadOnlySpan<Complex> from)
    {
        var sum = 0.0;
        for (var wire = 0; wire < amps.Length; wire++)
        {
            sum += Math.Sqrt((from.IsEmpty ? amps[wire] : amps[wire] - from[wire]).Norm);
        }

        return sum;
    }

    /// <summary>A meter on the line itself takes its current from the voltage along it, so it must not count the injected part.</summary>
    private static void TakeOffOwnMeters(Replay replay, int line, int node, ReadOnlySpan<Complex> volts, Span<Complex> slopes)
    {
        var metering = replay.Day.Metering;
        for (var channel = 0; channel < slopes.Length; channel++)
        {
            if (metering.Meters[metering.Channels[channel].Meter].Flow is not { Kind: ElementKind.Branch } flow || flow.Index != line)
            {
                continue;
            }

            foreach (var gauge in replay.Meters.Gauges[channel])
            {
                if (gauge.Current is not null && gauge.Volts.From == node)
                {
                    slopes[channel] -= replay.Meters.Slopes(channel, gauge, volts, replay.Mean).ByAmps * (flow.Arrives ? -1 : 1);
                }
            }
        }
    }

    private void Extend(Replay replay, int index, int near, ReadOnlySpan<Complex> volts, Span<Complex> slopes)
    {
        var line = replay.Feeder.Branches[index];
        var drop = 0.0;
        for (var wire = 0; wire < amps.Length; wire++)
        {
            var ends = new Port(line.Terminals[near].Nodes[wire], line.Terminals[1 - near].Nodes[wire]);
            drop += Math.Sqrt(ends.Across(volts).Norm);
            for (var sign = 1; sign >= -1; sign -= 2)
            {
                var node = sign > 0 ? ends.From : ends.To;
                replay.PerAmpere(node, slopes);
                TakeOffOwnMeters(replay, index, node, volts, slopes);
                Kernels.AddScaled(
                    sign, MemoryMarshal.Cast<Complex, double>(slopes), MemoryMarshal.Cast<Complex, double>(PerAmpere[wire].AsSpan()));
            }
        }

        Lines.Add(index);
        (Drop, DropSquares) = (Drop + drop, DropSquares + (drop * drop));
    }
}
