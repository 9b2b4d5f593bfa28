using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mslp.Grid.Algebra;
using Mslp.Grid.Solving;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// The logarithm of each stretch's true length over its written one. Making a stretch longer by a small share acts as if that share
/// of its current were injected at its near end and drawn at its far end.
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
        var stretches = spread > 0
            ? Stretch.AllOf(replay).OrderByDescending(stretch => stretch.EffectOn(read)).Take(MostStretches).ToArray() : [];
        var (currents, next) = (PastCurrents(stretches), 0);
        foreach (var stretch in stretches)
        {
            // Errors of single lines partly cancel along a stretch; those of its cable type do not.
            var parameter = design.AddParameter(spread * Math.Max(Math.Sqrt(stretch.DropSquares) / stretch.Drop, 0.5));
            learned.Add((stretch.Lines, parameter));
            foreach (var slopes in stretch.PerAmpere)
            {
                var (real, imaginary) = currents[next++];
                if (Array.Exists(real, amps => Math.Abs(amps) > 1e-3))
                {
                    design.AddTerm(Array.ConvertAll(slopes, slope => slope.Real), design.AddSeries(real));
                    design.AddTerm(Array.ConvertAll(slopes, slope => -slope.Imaginary), design.AddSeries(imaginary));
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

    /// <summary>For each wire of each stretch in turn, the current that enters it.</summary>
    private RowSums WireAmps(Stretch[] stretches)
    {
        var amps = new RowSums(stretches.Sum(stretch => stretch.PerAmpere.Length));
        foreach (var stretch in stretches)
        {
            var (line, wires) = (replay.Feeder.Branches[stretch.Lines[0]], stretch.PerAmpere.Length);
            for (var row = stretch.NearEnd * wires; row < (stretch.NearEnd + 1) * wires; row++)
            {
                for (var column = 0; column < 2 * wires; column++)
                {
                    var node = line.Terminals[column / wires].Nodes[column % wires];
                    amps.Add(line.AdmittanceSiemens[(row * 2 * wires) + column], replay.Network.NodeVolts, node);
                }

                amps.End();
            }
        }

        return amps;
    }

    /// <summary>The same currents through the past hours.</summary>
    [MethodImpl(Kernels.Hot)]
    private Series[] PastCurrents(Stretch[] stretches)
    {
        var wires = WireAmps(stretches);
        var hours = CollectionsMarshal.AsSpan(replay.Hours);
        var series = new Series[wires.Count];
        for (var wire = 0; wire < series.Length; wire++)
        {
            series[wire] = new Series(new double[hours.Length], new double[hours.Length]);
        }

        for (var first = 0; first < hours.Length && series.Length > 0; first += Kernels.Width)
        {
            var lanes = Math.Min(Kernels.Width, hours.Length - first);
            var solved = replay.Solve(hours.Slice(first, lanes));
            for (var wire = 0; wire < series.Length; wire++)
            {
                var amps = wires.Of(wire, solved.Rows);
                for (var lane = 0; lane < lanes; lane++)
                {
                    var current = solved.IsSolved(lane) ? amps[lane] : 0;
                    (series[wire].Real[first + lane], series[wire].Imaginary[first + lane]) = (current.Real, current.Imaginary);
                }
            }
        }

        return series;
    }

    private sealed record Series(double[] Real, double[] Imaginary);
}
