using System.Runtime.CompilerServices;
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

    /// <summary>For each wire of each stretch in turn, the current that entered it through the past hours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Series[] PastCurrents(Stretch[] stretches)
    {
        PhasorProbe[] wires = [.. stretches.SelectMany(
            stretch => stretch.PerAmpere.Select((_, wire) => replay.Network.ProbeAmps(stretch.Lines[0], stretch.NearEnd, wire)))];
        var series = Array.ConvertAll(wires, _ => new Series(new double[replay.Hours.Count], new double[replay.Hours.Count]));
        var (amps, first) = (new Complex[BatchPowerFlow.BestCount], 0);
        foreach (var batch in wires.Length == 0 ? [] : replay.Hours.Chunk(amps.Length))
        {
            var solved = replay.Solve(batch);
            for (var wire = 0; wire < wires.Length; wire++)
            {
                solved.Read(wires[wire], amps);
                for (var index = 0; index < batch.Length; index++)
                {
                    var current = double.IsNaN(amps[index].Real) ? 0 : amps[index];
                    (series[wire].Real[first + index], series[wire].Imaginary[first + index]) = (current.Real, current.Imaginary);
                }
            }

            first += batch.Length;
        }

        return series;
    }

    private sealed record Series(double[] Real, double[] Imaginary);
}
