using Mslp.Grid;
using Mslp.Grid.Algebra;
using Mslp.Networks;
using Mslp.Plugins.Audit.Model;

namespace Mslp.Plugins.Audit.Searches;

/// <summary>Finds open points that are elsewhere than written, by replaying the latest week on each network that they could make.</summary>
internal sealed class SwitchSearch(Fit fit)
{
    private const int LatestHours = 168;
    private const double MostObservations = 40;
    private const int CoarsePoints = 10;

    // The log prior of each wrong state: of a switch or an open line, and of a closed line that is no switch.
    private const double LogPriorOfSwitch = -4;
    private const double LogPriorOfLine = -7;

    private readonly Dictionary<string, double> scores = [];

    private Feeder Feeder => fit.Network.Switched;

    private FeederGraph Graph => fit.Network.Graph;

    /// <summary>The likeliest other state of the switches, if it is likelier than the present one.</summary>
    /// <param name="deadOnly">Whether to try only to supply what draws power or reads a voltage, though it is dead.</param>
    public Hypothesis? Improved(bool deadOnly)
    {
        var (open, isDeadWrongly) = (OpenLines(), IsDeadWrongly());
        bool IsLive(int end, int line) => !double.IsNaN(Graph.DistanceMetres[Feeder.Branches[line].Terminals[end].Bus]);
        var trials = open.Where(line => isDeadWrongly && IsLive(0, line) != IsLive(1, line)).Select(line => Toggled(line));
        if (!deadOnly)
        {
            var inLoops = Loops.BranchesOf(Graph).Distinct().Where(branch => Feeder.Branches[branch].Kind == BranchKind.Switch);
            trials = trials.Concat(open.Where(line => IsLive(0, line) && IsLive(1, line) && MayCarry(line)).SelectMany(Exchanges))
                .Concat(inLoops.Where(_ => IsPoorFit()).Take(3 * CoarsePoints).Select(line => Toggled(line)));
        }

        return trials.MaxBy(Score) is { } best && Score(best) > Score(fit.Hypothesis) + 1 ? best : null;
    }

    /// <summary>That a line is as supposed: against the records, and against each open point one step along from it.</summary>
    public double Probability(int line)
    {
        var isOpen = OpenLines().Contains(line);
        Hypothesis[] rivals = [fit.Hypothesis with { Changes = fit.Hypothesis.Changes.RemoveAll(change => change is SetOpen) }, .. isOpen ? Exchanges(line) : []];
        return Series.Softmax([Score(fit.Hypothesis), .. rivals.DistinctBy(KeyOf).Select(Score)])[0];
    }

    /// <summary>That the switches are not all as written.</summary>
    public double ProbabilityOfAny() => Series.Logistic(
        Score(fit.Hypothesis) - Score(fit.Hypothesis with { Changes = fit.Hypothesis.Changes.RemoveAll(change => change is SetOpen) }));

    /// <summary>The latest week under other switches.</summary>
    public Replay? ReplayOf(Hypothesis trial, bool withVolts) => Replay.Of(
        fit.Past, new TrialNetwork(fit.Past, fit.Past.Day.Feeder.With(trial.Changes), trial.LengthFactors), trial, withVolts, LatestHours);

    private static string KeyOf(Hypothesis trial) => string.Join(' ', trial.Changes.OfType<SetOpen>().Select(change => change.Element).Order(StringComparer.Ordinal));

    private int[] OpenLines() => [.. Enumerable.Range(0, Feeder.Branches.Length).Where(branch => Feeder.Branches[branch].Element is Line line
        && (!line.IsInService || line.Connections.Any(end => end.Open.Length >= Math.Min(end.Conductors.Length, 3))))];

    private bool IsDeadWrongly() => Enumerable.Range(0, fit.Replay.Signals.Length).Any(signal => fit.Replay.IsDead(signal) && fit.Replay.Signals[signal].Channel.IsVoltage)
        || fit.Past.Homes.Index().Any(home => home.Item is { HasHistory: true, Variance: > 1e-6 } && !fit.Network.IsLive(fit.Hypothesis.Places[home.Index]));

