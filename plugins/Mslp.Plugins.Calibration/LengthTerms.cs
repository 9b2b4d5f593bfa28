using System.Runtime.CompilerServices;
using Mslp.Grid.Solving;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// The logarithm of each section's true length over its written one. Making a section longer by a small share acts as if that share
/// of its current were injected at its near end and drawn at its far end.
/// </summary>
internal sealed class LengthTerms
{
    private const int MostSections = 80;
    private const double LargestChange = 0.7;

    private readonly Hindcast hindcast;
    private readonly List<(List<int> Lines, int Parameter)> learned = [];

    public LengthTerms(Design design, Hindcast hindcast, double spread)
    {
        this.hindcast = hindcast;
        int[] read = [.. Enumerable.Range(0, hindcast.Channels).Where(hindcast.IsRead)];
        var sections = spread > 0
            ? LineSection.AllOf(hindcast).OrderByDescending(section => section.EffectOn(read)).Take(MostSections).ToArray() : [];
        var (currents, next) = (PastCurrents(sections), 0);
        foreach (var section in sections)
        {
            // Errors of single lines partly cancel along a section; those of its cable type do not.
            var parameter = design.AddParameter(spread * Math.Max(Math.Sqrt(section.DropSquares) / section.Drop, 0.5));
            learned.Add((section.Lines, parameter));
            foreach (var slopes in section.PerAmpere)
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

    public ImmutableArray<double> Factors(RidgeRegression fit)
    {
        double[] factors = [.. hindcast.Feeder.Branches.Select(_ => 1.0)];
        foreach (var (lines, parameter) in learned)
        {
            lines.ForEach(line => factors[line] = Math.Exp(Math.Clamp(fit.Values[parameter], -LargestChange, LargestChange)));
        }

        return [.. factors];
    }

    /// <summary>For each wire of each section in turn, the current that entered it through the past hours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Series[] PastCurrents(LineSection[] sections)
    {
        PhasorProbe[] wires = [.. sections.SelectMany(
            section => section.PerAmpere.Select((_, wire) => hindcast.Network.ProbeAmps(section.Lines[0], section.NearEnd, wire)))];
        var series = Array.ConvertAll(wires, _ => new Series(new double[hindcast.Hours.Count], new double[hindcast.Hours.Count]));
        var (amps, first) = (new Complex[BatchPowerFlow.BestCount], 0);
        foreach (var batch in wires.Length == 0 ? [] : hindcast.Hours.Chunk(amps.Length))
        {
            var solved = hindcast.Solve(batch);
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
