using Mslp.Networks;
using Mslp.Plugins.Audit.Model;
using Mslp.Plugins.Audit.Searches;
using static System.FormattableString;

namespace Mslp.Plugins.Audit.Findings;

/// <summary>Wrong open points and taps.</summary>
internal static class NetworkFindings
{
    // One tap in six is a step of 2.5% off its record.
    private const double UnseenTapSpread = 0.01;

    public static IEnumerable<Finding> Switches(Fit fit, Doubts doubts)
    {
        SetOpen[] changes = [.. fit.Hypothesis.Changes.OfType<SetOpen>()];
        var search = new SwitchSearch(fit);
        if (changes.Length == 0 || search.ReplayOf(
            fit.Hypothesis with { Changes = fit.Hypothesis.Changes.RemoveRange(changes) }, withVolts: true) is not { } written
            || search.ReplayOf(fit.Hypothesis, withVolts: true) is not { } found)
        {
            yield break;
        }

        var (volts, any) = (Differences(found, written), search.ProbabilityOfAny());
        var (plot, misfits) = Evidence(found, written);
        int[] lines =
            [.. changes.Select(change => fit.Network.Switched.Branches.Index().First(branch => branch.Item.Name == change.Element).Index)];
        var probabilities = Array.ConvertAll(lines, search.Probability);
        doubts.Add(volts, any < Report.Sure ? any : 0.1 * (1 - probabilities.Min()));
        foreach (var (change, line, probability) in changes.Zip(lines, probabilities))
        {
            var states = string.Join(" and ", changes.Select(other => $"{other.Element} {(other.IsOpen ? "open" : "closed")}"));
            yield return new(FindingKind.Switch, change.Element, change.IsOpen ? "closed" : "open", change.IsOpen
                ? "open" : "closed", probability)
            {
                IsApplied = any >= Report.Sure,
                EffectVolts = volts.Max(),
                Evidence = $"With {states}, {misfits}.",
                Changes = [change],
                Group = "switches",
                Bus = fit.Network.Switched.Branches[line].Terminals[0].Bus,
                Plot = plot,
            };
        }
    }

    public static IEnumerable<Finding> Taps(Fit fit, Doubts doubts)
    {
        AddUnseenTaps(fit, doubts);
        SetTap[] changes = [.. fit.Hypothesis.Changes.OfType<SetTap>()];
        var search = changes.Length > 0 ? new TapSearch(fit, isForced: true) : null;
        foreach (var change in changes)
        {
            var (written, (own, any, rival)) = (search!.WrittenTap(change.Element), search.Probabilities(change.Element));
            var bus = fit.Network.Switched.Branches.First(branch => branch.Name == change.Element).Terminals[1].Bus;
            var (share, nominal) = ((change.Tap / written) - 1, fit.Network.Switched.Buses[bus].NominalVolts);
            var direction = share > 0 == (change.Winding > 0) ? "higher" : "lower";
            doubts.Add(Behind(fit, head => head == bus, Math.Abs(share)), any < Report.Sure ? any : 0);
            yield return new(FindingKind.Tap, change.Element, Invariant($"{written:0.####}"), Invariant($"{change.Tap:0.####}"), own)
            {
                IsApplied = any >= Report.Sure,
                EffectVolts = Math.Abs(share) * nominal,
                Evidence = Invariant($"It gives {100 * Math.Abs(share):0.##}% {direction} volts than the other meters allow. Read its tap")
                    + (rival is null ? "." : $", and that of {rival}, which may be off instead."),
                Changes = [change],
                Bus = bus,
                Plot = TapPlot(fit, bus, change.Winding > 0 ? 1 / (1 + share) : 1 + share),
            };
        }
    }

    /// <summary>A transformer with no voltage measured behind it may be at any tap, and nothing would show it.</summary>
    private static void AddUnseenTaps(Fit fit, Doubts doubts)
    {
        var (graph, feeder) = (fit.Network.Graph, fit.Network.Switched);
        var seen = new HashSet<int>();
        foreach (var signal in fit.Replay.SignalsWhere(signal => signal.Channel.IsVoltage))
        {
            for (var bus = fit.Replay.BusOf(signal); bus >= 0; bus = graph.ParentBus[bus])
            {
                seen.Add(bus = graph.HeadOf(bus));
            }
        }

        var inLoop = Loops.BranchesOf(graph).ToHashSet();
        doubts.Add(Behind(fit, head => seen.Count > 0 && !seen.Contains(head) && graph.ParentBranch[head] is >= 0 and var branch
            && !inLoop.Contains(branch) && !Regulators.IsControlled(feeder, feeder.Branches[branch]), UnseenTapSpread), 1);
    }

    /// <summary>For each slot, a share of its nominal voltage if it is fed by one of some transformers.</summary>
    private static double[] Behind(Fit fit, Func<int, bool> isHead, double share) => [.. fit.Past.Sites.Buses.SelectMany((bus, site) =>
        Enumerable.Repeat(isHead(fit.Network.Graph.HeadOf(bus)) ? share * fit.Network.NominalVolts(site) : 0, 3))];

    private static EvidencePlot? TapPlot(Fit fit, int head, double writtenOverFound)
    {
        var replay = fit.Replay;
        return replay.SignalsWhere(signal => signal.Channel.IsVoltage)
            .Where(signal => fit.Network.Graph.HeadOf(replay.BusOf(signal)) == head)
            .Select(signal => Report.Plot(fit.Past, NameOf(replay, signal), "V", replay.Signals[signal].Measured,
                Series.Scaled(writtenOverFound, replay.Computed[signal]), replay.Computed[signal].ToArray())).FirstOrDefault();
    }

    private static string NameOf(Replay replay, int signal) => replay.Signals[signal] is { Live: >= 0 } live
        ? $"{live.Channel.Column} of meter {replay.Metering.Meters[live.Channel.Meter].Name}"
        : $"the voltage at bus {replay.Network.Feeder.Buses[replay.BusOf(signal)].Name}";

    /// <summary>For each slot, the root mean square difference.</summary>
    private static double[] Differences(Replay found, Replay written) => [.. Enumerable.Range(0, found.Volts.Rows).Select(slot =>
        Math.Sqrt(Series.MeanSquare(Series.Plus(found.Volts[slot], -1, written.Volts[slot]))))];

    /// <summary>The signal that the change helps most.</summary>
    private static (EvidencePlot Plot, string Misfits) Evidence(Replay found, Replay written)
    {
        double Misfit(Replay replay, int signal) => Math.Sqrt(Series.MeanSquare(replay.Residuals[signal]));
        var best = Enumerable.Range(0, written.Signals.Length)
            .MaxBy(signal => Misfit(written, signal) / (Misfit(found, signal) + (1e-3 * found.SizeOf(signal))));
        var unit = written.Signals[best].Channel.Quantity switch
        {
            Quantity.Kw => "kW",
            Quantity.Kvar =>
            "kvar",
            Quantity.Amps => "A",
            _ => "V"
        };
        var name = NameOf(written, best);
        return (Report.Plot(found.Past, name, unit, written.Signals[best].Measured, written.Computed[best]
            .ToArray(), found.Computed[best].ToArray()),
            Invariant(
                $"{name} is explained within {Misfit(found, best):F2} {unit}; as written it is {Misfit(written, best):F2} {unit} off"));
    }
}
