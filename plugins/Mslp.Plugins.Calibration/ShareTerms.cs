using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// How each load with several phases is split over them, and on which of them its solar is. On a large feeder neighbouring loads
/// share their parameters, since a few meters could not tell them apart.
/// </summary>
internal sealed class ShareTerms
{
    private const int MostGroups = 100;

    // Solar on one of three phases departs from an even split by 0.58 of its size in each contrast, and its size is in doubt too.
    private const double SolarApart = 0.8;

    private readonly Hindcast hindcast;
    private readonly List<(int[] Loads, double[] Contrast, int Share, int Solar)> learned = [];
    private readonly Sunshine sunshine;
    private readonly double[] solarKw;

    public ShareTerms(Design design, Hindcast hindcast, Sunshine sunshine, double spread)
    {
        (this.hindcast, this.sunshine) = (hindcast, sunshine);
        var feeder = hindcast.Feeder;
        solarKw = [.. sunshine.SolarKw.Select(kw => SolarApart * kw)];
        var sun = sunshine.IsOnUnknownPhases ? design.AddSeries([.. sunshine.Levels]) : -1;
        foreach (var group in spread > 0 ? Groups() : [])
        {
            var count = feeder.PhasesOf(group[0]).Count;
            var (toKvar, totalKw) = (feeder.State.Phases, group.Sum(WeightOf));
            var (kw, kvar) = (design.AddSeries(Totals(group, 0)), design.AddSeries(Totals(group, toKvar)));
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

    public LearnedShares? Learned(RidgeRegression fit)
    {
        if (learned.Count == 0)
        {
            return null;
        }

        var feeder = hindcast.Feeder;
        var (shares, shifts) = (new double[feeder.LoadPhases.Length], new double[feeder.LoadPhases.Length]);
        var doubts = new double[feeder.Loads.Length];
        foreach (var (loads, contrast, share, solar) in learned)
        {
            var variance = solar < 0 ? 0 : fit.VarianceOf(solar) * loads.Length / (contrast.Length - 1);
            foreach (var load in loads)
            {
                var first = feeder.PhasesOf(load).First;
                Kernels.AddScaled(fit.Values[share], contrast, shares.AsSpan(first));
                Kernels.AddScaled(solar < 0 ? 0 : fit.Values[solar] * solarKw[load], contrast, shifts.AsSpan(first));
                doubts[load] += variance * solarKw[load] * solarKw[load];
            }
        }

        return new(shares, shifts, doubts, sunshine.SolarKw, sunshine.PeakExportKw);
    }

    /// <summary>For each hour, the loads' kW or kvar over all their phases.</summary>
    private double[] Totals(int[] loads, int start)
    {
        var totals = new double[hindcast.Hours.Count];
        foreach (var load in loads)
        {
            hindcast.AddTotals(load, start, totals);
        }

        return totals;
    }

    private double WeightOf(int load)
    {
        var (first, count) = hindcast.Feeder.PhasesOf(load);
        return Math.Abs(hindcast.Mean[first..(first + count)].Sum()) + 1e-3;
    }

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
}
