using Mslp.Grid;
using Mslp.Networks;
using Mslp.Plugins.Audit.Model;

namespace Mslp.Plugins.Audit.Searches;

/// <summary>Finds open points that are elsewhere than written, by replaying the latest days on each network that they could make.</summary>
internal sealed class SwitchSearch(Fit fit)
{
    private const double MostObservations = 50;
    private const double PriorHours = 20;

    // The means hold a missing load's effect as much as an open point's, so they may only tip the balance.
    private const double MeansWeight = 0.25;
    private const int CoarsePoints = 7;
    private const int MostThoroughSignals = 90;

    // The log prior of each wrong state: of a switch or an open line, and of a closed line that is no switch.
    private const double LogPriorOfSwitch = -4;
    private const double LogPriorOfLine = -7;

    private readonly Dictionary<string, double> scores = [];

    private Feeder Feeder => fit.Network.Switched;

    /// <summary>A week. Many signals want two for their covariance, and very many cost too much for that.</summary>
    private Past Latest => field ??= fit.Past.Latest(fit.Replay.Signals.Length is > 60 and < 200 ? 336 : 168);

    private (Matrix Covariance, MeanModel Means)? Present =>
        field ??= Similar is { } replay
        ? (new NoiseModel(replay).Covariance, new MeanModel(replay, []))
        : null;

    private Replay? Similar => field ??= Replay.Of(Latest, fit.Network, fit.Hypothesis, withVolts: false);

    private FeederGraph Graph => fit.Network.Graph;

    /// <summary>Supplies what is dead though it draws power or reads a voltage; null where nothing is, or no one line would.</summary>
    public Hypothesis? Supplied() =>
        IsDeadWrongly() ? Best(OpenLines().Where(line => IsLive(line, 0) != IsLive(line, 1)).Select(line => Toggled(line))) : null;

    /// <summary>The likeliest other state of the switches, if it is likelier than the present one.</summary>
    /// <param name="suspects">Buses at which the past does not fit. Only the loops that their transformers feed are tried.</param>
    /// <param name="settled">Ties that are not tried. Those that bring no gain are added.</param>
    public Hypothesis? Improved(IEnumerable<int> suspects, HashSet<int> settled)
    {
        var heads = suspects.Select(Graph.HeadOf).ToHashSet();
        bool IsSuspect(int line) => Feeder.Branches[line].Terminals.Any(end => heads.Contains(Graph.HeadOf(end.Bus)));
        int[] ties = [.. OpenLines().Where(line => IsLive(line, 0) && IsLive(line, 1) && IsSuspect(line) && !settled.Contains(line))];
        var inLoops = Loops.BranchesOf(Graph).Distinct()
            .Where(branch => Feeder.Branches[branch].Kind == BranchKind.Switch && IsSuspect(branch));
        var isThorough = ties.Length * fit.Replay.Signals.Length <= MostThoroughSignals;
        var best = Array.ConvertAll(ties, tie => Exchanges(tie, isThorough).MaxBy(Score)!);
        settled.UnionWith(ties.Where((_, tie) => Score(best[tie]) < Score(fit.Hypothesis)));
        return Best(best.Concat(inLoops.Take(3 * CoarsePoints).Select(line => Toggled(line))));
    }

    /// <summary>That a line is as supposed: against the records, and against each open point one step along from it.</summary>
    public double Probability(int line)
    {
        var isOpen = OpenLines().Contains(line);
        Hypothesis[] rivals = [fit.Hypothesis with { Changes = fit.Hypothesis.Changes.RemoveAll(change => change is SetOpen) }, .. isOpen
            ? Exchanges(line, isThorough: Feeder.Branches[line].Kind != BranchKind.Switch) : []];
        return Series.Softmax([Score(fit.Hypothesis), .. rivals.DistinctBy(KeyOf).Select(Score)])[0];
    }

    /// <summary>That the switches are not all as written.</summary>
    public double ProbabilityOfAny() => Series.Logistic(
        Score(fit.Hypothesis) - Score(fit.Hypothesis with { Changes = fit.Hypothesis.Changes.RemoveAll(change => change is SetOpen) }));

    /// <summary>The latest days under other switches.</summary>
    public Replay? ReplayOf(Hypothesis trial, bool withVolts) =>
        Replay.Of(Latest, new TrialNetwork(Latest, Latest.Day.Feeder.With(trial.Changes), trial.LengthFactors), trial, withVolts, Similar);

    private static string KeyOf(Hypothesis trial) =>
        string.Join(' ', trial.Changes.OfType<SetOpen>().Select(change => change.Element).Order(StringComparer.Ordinal));

