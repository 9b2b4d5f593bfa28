using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>
/// The likeliest explanation so far and its rivals: Viterbi's recursion over a beam of hypotheses. A rival differs from a present or
/// former leader by one thing, and starts behind it by that thing's rarity.
/// </summary>
internal sealed class Rivals
{
    // The score of a place for a found open point that has not been tried before.
    private const double NewPlace = -3;

    // The most that a row says for a switching beyond fitting it better. A rival may win by being narrower alone, as a closed loop is.
    private const double MostForNarrowness = 3;
    private const double BriefHours = 8;

    // Rarities: that a disturbance ends, and that within its first hour it proves to be another.
    private const double RarityOfEnding = 1;
    private const double RarityOfMistake = 3;
    private const double YoungHours = 1;

    // The beam: the least score, the most rivals besides the standing ones, and the most disturbances at once.
    private const double Hopeless = -25;
    private const int MostPassing = 24;
    private const int MostDisturbances = 4;

    // New disturbances are tried when the leader's misfit is this far above its mean, or a switching has gained this much.
    private const double MisfitPerChannel = 1.6;
    private const double MisfitBeyond = 12;
    private const double Gaining = 3;
    private const double LeastGain = 1;

    private readonly ErrorModel errors;
    private readonly List<Hypothesis> all;
    private NearMisses misses = NearMisses.None;
    private double level = double.NaN;

    public Rivals(ErrorModel errors, WeightedModel start)
    {
        (this.errors, Leader) = (errors, new Hypothesis(start, []));
        all = [Leader];
        Renew(0);
    }

    private Rivals(Rivals other)
    {
        (errors, level, all) = (other.errors, other.level, other.all.ConvertAll(hypothesis => hypothesis.Copy()));
        misses = other.misses;
        Leader = all[other.all.IndexOf(other.Leader)];
    }

    public Hypothesis Leader { get; private set; }

    /// <summary>Whether the leader has no rival.</summary>
    public bool IsAlone => all.Count == 1;

    public Rivals Copy() => new(this);

    /// <summary>The hypotheses that have at least some probability, the leader among them.</summary>
    public IEnumerable<(Hypothesis Hypothesis, double Probability)> Credible(double least)
    {
        var total = all.Sum(hypothesis => Math.Exp(hypothesis.Score));
        return all.Select(hypothesis => (hypothesis, Math.Exp(hypothesis.Score) / total))
            .Where(each => each.Item2 >= least || each.hypothesis == Leader);
    }

