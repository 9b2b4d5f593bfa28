using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Supply;

/// <summary>Channels that went to zero or fell silent together: an outage in one of some stretches, or a fault of their meters.</summary>
internal sealed record Interruption
{
    // From these probabilities of an outage on, what it would cut off is unknown: where a meter reads zero, and where all are silent.
    private const double DoubtfulAtZero = 0.02;
    private const double DoubtfulInSilence = 0.2;

    // Later rows share the errors of the first, so each counts for a part of it, and all together for a few.
    private const double LaterRow = 0.25;
    private const double MostLaterRows = 3;

    // Most outages are over after so many hours, and most faults of meters are not.
    private const double UsualHours = 6;
    private const double Settled = 1e-4;

    // The element that is named changes only for one that is so many times as likely.
    private const double Steadiness = 4;

    public required NetworkModel Model { get; init; }

    /// <summary>The channels that show it.</summary>
    public required int[] Channels { get; init; }

    public required int Since { get; init; }

    /// <summary>The last row before it.</summary>
    public required Observation Before { get; init; }

    /// <summary>None once it is settled that the meters are at fault.</summary>
    public required ImmutableArray<Candidate> Candidates { get; init; }

    /// <summary>The logarithm of how much more often the meters fail like this than the supply does.</summary>
    public required double LogOddsOfFault { get; init; }

    /// <summary>That it is an outage.</summary>
    public double Probability { get; private init; }

    /// <summary>Whether any of its channels read zero when it began.</summary>
    public required bool HasZero { get; init; }

    public bool IsLikely => Probability > 0.5;

    /// <summary>Whether an outage is too likely to be ignored.</summary>
    public bool IsCredible => Probability >= (HasZero ? DoubtfulAtZero : DoubtfulInSilence);

    /// <summary>The likeliest place, if it is an outage.</summary>
    public Stretch? Likeliest { get; private init; }

    /// <summary>Whether any cut could have explained it.</summary>
    public bool WasPlaced => Rows > 0;

    private int Rows { get; init; }

    /// <summary>Takes another row, of which only some are tested after the first few.</summary>
    public Interruption After(ErrorModel errors, Row row, Func<Observation> observe)
    {
        var (observed, steps) = (errors.Day.Observed, errors.Day.Steps);
        var candidates = !row.HasNewPresence ? Candidates : Candidates.RemoveAll(candidate => Enumerable.Range(0, observed.Metered)
            .Any(channel => row.Presences[channel] == Presence.Live && candidate.Stretch.Cuts[0].Kills(observed, channel)));
        if (candidates.IsEmpty)
        {
            return Candidates.IsEmpty ? this : this with { Candidates = [], Probability = 0, Likeliest = null };
        }

        var (age, rows) = (row.Step - Since, Rows);
        var hours = age * steps.Hours;
        if (rows < 8 || age % Math.Ceiling((hours < 24 ? 1 : 6) / steps.Hours) == 0)
        {
            var test = new FlowTest(errors, Model, Before, observe(), candidates.Select(candidate => candidate.Stretch.Middle));
            var whole = test.LogLikelihood(null);
            candidates = [.. candidates.Select(candidate => candidate.With(test.LogLikelihood(candidate.Stretch.Middle) - whole, Rows))];
            rows++;
        }

        var later = rows < 2 ? 0 : Math.Min(LaterRow * age * steps.RowWeight, MostLaterRows) / (rows - 1);
        double[] scores = [.. candidates.Select(candidate => candidate.LogPrior + candidate.First + (later * candidate.Later))];
        var (best, total) = (scores.Max(), scores.Sum(score => Math.Exp(score - scores.Max())));
        var fault = LogOddsOfFault + (LogOddsOfFault > -1.5 ? Math.Log(1 + Math.Pow(hours / UsualHours, 2)) : 0);
        var probability = 1 / (1 + (Math.Exp(fault - best) / total));
        candidates = [.. candidates.Zip(scores, (candidate, score) => candidate with { Probability = Math.Exp(score - best) / total })];
        var likeliest = candidates.MaxBy(candidate => candidate.Probability * (candidate.Stretch == Likeliest ? Steadiness : 1))!;
        return probability < Settled
            ? this with { Candidates = [], Probability = 0, Likeliest = null, Rows = rows }
            : this with { Candidates = candidates, Probability = probability, Likeliest = likeliest.Stretch, Rows = rows };
    }
}

/// <summary>One stretch as the place of an outage.</summary>
/// <param name="LogPrior">Its share of the outages, less the rarity of any faults that must have come with it.</param>
internal sealed record Candidate(Stretch Stretch, double LogPrior)
{
    /// <summary>The log-likelihood ratio of the first row, against supply everywhere.</summary>
    public double First { get; private init; }

    /// <summary>The sum of those of the later rows.</summary>
    public double Later { get; private init; }

    /// <summary>Given that there is an outage.</summary>
    public double Probability { get; init; }

    public Candidate With(double logRatio, int rowsSoFar) =>
        rowsSoFar == 0 ? this with { First = logRatio } : this with { Later = Later + logRatio };
}
