using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Audit.Model;

/// <summary>Power that no record explains.</summary>
/// <param name="LogOdds">That it exists.</param>
/// <param name="SpreadKw">The standard deviation of its centred power.</param>
internal sealed record MissingLoad(Place Place, double LogOdds, double SpreadKw)
{
    public double MeanKw { get; init; }

    /// <summary>Whether the meters' means show it too, and not only their swings.</summary>
    public bool IsInMeans { get; init; }
}

/// <summary>
/// Looks for places at which the residuals move as an unknown load would move them, one load at a time. Each becomes a cause of the
/// noise model, so that it no longer misleads the other searches.
/// </summary>
internal sealed class MissingLoads
{
    private const int Most = 4;
    private const int Shortlist = 80;
    private const int ManySites = 600;

    // The model of the noise is itself inexact, so hours count a quarter of what they do elsewhere, and only up to a point.
    private const double FewestObservations = 16;
    private const double MostObservations = 100;
    private const double LogPrior = -9;
    private const double LeastRatio = 1.5;
    private const double Alike = 0.02;
    private const double RemainderRatio = 10;
    private const double RemainderMetres = 120;

    // A home's mean power over the standard deviation of its centred power, and how far that varies.
    private const double MeanPerSpread = 1.5;
    private const double MeanSpread = 1.5;

    private static readonly double[][] Shares = [[1 / 3.0, 1 / 3.0, 1 / 3.0], [1, 0, 0], [0, 1, 0], [0, 0, 1]];

    private readonly Replay replay;
    private readonly NoiseModel noise;
    private readonly Matrix patterns;
    private readonly Place[] places;
    private readonly Place[] coarse;
    private readonly HashSet<int> loaded;
    private Place[] shortlist = [];

    private MissingLoads(Replay replay, NoiseModel noise)
    {
        (this.replay, this.noise) = (replay, noise);
        var (network, sites) = (replay.Network, replay.Past.Sites);
        patterns = Matrix.Of([.. Enumerable.Range(0, sites.Slots).Select(slot => PatternOf(new Place(slot / 3, (slot % 3) + 1)))],
            replay.Signals.Length);
        loaded =
            [.. replay.Hypothesis.Places.Select(place => place.Site), .. replay.Past.Metering.Meters.Select(meter => sites.Of(meter.Bus)),
            .. network.Switched.Branches.Where(branch => branch.Kind != BranchKind.Line)
            .Select(branch => sites.Of(branch.Terminals[^1].Bus))];
        places = [.. Enumerable.Range(0, 4 * sites.Buses.Length).Select(index => new Place(index / 4, index % 4))
            .Where(place => network.IsLive(place) && network.IsAtHomesLevel(place.Site))];

        // In a large network every third site finds the neighbourhood, and the second look finds the place in it.
        coarse = sites.Buses.Length > ManySites ? Array.FindAll(places, place => place.Site % 3 == 0) : places;
    }

    public static ImmutableArray<MissingLoad> Find(Replay replay, NoiseModel noise)
    {
        var search = new MissingLoads(replay, noise);
        var found = new List<MissingLoad>();
        while (found.Count < Most && search.coarse.Length > 0 && search.Next() is { } load && !found.Exists(old => old.Place == load.Place))
        {
            found.Add(load);
        }

        found.AddRange(found.Count < Most && search.coarse.Length > 0 ? search.Small(found) : []);
        found.AddRange(search.Steady(found));
        if (found.Count == 0)
        {
            return [];
        }

        found = [.. found.GroupBy(load => load.Place.Site).SelectMany(search.Joined)];
        found = found.FindAll(load => !found.Exists(other => search.IsRemainder(load, other)));
        return [.. found.Select(load => search.WithMean(load, found))];
    }

    /// <summary>Loads on several phases of one bus are one load.</summary>
    private IEnumerable<MissingLoad> Joined(IGrouping<int, MissingLoad> loads) =>
        loads.Count() == 1 || !replay.Network.IsLive(new(loads.Key, 0))
            ? loads
            : [new(new(loads.Key, 0), loads.Max(load => load.LogOdds), Math.Sqrt(loads.Sum(load => load.SpreadKw * load.SpreadKw)))];

