using Mslp.Grid;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// The logarithm of each stretch's true length over its written one. A stretch is a run of lines that carry the same current.
/// Making it longer by a small share acts as if that share of its current were injected at its near end and drawn at its far end.
/// </summary>
internal sealed class LengthTerms
{
    private const int MostStretches = 80;
    private const double LargestChange = 0.7;

    private readonly Replay replay;
    private readonly List<(List<int> Lines, int Parameter)> learned = [];

    public LengthTerms(Design design, Replay replay, double spread)
    {
        this.replay = replay;
        int[] read = [.. Enumerable.Range(0, replay.Channels).Where(replay.IsRead)];
        var stretches = spread > 0 ? Stretches().OrderByDescending(stretch => stretch.EffectOn(read)).Take(MostStretches).ToArray() : [];
        var currents = PastCurrents(stretches);
        foreach (var (stretch, series) in stretches.Zip(currents))
        {
            // Errors of single lines partly cancel along a stretch; those of its cable type do not.
            var parameter = design.AddParameter(spread * Math.Max(Math.Sqrt(stretch.DropSquares) / stretch.Drop, 0.5));
            learned.Add((stretch.Lines, parameter));
            for (var wire = 0; wire < stretch.Amps.Length; wire++)
            {
                if (series[2 * wire].Any(amps => Math.Abs(amps) > 1e-3))
                {
                    design.AddTerm(parameter, [.. stretch.PerAmpere[wire].Select(slope => slope.Real)], design.AddSeries(series[2 * wire]));
                    design.AddTerm(parameter, [.. stretch.PerAmpere[wire].Select(slope => -slope.Imaginary)],
                        design.AddSeries(series[(2 * wire) + 1]));
                }
            }
        }
    }

    public ImmutableArray<double> Factors(ShrunkRegression fit)
    {
        double[] factors = [.. replay.Feeder.Branches.Select(_ => 1.0)];
        foreach (var (lines, parameter) in learned)
        {
            lines.ForEach(line => factors[line] = Math.Exp(Math.Clamp(fit.Values[parameter], -LargestChange, LargestChange)));
        }

        return [.. factors];
    }

    /// <summary>The currents that enter a line at one end.</summary>
    private static Span<Complex> AmpsAt(Branch line, int end, ReadOnlySpan<Complex> volts, Span<Complex> buffer)
    {
        var wires = line.Terminals[0].Nodes.Length;
        BranchFlows.Currents(line, volts, buffer[..(2 * wires)], buffer.Slice(2 * wires, 2 * wires));
        return buffer.Slice((2 + end) * wires, wires);
    }

    /// <summary>
    /// Walks outward at a state in which every load draws something, joining a line to the one before it if their currents agree.
    /// </summary>
    private List<Stretch> Stretches()
    {
        var feeder = replay.Feeder;
        double[] state = [.. replay.Mean.Select((value, variable) => variable < feeder.State.Phases ? (0.5 * Math.Abs(value)) + 0.05 : 0)];
        var volts = replay.Solve(state);
        var topology = new Topology(feeder);
        var (stretches, endingAt, seen) = (new List<Stretch>(), new Stretch?[feeder.Buses.Length], new bool[feeder.Branches.Length]);
        foreach (var bus in volts.IsEmpty ? [] : topology.Outward)
        {
            foreach (var (far, index) in topology.LinksOf(bus)
                .Where(link => feeder.Branches[link.Branch].Kind == BranchKind.Line && !seen[link.Branch]))
            {
                seen[index] = true;
                var line = feeder.Branches[index];
                var near = line.Terminals[0].Bus == bus ? 0 : 1;
                var amps = AmpsAt(line, near, volts.Span, new Complex[4 * line.Terminals[0].Nodes.Length]).ToArray();
                var size = amps.Sum(Complex.Abs);
                if (size < 0.01)
                {
                    continue;
                }

                if (endingAt[bus] is not { } stretch || stretch.Amps.Length != amps.Length
                    || stretch.Amps.Zip(amps, (a, b) => (a - b).Magnitude).Sum() > 1e-3 * size)
                {
                    stretches.Add(stretch = new Stretch(index, near, amps, replay.Channels));
                }

                Extend(stretch, index, near, volts.Span);
                endingAt[far] = stretch;
            }
        }

        return stretches.FindAll(stretch => stretch.Drop > 0);
    }