    private bool IsPoorFit() => fit.Missing.Length > 0 || fit.Noise.MisplacedShare > 0.1 || fit.Means.ChiSquare(fit.Means.Means) > (2 * fit.Replay.Signals.Length) + 10;

    /// <summary>Whether the residuals look like power that passes through an open line, from the site at one end to that at the other.</summary>
    private bool MayCarry(int line)
    {
        double[] PatternAt(int bus)
        {
            while (fit.Past.Sites.Of(bus) < 0)
            {
                bus = Graph.ParentBus[bus];
            }

            return fit.Replay.Pattern(fit.Network.VariablesOf(new Place(fit.Past.Sites.Of(bus), 0)), Causes.UsualKvarPerKw);
        }

        var ends = Feeder.Branches[line].Terminals;
        var pattern = Series.Plus(PatternAt(ends[0].Bus), -1, PatternAt(ends[1].Bus));
        var weighed = fit.PlainPrecision.Times(pattern);
        var (size, spread) = fit.Means.Fit(pattern);
        return Math.Abs(size) > 3 * spread || fit.Hypothesis.Changes.Any(change => change.Element == Feeder.Branches[line].Name)
            || Kernels.Dot(weighed, fit.Noise.Products.Times(weighed)) > 1.5 * fit.Past.Hours.Count * Kernels.Dot(weighed, pattern);
    }

    /// <summary>The line closed alone, and closed with another one opened in the loop that it makes: each switch, and one line between any two sites.</summary>
    private IEnumerable<Hypothesis> Exchanges(int line)
    {
        var ends = Feeder.Branches[line].Terminals;
        int[] way = [.. Loops.Between(Graph, ends[0].Bus, ends[1].Bus).Where(bus => Feeder.Branches[Graph.ParentBranch[bus]].Element is Line)];
        int[] lines = [.. way.Where(bus => fit.Past.Sites.Of(bus) >= 0).Select(bus => Graph.ParentBranch[bus])];
        var switches = way.Select(bus => Graph.ParentBranch[bus]).Where(branch => Feeder.Branches[branch].Kind == BranchKind.Switch
            || fit.Hypothesis.Changes.Any(change => change.Element == Feeder.Branches[branch].Name));
        var stride = (lines.Length / CoarsePoints) + 1;
        var best = Enumerable.Range(0, lines.Length).Where(index => index % stride == 0).DefaultIfEmpty(-1)
            .MaxBy(index => index < 0 ? 0 : Score(Toggled(line, lines[index])));
        return switches.Concat(lines.Where((_, index) => Math.Abs(index - best) <= stride)).Distinct().Select(other => Toggled(line, other)).Append(Toggled(line));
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
            scores[KeyOf(trial)] = score = ReplayOf(trial, withVolts: false) is { } replay ? LogLikelihood(replay) + LogPrior(trial) : double.MinValue;
        }

        return score;
    }

    private double LogPrior(Hypothesis trial) => trial.Changes.OfType<SetOpen>().Sum(change =>
        change.IsOpen && Feeder.Description!.Find(change.Element) is Line { IsSwitch: false } ? LogPriorOfLine : LogPriorOfSwitch);

    private double LogLikelihood(Replay replay)
    {
        var hours = Math.Min(LatestHours, fit.Past.Hours.Count);
        var residuals = Matrix.Of(Array.ConvertAll(replay.Residuals, series => Series.ZeroGaps(fit.Past.Hours.Centred(series)[^hours..])), hours);
        var scatter = residuals.RowProducts();
        scatter.Add(20, fit.Noise.Covariance);
        return (-0.5 * Math.Min(fit.Past.Hours.Observations, MostObservations) * scatter.LogDeterminant()) + fit.Means.LogLikelihood(MeanModel.MeansOf(replay));
    }
}
