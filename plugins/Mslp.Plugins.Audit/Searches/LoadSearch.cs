using Mslp.Plugins.Audit.Model;

namespace Mslp.Plugins.Audit.Searches;

/// <summary>Where one home may be, with all else as supposed.</summary>
/// <param name="Scores">The log posterior of each of <paramref name="Places"/>, but for a constant.</param>
/// <param name="Volts">How each place explains its volts; default without any.</param>
internal sealed record Placement(int Home, Place[] Places, double[] Scores, VoltsFit[] Volts)
{
    public int Best { get; } = Array.IndexOf(Scores, Scores.Max());

    public double[] Probabilities => field ??= Series.Softmax(Scores);

    public double Probability(Func<Place, bool> holds)
    {
        var sum = 0.0;
        for (var index = 0; index < Places.Length; index++)
        {
            sum += holds(Places[index]) ? Probabilities[index] : 0;
        }

        return sum;
    }

    /// <summary>The likeliest place but one; that one where there is no other.</summary>
    public Place BestBeside(Place place)
    {
        var best = -1;
        for (var index = 0; index < Places.Length; index++)
        {
            best = Places[index] != place && (best < 0 || Scores[index] > Scores[best]) ? index : best;
        }

        return best < 0 ? place : Places[best];
    }
}

/// <summary>Finds each home's phase and bus, or that it is on another feeder, from its volts and from where its power is seen.</summary>
internal sealed class LoadSearch
{
    // How often records are wrong. The rate of wrong phases is learned, between these bounds.
    private const double WrongBus = 0.02;
    private const double Foreign = 0.01;
    private const double LeastWrongPhase = 0.02;
    private const double MostWrongPhase = 2.0 / 3;
    private const double UselessVolts = 0.02;

    // Small errors of cables look like small moves however long the past is, so a move counts no more observations than this.
    private const double MostObservationsOfMove = 100;
    private const double LeastLead = 0.5;
    private const double SureEnoughToPlace = 0.9;
    private const int Shortlist = 10;

    private readonly Fit fit;
    private readonly bool mayMove;
    private readonly IReadOnlySet<int>? settled;
    private readonly double wrongPhase;
    private readonly double likelySites;
    private List<Place>? reachable;
    private (double Level, bool IsThreePhase) reachableFor;

    /// <param name="mayMove">False to look only at the phases of each home's present bus.</param>
    /// <param name="settled">Homes for which no other bus is tried.</param>
    public LoadSearch(Fit fit, bool mayMove, IReadOnlySet<int>? settled = null)
    {
        (this.fit, this.mayMove, this.settled, Power) = (fit, mayMove, settled, new PowerTest(fit));
        (Place Written, Place Now)[] single = [.. Homes.Index().Where(home => home.Item.Written is { Phase: > 0 })
            .Select(home => (home.Item.Written!.Value, fit.Hypothesis.Places[home.Index]))];
        var wrong = single.Sum(home =>
            home.Now.IsElsewhere ? 0 : home.Now.Phase == 0 ? MostWrongPhase : home.Now.Phase != home.Written.Phase ? 1 : 0);
        wrongPhase = Math.Clamp((wrong + 0.1) / (single.Length + 2), LeastWrongPhase, MostWrongPhase);
        likelySites = fit.Past.Sites.IsLikely.Count(isLikely => isLikely) + 1;
        Placements = [.. Enumerable.Range(0, Homes.Length).Select(Weigh).OfType<Placement>()];
    }

    public PowerTest Power { get; }

    public Placement[] Placements { get; }

    /// <summary>The homes that are at their written bus beyond all doubt.</summary>
    public IEnumerable<int> SurelyAtHome =>
        Placements.Where(placement => placement.Probability(place => !Homes[placement.Home].IsAtHome(place)) < 1e-4)
            .Select(placement => placement.Home);

    private Home[] Homes => fit.Past.Homes;

    /// <summary>The hypothesis with every move that still holds once the surer ones are made; null without any.</summary>
    /// <param name="placeAll">Whether a home without a phase takes its likeliest one even where that is unsure.</param>
    public Hypothesis? Improved(bool placeAll)
    {
        var (places, phases, isChanged) = (fit.Hypothesis.Places.ToArray(), fit.Hypothesis.VoltsPhases.ToArray(), false);
        foreach (var first in Placements.OrderByDescending(Lead))
        {
            var (home, placement) = (first.Home, Lead(first) > LeastLead ? Scored(first.Home, first.Places, first.Volts) : first);
            var isUnplaced = Array.IndexOf(placement.Places, places[home]) < 0;
            if (isUnplaced ? placeAll || placement.Probabilities[placement.Best] > SureEnoughToPlace : Lead(placement) > LeastLead)
            {
                Power.Move(home, places[home] = placement.Places[placement.Best]);
                isChanged = true;
            }

            // An order of phases that is no longer sure is kept, or the search might never end.
            if (Array.IndexOf(placement.Places, places[home]) is >= 0 and var index
                && placement.Volts[index].Phases is { Length: > 0 } order)
            {
                isChanged |= !order.SequenceEqual(phases[home]);
                phases[home] = order;
            }
        }

        return isChanged ? fit.Hypothesis with { Places = places, VoltsPhases = phases } : null;
    }

    /// <summary>Null for a home without volts, or with no live site near it.</summary>
    public VoltsTest? VoltsTestOf(int home)
    {
        if (Homes[home].Volts.Length == 0)
        {
            return null;
        }

        Place[] near = [fit.Hypothesis.Places[home], Homes[home].Written!.Value, .. Reachable(home).Take(1)];
        var index = Array.FindIndex(near, place => !place.IsElsewhere && fit.Network.VariablesOf(place).Length > 0);
        return index < 0 ? null : new VoltsTest(fit, home, near[index].Site);
    }