    /// <summary>Whether a rival with a probability worth the name has another network than the leader, or a broken neutral.</summary>
    public bool IsContested(double least)
    {
        var score = Math.Log(least);
        foreach (var rival in all)
        {
            if (rival.Score >= score && (rival.Network != Leader.Network || Array.Exists(rival.Disturbances, own => own is BrokenNeutral)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes news from the utility. What it tells leads, and what was found of other branches stays a close rival.</summary>
    public void Tell(WeightedModel told, int step)
    {
        var kept = errors.Of(Leader.Network.Model.Configuration.After(told.Model.Configuration)) ?? told;
        Disturbance[] disturbances = [.. Leader.Disturbances.Where(disturbance => disturbance is not BrokenNeutral)];
        all.Clear();
        all.Add(Leader = new Hypothesis(kept, disturbances) { Since = step });
        Renew(step);
        if (kept != told)
        {
            Find(told, disturbances)!.Score = -RarityOfEnding;
        }
    }

    /// <summary>Adds a row's evidence. Returns whether another hypothesis leads.</summary>
    public bool Advance(RowTest test, double[] taps)
    {
        var (step, before) = (test.Row.Step, Leader);
        test.Open(before.Network, before.Disturbances, taps);
        var (leading, nextLevel) = (LogLikelihood(test), LevelOf(test));
        if (test.Misfit.Used == 0 && !test.Row.HasLiveVoltage)
        {
            return false;
        }

        var isSuspicious = test.Misfit.Total > (MisfitPerChannel * test.Misfit.Used) + MisfitBeyond;
        var (count, used, fit) = (all.Count, test.Misfit.Used, test.Misfit.LogFit);
        for (var index = 0; index < count; index++)
        {
            if (all[index] is var rival && rival != before)
            {
                if (rival.Score <= rival.Entry)
                {
                    Reenter(rival, step);
                }

                test.Open(rival.Network, rival.Disturbances, taps);
                var logRatio = LogLikelihood(test) - leading;
                if (rival.Switching is not null && test.Misfit.Used == used)
                {
                    logRatio = Math.Min(logRatio, Math.Max(test.Misfit.LogFit - fit, 0) + MostForNarrowness);
                }

                rival.Score += Evidence.Of(logRatio, errors, rival, before);
                rival.Peak = Math.Max(rival.Peak, rival.Score - rival.Entry);
                isSuspicious |= rival.Network != before.Network && rival.IsStanding && rival.Score > rival.Entry + Gaining;
            }
        }

        if (isSuspicious && before.Disturbances.Length < MostDisturbances)
        {
            TryDisturbances(test, taps, leading, errors.Day.Disturbances.Concat(before.Network.NeutralBreaks), replaced: null);
        }

        // What began mildly may have been taken for the wrong thing. A broken neutral is too dangerous ever to be passed over.
        var isYoung = (step - before.Since) * errors.Day.Steps.Hours < YoungHours;
        foreach (var replaced in before.Disturbances)
        {
            var others = isYoung && replaced == before.Disturbances[^1] ? errors.Day.Disturbances : [];
            TryDisturbances(test, taps, leading, others.Concat(before.Network.NeutralBreaks), replaced);
        }

        Choose(step);
        if (Leader != before)
        {
            test.Open(Leader.Network, Leader.Disturbances, taps);
            nextLevel = LevelOf(test);
        }

        level = test.Row.HasLiveVoltage ? nextLevel : level;
        return Leader != before;
    }

    private static double LevelOf(RowTest test) => SourceLevel.Of(test.Period, test.Misfit.Pulls);

    private void Reenter(Hypothesis rival, int step)
    {
        if (rival is { Switching: { } switching, Peak: > 0 })
        {
            misses = misses.With(switching.Network, rival.Peak);
            rival.Entry = -misses.Rarity(switching);
        }

        (rival.Score, rival.Since, rival.Peak) = (rival.Entry, step, 0);
    }

    private double LogLikelihood(RowTest test) => test.LogLikelihood - SourceLevel.Rarity(LevelOf(test), level);

    /// <summary>Tries each of some disturbances beside the leader's, or in place of one of them.</summary>
    private void TryDisturbances(RowTest test, double[] taps, double leading, IEnumerable<Disturbance> candidates, Disturbance? replaced)
    {
        var (network, present) = (Leader.Network, Array.FindAll(Leader.Disturbances, disturbance => disturbance != replaced));
        test.Open(network, present, taps);
        List<Disturbance> ofKnownSize = [];
        Disturbance[] tried = [.. present, null!];
        var depth = test.Misfit.Depth;
        foreach (var disturbance in candidates)
        {
            if (Array.IndexOf(Leader.Disturbances, disturbance) >= 0 || !disturbance.MayBegin(test))
            {
                continue;
            }

            if (disturbance.HasKnownSize)
            {
                ofKnownSize.Add(disturbance);
                continue;
            }

            disturbance.Allow(test);
            Enter(disturbance);
            test.Misfit.Restore(depth);
        }

        foreach (var disturbance in ofKnownSize)
        {
            tried[^1] = disturbance;
            test.Open(network, tried, taps);
            Enter(disturbance);
        }

        void Enter(Disturbance disturbance)
        {
            var logRatio = LogLikelihood(test) - leading;
            if (logRatio > LeastGain)
            {
                tried[^1] = disturbance;
                var rarity = replaced is null ? disturbance.Rarity : Math.Max(disturbance.Rarity - replaced.Rarity, 0) + RarityOfMistake;
                var (score, since) = (Evidence.Of(logRatio, errors) - rarity, replaced is null ? test.Row.Step : Leader.Since);
                var rival = Find(network, tried) ?? Add(new Hypothesis(network, [.. tried]) { Score = double.NegativeInfinity });
                (rival.Score, rival.Since) = score > rival.Score ? (score, since) : (rival.Score, rival.Since);
                rival.Entry = -rarity;
            }
        }
    }

    /// <summary>Makes the best hypothesis the leader, and drops those that have no hope.</summary>
    private void Choose(int step)
    {
        var best = Leader;
        foreach (var rival in all)
        {
            best = rival.Score > best.Score ? rival : best;
        }

        if (best != Leader)
        {
            var gain = best.Score;
            foreach (var rival in all)
            {
                (rival.Score, rival.Entry, rival.IsStanding, rival.Switching) = (rival.Score - gain, double.NegativeInfinity, false, null);
            }

            // A switching that is undone within hours may have been a near miss too.
            if (best.Network.Model.Configuration.Found.IsEmpty && best.Network != Leader.Network
                && (step - Leader.Since) * errors.Day.Steps.Hours < BriefHours)
            {
                misses = misses.With(Leader.Network, Leader.Peak);
            }

            (var before, Leader) = (Leader, best);
            Renew(step, hasSwitched: best.Network != before.Network);
        }

        if (all.Count > 1)
        {
            all.RemoveAll(rival => !rival.IsStanding && rival.Score <= Math.Max(rival.Entry, Hopeless));
        }

        if (all.Count > MostPassing && all.Count(rival => !rival.IsStanding) > MostPassing)
        {
            var dropped = all.Where(rival => !rival.IsStanding).OrderByDescending(rival => rival.Score).Skip(MostPassing).ToHashSet();
            all.RemoveAll(dropped.Contains);
        }
    }

    /// <summary>Makes standing rivals of the leader's switchings, and of the leader without each of its disturbances.</summary>
    private void Renew(int step, bool hasSwitched = false)
    {
        Leader.IsStanding = true;
        var hasNeutral = Array.Exists(Leader.Disturbances, disturbance => disturbance is BrokenNeutral);
        foreach (var switching in hasNeutral ? [] : Leader.Network.Switchings)
        {
            var (network, margin) = (switching.Network, switching.Margin);
            var isNews = network.Model.Configuration.Found.Length > Leader.Network.Model.Configuration.Found.Length;
            var rarity = isNews ? misses.Rarity(switching) : switching.Rarity;
            Stand(network, Leader.Disturbances, rarity, margin).Switching = isNews ? switching : null;

            // What first passed for a disturbance may be the switching itself.
            if (Leader.Disturbances.Length > 0)
            {
                Stand(network, Leader.Disturbances[..^1], rarity + RarityOfEnding, margin);
            }
        }

        foreach (var ending in Leader.Disturbances)
        {
            Stand(Leader.Network, [.. Leader.Disturbances.Where(other => other != ending)], RarityOfEnding, 0);
        }

        Hypothesis Stand(WeightedModel network, Disturbance[] disturbances, double rarity, double margin)
        {
            var isPlace = hasSwitched && network.IsOtherPlaceOf(Leader.Network) && disturbances == Leader.Disturbances;
            var rival = Find(network, disturbances) ?? Add(new Hypothesis(network, disturbances)
            {
                Score = isPlace ? NewPlace : -rarity,
                Since = isPlace ? Leader.Since : step,
            });
            (rival.Entry, rival.Margin, rival.IsStanding) = (-rarity, margin, true);
            return rival;
        }
    }

    private Hypothesis Add(Hypothesis hypothesis)
    {
        all.Add(hypothesis);
        return hypothesis;
    }

    private Hypothesis? Find(WeightedModel network, ReadOnlySpan<Disturbance> disturbances)
    {
        foreach (var hypothesis in all)
        {
            if (hypothesis.Is(network, disturbances))
            {
                return hypothesis;
            }
        }

        return null;
    }
}