    /// <summary>Whether a load is only what a far surer one next to it leaves over, by being a little off its place.</summary>
    private bool IsRemainder(MissingLoad load, MissingLoad other)
    {
        var (graph, buses) = (replay.Network.Graph, replay.Past.Sites.Buses);
        return other.LogOdds - LogPrior > RemainderRatio * (load.LogOdds - LogPrior) && other != load
            && (load.Place.Phase == other.Place.Phase || load.Place.Phase * other.Place.Phase == 0)
            && Loops.Between(graph, buses[load.Place.Site], buses[other.Place.Site])
                .Sum(bus => replay.Network.Switched.Branches[graph.ParentBranch[bus]].LengthMetres) < RemainderMetres;
    }

    /// <summary>Places behind the same transformer as one, and about as far from it.</summary>
    private Place[] Around(Place centre)
    {
        var (graph, buses) = (replay.Network.Graph, replay.Past.Sites.Buses);
        var (head, metres) = (graph.HeadOf(buses[centre.Site]), graph.DistanceMetres[buses[centre.Site]]);
        return [.. places.Where(place => graph.HeadOf(buses[place.Site]) == head)
            .OrderBy(place => Math.Abs(graph.DistanceMetres[buses[place.Site]] - metres)).Take(ManySites)];
    }

    private int Vacancy(int site) =>
        loaded.Contains(site) ? 0 : replay.Past.Sites.IsLikely[site] ? 2
            : replay.Network.Graph.LinksOf(replay.Past.Sites.Buses[site]).Count == 2 ? 1 : 0;

    private double[] PatternOf(Place place) => replay.Pattern(replay.Network.VariablesOf(place), Causes.UsualKvarPerKw);

    private MeanModel MeansWithFree(IEnumerable<MissingLoad> loads) => new(replay, loads.SelectMany(load =>
        Enumerable.Range(load.Place.FirstSlot, load.Place.SlotCount)
            .Select(slot => Series.Scaled((5 * load.SpreadKw) + 1, patterns[slot]))));

    /// <summary>The noise fitted without a load has taken up some of it, so the load is placed again once that has been undone.</summary>
    private MissingLoad? Next()
    {
        if (Best() is not { Ratio: > LeastRatio } first)
        {
            return null;
        }

        var causes = CausesOf(first.Load);
        noise.Add(causes);
        noise.Fit(3);
        noise.Remove(causes);
        noise.Fit(0);
        var load = Best(isAgain: true).Load;
        if (load.LogOdds > LogPrior / 2)
        {
            noise.Add(CausesOf(load));
        }

        noise.Fit(1);
        return load.LogOdds > LogPrior / 2 ? load : null;
    }

    /// <summary>
    /// A small load is hard to tell from noise in every meter. It is believed where the meters are noisier than they should be, and this
    /// one
    /// load makes them all sound.
    /// </summary>
    private IEnumerable<MissingLoad> Small(List<MissingLoad> others)
    {
        if (noise.ExcessOverSound is < LeastRatio or > 100)
        {
            return [];
        }

        var restore = noise.SupposeSoundMeters();
        var load = Best().Load;
        if (load.LogOdds > 0 && !others.Exists(other => other.Place == load.Place))
        {
            var causes = CausesOf(load);
            noise.Add(causes);
            noise.Fit(5);
            if (noise.ExcessOverSound < LeastRatio)
            {
                return [load];
            }

            noise.Remove(causes);
        }

        restore();
        return [];
    }

    private Causes CausesOf(MissingLoad load)
    {
        var variables = replay.Network.VariablesOf(load.Place);
        return new Causes(replay).AddTotal(variables, load.SpreadKw, Causes.UsualKvarPerKw)
            .AddContrasts(variables, 0.4 * load.SpreadKw, Causes.UsualKvarPerKw);
    }

