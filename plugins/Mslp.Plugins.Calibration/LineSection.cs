using System.Runtime.InteropServices;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Calibration;

/// <summary>A run of lines that carry the same current, so that the meters cannot tell their lengths apart.</summary>
internal sealed class LineSection
{
    private readonly Complex[] amps;

    private LineSection(int nearEnd, Complex[] amps, int channels)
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
    public static List<LineSection> AllOf(Hindcast hindcast)
    {
        var feeder = hindcast.Feeder;
        double[] state =
            [.. hindcast.Mean.Select((value, variable) => variable < feeder.State.Phases ? (0.5 * Math.Abs(value)) + 0.05 : 0)];
        var point = new SolvedState(hindcast.Mean, hindcast.Solve(state));
        var volts = point.Volts.Span;
        var (sections, endingAt, seen) = (new List<LineSection>(), new LineSection?[feeder.Buses.Length], new bool[feeder.Branches.Length]);
        var slopes = new Complex[hindcast.Channels];
        foreach (var bus in volts.IsEmpty ? [] : hindcast.Graph.Outward)
        {
            foreach (var (far, index) in hindcast.Graph.LinksOf(bus))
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
                    if (endingAt[bus] is not { } section || section.amps.Length != amps.Length
                        || Distance(amps, section.amps) > 1e-3 * size)
                    {
                        sections.Add(section = new LineSection(near, amps, hindcast.Channels));
                    }

                    section.Extend(hindcast, index, near, point, slopes);
                    endingAt[far] = section;
                }
            }
        }

        return sections.FindAll(section => section.Drop > 0);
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
        var amps = new Complex[wires];
        for (var column = 0; column < 2 * wires; column++)
        {
            var node = line.Terminals[column / wires].Nodes[column % wires];
            for (var wire = 0; wire < wires && node != Node.Earth; wire++)
            {
                amps[wire] += line.AdmittanceSiemens[(((end * wires) + wire) * 2 * wires) + column] * volts[node];
            }
        }

        return amps;
    }

    private static double Distance(Complex[] amps, ReadOnlySpan<Complex> from)
    {
        var sum = 0.0;
        for (var wire = 0; wire < amps.Length; wire++)
        {
            sum += (from.IsEmpty ? amps[wire] : amps[wire] - from[wire]).Magnitude;
        }

        return sum;
    }

    /// <summary>A meter on the line itself takes its current from the voltage along it, so it must not count the injected part.</summary>
    private static void TakeOffOwnMeters(Hindcast hindcast, int line, int node, SolvedState point, Span<Complex> slopes)
    {
        for (var channel = 0; channel < slopes.Length; channel++)
        {
            slopes[channel] -= hindcast.Meters.PerAmpereInto(channel, line, node, point);
        }
    }

    private void Extend(Hindcast hindcast, int index, int near, SolvedState point, Span<Complex> slopes)
    {
        var line = hindcast.Feeder.Branches[index];
        var drop = 0.0;
        for (var wire = 0; wire < amps.Length; wire++)
        {
            var ends = new Port(line.Terminals[near].Nodes[wire], line.Terminals[1 - near].Nodes[wire]);
            drop += ends.Across(point.Volts.Span).Magnitude;
            for (var sign = 1; sign >= -1; sign -= 2)
            {
                var node = sign > 0 ? ends.From : ends.To;
                hindcast.AtMean.PerAmpere(node, slopes);
                TakeOffOwnMeters(hindcast, index, node, point, slopes);
                Kernels.AddScaled(
                    sign, MemoryMarshal.Cast<Complex, double>(slopes), MemoryMarshal.Cast<Complex, double>(PerAmpere[wire].AsSpan()));
            }
        }

        Lines.Add(index);
        (Drop, DropSquares) = (Drop + drop, DropSquares + (drop * drop));
    }
}