    private void Extend(Stretch stretch, int index, int near, ReadOnlySpan<Complex> volts)
    {
        var line = replay.Feeder.Branches[index];
        var drop = 0.0;
        for (var wire = 0; wire < stretch.Amps.Length; wire++)
        {
            var (from, to) = (line.Terminals[near].Nodes[wire], line.Terminals[1 - near].Nodes[wire]);
            drop += new Port(from, to).Across(volts).Magnitude;
            for (var channel = 0; channel < replay.Channels; channel++)
            {
                stretch.PerAmpere[wire][channel] += replay.PerAmpere(channel, from) - replay.PerAmpere(channel, to)
                    - ThroughOwnMeter(channel, index, from, volts) + ThroughOwnMeter(channel, index, to, volts);
            }
        }

        stretch.Lines.Add(index);
        (stretch.Drop, stretch.DropSquares) = (stretch.Drop + drop, stretch.DropSquares + (drop * drop));
    }

    /// <summary>A meter on the line itself takes its current from the voltage along it, so it must not count the injected part.</summary>
    private Complex ThroughOwnMeter(int channel, int line, int node, ReadOnlySpan<Complex> volts)
    {
        var metering = replay.Day.Metering;
        if (metering.Meters[metering.Channels[channel].Meter].Flow is not { Kind: ElementKind.Branch } flow || flow.Index != line)
        {
            return 0;
        }

        foreach (var gauge in replay.Meters.Gauges[channel].Where(gauge => gauge.Current is not null && gauge.Volts.From == node))
        {
            return replay.Meters.Slopes(channel, gauge, volts, replay.Mean).ByAmps * (flow.Arrives ? -1 : 1);
        }

        return 0;
    }

    /// <summary>For each stretch, the real and the imaginary current of each wire in turn, through the past hours.</summary>
    private double[][][] PastCurrents(Stretch[] stretches)
    {
        double[][][] series = [.. stretches.Select(
            stretch => Enumerable.Range(0, 2 * stretch.Amps.Length).Select(_ => new double[replay.Hours.Count]).ToArray())];
        var buffer = new Complex[4 * stretches.Select(stretch => stretch.Amps.Length).DefaultIfEmpty().Max()];
        for (var hour = 0; hour < replay.Hours.Count && stretches.Length > 0; hour++)
        {
            var volts = replay.Solve(replay.Hours[hour].State).Span;
            for (var index = 0; index < stretches.Length && !volts.IsEmpty; index++)
            {
                var amps = AmpsAt(replay.Feeder.Branches[stretches[index].FirstLine], stretches[index].NearEnd, volts, buffer);
                for (var wire = 0; wire < amps.Length; wire++)
                {
                    (series[index][2 * wire][hour], series[index][(2 * wire) + 1][hour]) = (amps[wire].Real, amps[wire].Imaginary);
                }
            }
        }

        return series;
    }

    private sealed class Stretch(int firstLine, int nearEnd, Complex[] amps, int channels)
    {
        public int FirstLine => firstLine;

        public int NearEnd => nearEnd;

        public Complex[] Amps => amps;

        public List<int> Lines { get; } = [];

        /// <summary>For each wire, every channel's change per ampere that it carries and per unit of the parameter.</summary>
        public Complex[][] PerAmpere { get; } = [.. amps.Select(_ => new Complex[channels])];

        /// <summary>The voltage along its wires.</summary>
        public double Drop { get; set; }

        public double DropSquares { get; set; }

        /// <summary>How much some channels see of it.</summary>
        public double EffectOn(int[] read) =>
            read.Sum(channel => Math.Pow(amps.Select((current, wire) => (PerAmpere[wire][channel] * current).Real).Sum(), 2));
    }
}