    /// <summary>
    /// The likelihood ratio of a further variance along a pattern is <c>n (z - 1 - ln z) / 2</c>, for z times the expected energy.
    /// </summary>
    private (MissingLoad Load, double Ratio) Best(bool isAgain = false)
    {
        int[] sites = [.. (isAgain ? shortlist : coarse).Select(place => place.Site).Distinct()];
        var (rowOf, own) =
            (sites.Index().ToDictionary(site => site.Item, site => 3 * site.Index), new Matrix(3 * sites.Length, patterns.Columns));
        for (var row = 0; row < own.Rows; row++)
        {
            patterns[(3 * sites[row / 3]) + (row % 3)].CopyTo(own[row]);
        }

        var weighed = own.Times(noise.Precision);
        var seen = weighed.Times(noise.Products);
        double[] energies = new double[3 * own.Rows], weights = new double[3 * own.Rows];
        for (var entry = 0; entry < energies.Length; entry++)
        {
            var (row, column) = (entry / 3, (entry / 9 * 3) + (entry % 3));
            (energies[entry], weights[entry]) = (Kernels.Dot(weighed[row], seen[column]), Kernels.Dot(weighed[row], own[column]));
        }

        (double Ratio, double Weight) Energy(Place place, ReadOnlySpan<double> shares)
        {
            double energy = 0, weight = 1e-12;
            for (var entry = 0; entry < 9; entry++)
            {
                var (share, at) = (shares[entry / 3] * shares[entry % 3], (3 * rowOf[place.Site]) + entry);
                (energy, weight) = (energy + (share * energies[at]), weight + (share * weights[at]));
            }

            return (Math.Max(energy / (weight * noise.Residuals.Columns), 1), weight);
        }

        var (observations, contrasts) =
            (Math.Clamp(replay.Past.Hours.Observations / 4, FewestObservations, MostObservations), Contrasts.Of(3));
        double LogRatio(double ratio) => 0.5 * observations * (ratio - 1 - Math.Log(ratio));
        var candidates = Array.ConvertAll(isAgain ? shortlist : coarse, place =>
        {
            var (ratio, weight) = Energy(place, Shares[place.Phase]);
            var uneven = place.Phase == 0 ? contrasts.Sum(contrast => LogRatio(Math.Min(Energy(place, contrast).Ratio, ratio))) : 0;
            return (Load: new MissingLoad(place, LogPrior + LogRatio(ratio) + uneven, Math.Sqrt((ratio - 1) / weight)), Ratio: ratio);
        });

        var leaders = candidates.OrderByDescending(candidate => candidate.Load.LogOdds).Select(candidate => candidate.Load.Place);
        shortlist = coarse == places ? [.. leaders.Take(Shortlist)] : Around(leaders.First());

        // Behind the last measured voltage all places look alike. One that has no load on record is then the likeliest.
        var best = candidates.Max(candidate => candidate.Load.LogOdds);
        return candidates.Where(candidate => candidate.Load.LogOdds >= best - (Alike * (best - LogPrior)))
            .MaxBy(candidate => (Vacancy(candidate.Load.Place.Site), candidate.Load.LogOdds));
    }

    /// <summary>A load that hardly varies shows only in the means, and only a flow can prove it.</summary>
    private IEnumerable<MissingLoad> Steady(List<MissingLoad> others)
    {
        if (others.Count > 0 || places.Length == 0 || !replay.Signals.Index().Any(signal =>
            signal.Item.Channel.Quantity is Quantity.Kw or Quantity.Amps
            && Math.Abs(Series.Mean(replay.Residuals[signal.Index])) > 0.08 * replay.SizeOf(signal.Index)))
        {
            return [];
        }

        var means = MeansWithFree([]);
        var (place, score) = places.Select(place => (place, Fit: means.Fit(PatternOf(place))))
            .Select(candidate => (candidate.place, Score: Math.Abs(candidate.Fit.Size / candidate.Fit.Spread)))
            .MaxBy(candidate => candidate.Score);
        return score > 5 ? [new MissingLoad(place, LogPrior + (0.5 * score * score), 0)] : [];
    }

    private MissingLoad WithMean(MissingLoad load, List<MissingLoad> all)
    {
        var (size, spread) = MeansWithFree(all.Where(other => other != load)).Fit(PatternOf(load.Place));
        if (Math.Abs(size) > 3 * spread)
        {
            return load with { MeanKw = size, IsInMeans = true, LogOdds = load.LogOdds + 3 };
        }

        // A load that varies must have a mean too. Where the means would show one and do not, the variation is some other error.
        var (expected, doubt) = (MeanPerSpread * load.SpreadKw, Math.Pow(MeanSpread * load.SpreadKw, 2));
        var mean = expected + ((size - expected) * doubt / (doubt + (spread * spread)));
        var isRefuted = Math.Abs(size) + (2 * spread) < 0.8 * load.SpreadKw;
        return load with { MeanKw = mean, LogOdds = isRefuted ? Math.Min(load.LogOdds, -3) : load.LogOdds };
    }
}