    public int[] OpenLines() => [.. Enumerable.Range(0, Feeder.Branches.Length).Where(branch => Feeder.Branches[branch].Element is Line line
        && (!line.IsInService || line.Connections.Any(end => end.Open.Length >= Math.Min(end.Conductors.Length, 3))))];

    private bool IsDeadWrongly() => Enumerable.Range(0, fit.Replay.Signals.Length)
        .Any(signal => fit.Replay.IsDead(signal) && fit.Replay.Signals[signal].Channel.IsVoltage)
        || fit.Past.Homes.Index()
        .Any(home => home.Item is { HasHistory: true, Variance: > 1e-6 } && !fit.Network.IsLive(fit.Hypothesis.Places[home.Index]));

    private bool IsLive(int line, int end) => !double.IsNaN(Graph.DistanceMetres[Feeder.Branches[line].Terminals[end].Bus]);

    /// <summary>Cables that were fitted on other switches are forgotten.</summary>
    private Hypothesis? Best(IEnumerable<Hypothesis> trials) =>
        trials.MaxBy(Score) is { } best && Score(best) > Score(fit.Hypothesis) + 1 ? best with { LengthFactors = [] } : null;

    /// <summary>The line closed alone, and closed with another one opened in the loop that it makes.</summary>
    /// <param name="isThorough">Whether to try a line between any two sites even where no switch of the loop does better.</param>
    private IEnumerable<Hypothesis> Exchanges(int line, bool isThorough)
    {
        var ends = Feeder.Branches[line].Terminals;
        int[] way =
            [.. Loops.Between(Graph, ends[0].Bus, ends[1].Bus).Where(bus => Feeder.Branches[Graph.ParentBranch[bus]].Element is Line)];
        int[] switches = [.. way.Select(bus => Graph.ParentBranch[bus]).Where(branch => Feeder.Branches[branch].Kind == BranchKind.Switch
            || fit.Hypothesis.Changes.Any(change => change.Element == Feeder.Branches[branch].Name))];
        var isPromising = switches.Length == 0 || switches.Select(other => Toggled(line, other)).Append(Toggled(line))
            .Max(Score) > Score(fit.Hypothesis);
        int[] lines =
            isThorough || isPromising ? [.. way.Where(bus => fit.Past.Sites.Of(bus) >= 0).Select(bus => Graph.ParentBranch[bus])] : [];
        var stride = (lines.Length / CoarsePoints) + 1;
        var best = Enumerable.Range(0, lines.Length).Where(index => index % stride == 0).DefaultIfEmpty(-1)
            .MaxBy(index => index < 0 ? 0 : Score(Toggled(line, lines[index])));
        return switches.Concat(lines.Where((_, index) => Math.Abs(index - best) < stride)).Distinct()
            .Select(other => Toggled(line, other)).Append(Toggled(line));
    }

    private Hypothesis Toggled(params int[] lines)
    {
        var (changes, open) = (fit.Hypothesis.Changes, OpenLines());
        foreach (var line in lines)
        {
            var undone = changes.RemoveAll(change => change is SetOpen && change.Element == Feeder.Branches[line].Name);
            changes = undone.Length < changes.Length ? undone : changes.Add(new SetOpen(Feeder.Branches[line].Name, !open.Contains(line)));
        }

        return fit.Hypothesis with { Changes = changes };
    }

    private double Score(Hypothesis trial)
    {
        if (!scores.TryGetValue(KeyOf(trial), out var score))
        {
            scores[KeyOf(trial)] = score = Present is not null && ReplayOf(trial, withVolts: false) is { } replay
                ? LogLikelihood(replay) + LogPrior(trial) : double.MinValue;
        }

        return score;
    }

    private double LogPrior(Hypothesis trial) => trial.Changes.OfType<SetOpen>().Sum(change =>
        change.IsOpen && Feeder.Description!.Find(change.Element) is Line { IsSwitch: false } ? LogPriorOfLine : LogPriorOfSwitch);

    private double LogLikelihood(Replay replay)
    {
        var residuals = Array.ConvertAll(replay.Residuals, series => Series.ZeroGaps(Latest.Hours.Centred(series)));
        var scatter = Matrix.Of(residuals, Latest.Hours.Count).RowProducts();
        scatter.Add(PriorHours, Present!.Value.Covariance);
        return (-0.5 * Math.Min(Latest.Hours.Observations, MostObservations) * scatter.LogDeterminant())
            + (MeansWeight * Present.Value.Means.LogLikelihood(MeanModel.MeansOf(replay)));
    }
}