    private double Lead(Placement placement) => placement.Scores[placement.Best]
        - (Array.IndexOf(placement.Places, fit.Hypothesis.Places[placement.Home]) is >= 0 and var now
            ? placement.Scores[now] : placement.Scores.Min() - 1);

    private Placement? Weigh(int index)
    {
        var (home, now) = (Homes[index], fit.Hypothesis.Places[index]);
        var isUnplaced = !home.IsThreePhase && now is { IsElsewhere: false, Phase: 0 };
        if (home.Written is not { } written || !fit.Network.IsLive(now)
            || (!isUnplaced && home.Volts.Length == 0 && (!home.HasHistory || home.Variance < 1e-8))
            || (!mayMove && (now.IsElsewhere || (home.IsThreePhase && home.Volts.Length == 0))))
        {
            return null;
        }

        var test = VoltsTestOf(index);
        List<Place> atHome = [.. PlacesAt(written.Site, home), .. home.Joint == written.Site ? [] : PlacesAt(home.Joint, home)];
        atHome.RemoveAll(place => !home.IsAtHome(place));
        var places = home.IsAtHome(now) ? atHome : PlacesAt(now.Site, home);
        if (mayMove)
        {
            places.AddRange(places == atHome ? [] : atHome.FindAll(place => !places.Contains(place)));
            var near = places.Count;
            var far = settled?.Contains(index) == true ? []
                : test is null ? Reachable(index)
                : [.. Reachable(index).OrderBy(test.Screen()).Take(Shortlist)];
            foreach (var place in far)
            {
                if (places.IndexOf(place, 0, near) < 0)
                {
                    places.Add(place);
                }
            }

            places.Add(Place.Elsewhere);
        }

        Place[] all = [.. places];
        return Scored(index, all, Array.ConvertAll(all, place =>
            test is null || place.IsElsewhere ? default : Covered(test, test.At(place))));
    }

    private static VoltsFit Covered(VoltsTest test, VoltsFit volts) => volts with { Gain = volts.Gain * test.Coverage };

    private List<Place> PlacesAt(int site, Home home)
    {
        var places = new List<Place>();
        for (var phase = home.IsThreePhase ? 0 : 1; site >= 0 && phase <= (home.IsThreePhase ? 0 : 3); phase++)
        {
            if (fit.Network.IsLive(new(site, phase)))
            {
                places.Add(new(site, phase));
            }
        }

        return places;
    }

    /// <summary>Every live place at the home's own level of voltage.</summary>
    private List<Place> Reachable(int index)
    {
        var home = Homes[index];
        var level = home.Written is { IsElsewhere: false } written ? fit.Network.NominalVolts(written.Site)
            : home.Volts.Length > 0 ? Series.Mean(home.Volts[0]) : double.NaN;
        if (reachable is not { } places || !level.Equals(reachableFor.Level) || home.IsThreePhase != reachableFor.IsThreePhase)
        {
            (reachable, reachableFor) = (places = [], (level, home.IsThreePhase));
            for (var site = 0; site < fit.Past.Sites.Buses.Length; site++)
            {
                if (double.IsNaN(level) ? fit.Network.IsAtHomesLevel(site) : Math.Abs((fit.Network.NominalVolts(site) / level) - 1) < 0.2)
                {
                    places.AddRange(PlacesAt(site, home));
                }
            }
        }

        return places;
    }

    private Placement Scored(int index, Place[] places, VoltsFit[] volts)
    {
        var (home, power, observations) = (Homes[index], Power.For(index), fit.Past.Hours.Observations);
        var likelihoods = new double[places.Length];
        for (var place = 0; place < places.Length; place++)
        {
            // Volts that fit nowhere may be a bad meter's, so they alone cannot prove that a home is elsewhere.
            likelihoods[place] = (observations * power(places[place])) + (volts[place].Phases is null ? 0
                : Series.LogSum(observations * volts[place].Gain, mayMove ? Math.Log(UselessVolts) : double.MinValue));
        }

        double staying = double.NegativeInfinity, moving = double.NegativeInfinity;
        bool IsMove(int place) => mayMove && !home.IsAtHome(places[place]);
        for (var place = 0; place < places.Length; place++)
        {
            ref var best = ref IsMove(place) ? ref moving : ref staying;
            best = Math.Max(best, likelihoods[place]);
        }

        var lead = double.IsFinite(staying) ? Math.Max(moving - staying, 0) : 0;
        var discount = Math.Max(1 - (MostObservationsOfMove / observations), 0) * lead;
        for (var place = 0; place < places.Length; place++)
        {
            likelihoods[place] += LogPrior(home, places[place]) - (IsMove(place) ? discount : 0);
        }

        return new(index, places, likelihoods, volts);
    }

    private double LogPrior(Home home, Place place)
    {
        var written = home.Written!.Value;
        if (place.IsElsewhere)
        {
            return Math.Log(written.IsElsewhere ? 0.5 : Foreign);
        }

        var phase = home.IsThreePhase ? 1 : written.IsElsewhere ? 1 / 3.0 : place.Phase == written.Phase ? 1 - wrongPhase : wrongPhase / 2;
        var bus = home.IsAtHome(place) ? 1
            : (written.IsElsewhere ? 0.5 : WrongBus) * (fit.Past.Sites.IsLikely[place.Site] ? 1 : 0.1) / likelySites;
        return Math.Log(phase * bus);
    }
}
