using Mslp.Grid.Algebra;
using NodaTime;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// How each load with several phases is split over them, and on which of them its solar is. On a large feeder neighbouring loads
/// share their parameters, since a few meters could not tell them apart.
/// </summary>
internal sealed class ShareTerms
{
    private const int MostGroups = 100;

    private readonly Hindcast hindcast;
    private readonly List<(int[] Loads, double[] Contrast, int Share, int Solar)> learned = [];
    private readonly double[] sunshine;
    private readonly double[] solarKw;

    public ShareTerms(Design design, Hindcast hindcast, double spread)
    {
        this.hindcast = hindcast;
        var feeder = hindcast.Feeder;
        (sunshine, solarKw) = Sunshine();
        var sun = sunshine.Any(level => level > 0) ? design.AddSeries(sunshine) : -1;
        foreach (var group in spread > 0 ? Groups() : [])
        {
            var count = feeder.PhasesOf(group[0]).Count;
            var (toKvar, totalKw) = (feeder.State.Phases, group.Sum(WeightOf));
            var kw = design.AddSeries([.. hindcast.Hours.Select(hour => Total(group, hour.State, 0))]);
            var kvar = design.AddSeries([.. hindcast.Hours.Select(hour => Total(group, hour.State, toKvar))]);
            foreach (var contrast in Contrasts.Of(count))
            {
                var share = design.AddParameter(spread / count / Math.Sqrt(group.Length));
                design.AddTerm(Pattern(group, contrast, load => WeightOf(load) / totalKw, 0), kw);
                design.AddTerm(Pattern(group, contrast, load => WeightOf(load) / totalKw, toKvar), kvar);
                var solar = sun < 0 ? -1 : design.AddParameter(1 / Math.Sqrt(group.Length));
                if (solar >= 0)
                {
                    design.AddTerm(Pattern(group, contrast, load => solarKw[load], 0), sun);
                }

                learned.Add((group, contrast, share, solar));
            }
        }
    }

    public PhaseSplits? Splits(RidgeRegression fit, PhaseSplits expected)
    {
        if (learned.Count == 0)
        {
            return null;
        }

        var (shares, shifts) = (new double[hindcast.Feeder.LoadPhases.Length], new double[hindcast.Feeder.LoadPhases.Length]);
        foreach (var (loads, contrast, share, solar) in learned)
        {
            foreach (var load in loads)
            {
                var first = hindcast.Feeder.PhasesOf(load).First;
                Kernels.AddScaled(fit.Values[share], contrast, shares.AsSpan(first));
                Kernels.AddScaled(solar < 0 ? 0 : fit.Values[solar] * solarKw[load], contrast, shifts.AsSpan(first));
            }
        }

        var day = hindcast.Day;
        var usualSun = UsualSunshine();
        var made = new Dictionary<(PhaseSplit, int), PhaseSplit>();
        return new([.. expected.Steps.Select((split, step) => (split, day.Times[step].InZone(day.Zone).Hour))
            .Select(key => made.TryGetValue(key, out var known) ? known : made[key] = Corrected(key.split, usualSun[key.Hour]))]);

        PhaseSplit Corrected(PhaseSplit split, double sun) => new([.. split.Shares.Zip(shares, (share, change) => share + change)])
        {
            ShiftsKw = [.. shifts.Select((kw, phase) => (kw * sun) + (split.ShiftsKw.IsDefaultOrEmpty ? 0 : split.ShiftsKw[phase]))],
        };
    }

    private double Total(ReadOnlySpan<int> loads, double[] state, int start)
    {
        var total = 0.0;
        foreach (var load in loads)
        {
            var (first, count) = hindcast.Feeder.PhasesOf(load);
            foreach (var part in state.AsSpan(start + first, count))
            {
                total += part;
            }
        }

        return total;
    }

    private double WeightOf(int load) => Math.Abs(Total([load], hindcast.Mean, 0)) + 1e-3;

    private double[] Pattern(int[] loads, double[] contrast, Func<int, double> weightOf, int start)
    {
        var pattern = new double[hindcast.Channels];
        foreach (var load in loads)
        {
            var first = hindcast.Feeder.PhasesOf(load).First;
            for (var phase = 0; phase < contrast.Length; phase++)
            {
                Kernels.AddScaled(weightOf(load) * contrast[phase], hindcast.SlopesOf(start + first + phase), pattern);
            }
        }

        return pattern;
    }

    private IEnumerable<int[]> Groups()
    {
        var feeder = hindcast.Feeder;
        int[] loads = [.. Enumerable.Range(0, feeder.Loads.Length)
            .Where(load => feeder.PhasesOf(load).Count > 1 && feeder.Loads[load].Kind == LoadKind.Load)];
        if (loads.Length <= MostGroups)
        {
            return loads.Select(load => new[] { load });
        }

        var place = new int[feeder.Buses.Length];
        foreach (var (index, bus) in hindcast.Graph.DepthFirst().Index())
        {
            place[bus] = index;
        }

        return loads.OrderBy(load => place[feeder.Loads[load].Bus]).GroupBy(load => feeder.PhasesOf(load).Count)
            .SelectMany(alike => alike.Chunk((loads.Length + MostGroups - 1) / MostGroups));
    }

    /// <summary>
    /// How sunny each hour was, from 0 to 1, and the size of the solar that each load may hide. Export grows faster than sunshine,
    /// as more homes cross zero, hence the root.
    /// </summary>
    private (double[] Levels, double[] SolarKw) Sunshine()
    {
        var (levels, largest) = (new double[hindcast.Hours.Count], new double[hindcast.Feeder.Loads.Length]);
        for (var hour = 0; hour < levels.Length; hour++)
        {
            for (var load = 0; load < largest.Length; load++)
            {
                var export = hindcast.Feeder.Loads[load].Kind is LoadKind.Load or LoadKind.PvSystem
                    ? -Total([load], hindcast.Hours[hour].State, 0) : 0;
                if (export > 0)
                {
                    (levels[hour], largest[load]) = (levels[hour] + export, Math.Max(largest[load], export));
                }
            }
        }

        var peak = Math.Max(levels.Max(), 1e-9);
        return ([.. levels.Select(export => Math.Sqrt(export / peak))],
            [.. largest.Select((kw, load) => (0.5 * kw) + (0.1 * WeightOf(load)))]);
    }

    private double[] UsualSunshine()
    {
        var (sums, weights) = (new double[NodaConstants.HoursPerDay], new double[NodaConstants.HoursPerDay]);
        foreach (var (hour, level) in hindcast.Hours.Zip(sunshine))
        {
            var weight = Math.Pow(0.9, hour.DaysAgo);
            sums[hour.HourOfDay] += weight * level;
            weights[hour.HourOfDay] += weight;
        }

        return [.. sums.Zip(weights, (sum, weight) => weight > 0 ? sum / weight : 0)];
    }
}
