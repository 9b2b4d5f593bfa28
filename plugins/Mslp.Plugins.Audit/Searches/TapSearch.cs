using Mslp.Grid;
using Mslp.Networks;
using Mslp.Plugins.Audit.Model;

namespace Mslp.Plugins.Audit.Searches;

/// <summary>
/// Finds taps from the mean residuals. A tap shows only against a voltage elsewhere, since one transformer's ratio and the source's
/// voltage move the same meters alike.
/// </summary>
internal sealed class TapSearch
{
    private const double Probe = 0.01;

    private readonly Fit fit;
    private readonly Dictionary<string, double[]> patterns = [];
    private readonly Dictionary<string, double> present = [];

    /// <param name="isForced">Whether to work out each tap's effect even where the means fit.</param>
    public TapSearch(Fit fit, bool isForced = false)
    {
        this.fit = fit;
        var (feeder, replay) = (fit.Network.Switched, fit.Replay);
        Branch[] transformers =
            [.. feeder.Branches.Where(branch => branch.Element is Transformer && !Regulators.IsControlled(feeder, branch))];
        var isComparable = transformers.Length > 1 || replay.SignalsWhere(signal => signal.Channel.IsVoltage)
            .Select(signal => fit.Network.Graph.HeadOf(replay.BusOf(signal))).Distinct().Count() > 1;
        if (!isComparable || (!isForced && fit.Means.ChiSquare(fit.Means.Means) < replay.Signals.Length + 10)
            || replay.MeanSignalsOn(fit.Network) is not { } before)
        {
            return;
        }

        foreach (var name in transformers.Select(branch => branch.Name))
        {
            var winding = WindingOf(name);
            var tap = ((Transformer)feeder.Description!.Find(name)!).Windings[winding].Tap;
            var probed = new TrialNetwork(fit.Past, feeder.With([new SetTap(name, winding, tap + Probe)]), fit.Hypothesis.LengthFactors);
            if (replay.MeanSignalsOn(probed) is { } after)
            {
                (patterns[name], present[name]) = (Series.Scaled(1 / Probe, Series.Plus(after, -1, before)), tap - WrittenTap(name));
            }
        }
    }

    /// <summary>Steps of 2.5% are the rule on distribution transformers, and half steps the exception.</summary>
    private static IEnumerable<(double Error, double LogPrior)> Errors => Enumerable.Range(-8, 17)
        .Select(half => (0.0125 * half, half == 0 ? 0 : -3.5 - (0.2 * Math.Abs(half)) - (half % 2 == 0 ? 0 : 3)));

    public double WrittenTap(string name) => Written(name).Windings[WindingOf(name)].Tap;

    /// <summary>Moves one tap at a time, the one that gains most, until none gains.</summary>
    public Hypothesis? Improved()
    {
        if (patterns.Count == 0)
        {
            return null;
        }

        var (errors, means) = (new Dictionary<string, double>(present), fit.Means.Means);
        for (var round = 0; round < 3 * patterns.Count; round++)
        {
            var (name, error, gain) = Trials(errors, means).MaxBy(trial => trial.Gain);
            if (gain < 0.5)
            {
                break;
            }

            (means, errors[name]) = (Series.Plus(means, errors[name] - error, patterns[name]), error);
        }

        var taps = errors.Where(tap => Math.Abs(tap.Value) > 1e-6)
            .Select(tap => new SetTap(tap.Key, WindingOf(tap.Key), Math.Round(WrittenTap(tap.Key) + tap.Value, 6)));
        return errors.All(tap => Math.Abs(tap.Value - present[tap.Key]) < 1e-6) ? null
            : fit.Hypothesis with { Changes = [.. fit.Hypothesis.Changes.Where(change => change is not SetTap), .. taps] };
    }

    /// <summary>That this very tap is wrong, that it or one other is, and the likeliest other one.</summary>
    public (double Own, double Any, string? Rival) Probabilities(string name)
    {
        if (!present.TryGetValue(name, out var error))
        {
            return (0.5, 0.5, null);
        }

        var trials = Trials(new(present) { [name] = 0 }, Series.Plus(fit.Means.Means, error, patterns[name]))
            .Where(trial => trial.Gain != 0).ToArray();
        var probabilities = Series.Softmax([.. trials.Select(trial => trial.Gain), 0]);
        var shares = trials.Zip(probabilities).GroupBy(trial => trial.First.Name, trial => trial.Second)
            .ToDictionary(own => own.Key, own => own.Sum());
        return (shares[name], 1 - probabilities[^1], shares.Where(other => other.Key != name && other.Value > 0.02)
            .OrderByDescending(other => other.Value)
            .Select(other => other.Key).FirstOrDefault());
    }

    private IEnumerable<(string Name, double Error, double Gain)> Trials(Dictionary<string, double> errors, double[] means)
    {
        var before = fit.Means.LogLikelihood(means);
        return
            from tap in errors
            let prior = Errors.MinBy(trial => Math.Abs(trial.Error - tap.Value)).LogPrior
            from trial in Errors
            let after = fit.Means.LogLikelihood(Series.Plus(means, tap.Value - trial.Error, patterns[tap.Key]))
            select (tap.Key, trial.Error, after - before + trial.LogPrior - prior);
    }

    private Transformer Written(string name) => (Transformer)fit.Past.Day.Feeder.Description!.Find(name)!;

    /// <summary>The winding that the records have off its rated turns, or else the second.</summary>
    private int WindingOf(string name) => Written(name).Windings is [{ Tap: not 1 }, { Tap: 1 }, ..] ? 0 : 1;
}
