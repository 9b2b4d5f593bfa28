using System.Runtime.CompilerServices;
using Mslp.Grid;
using Mslp.Networks;
using Mslp.Plugins.Audit.Model;

namespace Mslp.Plugins.Audit.Searches;

/// <summary>
/// Improves the records one kind of fault at a time, the grossest first, and replays the past after each change. Faults mask each
/// other, so every search runs again on what the others found, and any change may be undone.
/// </summary>
internal sealed class RecordSearch(Past past, Action<double> progress, CancellationToken cancellation)
{
    private const int MostFits = 30;
    private const int LargeTable = 2_000_000;
    private const int MostPhaseRounds = 6;
    private const int FewChanges = 3;
    private const int MostMoveRounds = 5;
    private const int MostSwitchRounds = 4;
    private const int MostTiesToRetry = 5;
    private const double LeastCableGain = 10;
    private const double NoisyRatio = 10;

    private readonly HashSet<int> settledTies = [];
    private readonly HashSet<int> settledHomes = [];
    private TrialNetwork? network;
    private Hypothesis? networkOf;
    private bool hasTriedEvenPhases;
    private bool hasRetriedSwitches;
    private int phaseRounds;
    private int cableRounds;
    private int moveRounds;
    private int switchRounds;

    /// <summary>Why the past cannot be held against the records; null when it can.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>The searches of the last fit, where it has run them.</summary>
    public (MeterSearch? Meters, LoadSearch? Loads, CableSearch? Cables) Last { get; private set; }

    private bool IsLarge => (long)past.Sites.Slots * past.Homes.Length > LargeTable;

    /// <summary>The fit of the likeliest records.</summary>
    /// <param name="stopAtChange">Whether to give up, with null, as soon as the records seem wrong.</param>
    /// <param name="start">What a search of fewer hours found.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)] // Unoptimised code would keep old fits alive.
    public Fit? Run(bool stopAtChange, Hypothesis? start = null)
    {
        var written = start ?? Hypothesis.AsWritten(past);
        written = written with { Meters = Array.ConvertAll(written.Meters, meter => MeterSearch.WithVoltsFactor(past, meter)) };

        // Switches are tried on the latest days alone, so more hours add nothing to them.
        (switchRounds, hasRetriedSwitches) = start is null ? (MostSwitchRounds, false) : (0, true);
        (hasTriedEvenPhases, phaseRounds) = start is null ? (false, 0) : (true, MostPhaseRounds);
        var fit = FitOf(written) ?? FitOf(WithoutPhases(written));
        for (var fits = 1; fit is not null && fits < MostFits && Improved(fit) is { } better; fits++)
        {
            progress(1 - Math.Pow(0.85, fits));
            if (stopAtChange || Obstacle is not null)
            {
                return null;
            }

            // The old fit is let go first, as it is large.
            var old = fit.Hypothesis;
            (Last, fit) = (default, null);
            if ((fit = FitOf(better)) is null)
            {
                return FitOf(old);
            }
        }

        return fit;
    }

    private Fit? FitOf(Hypothesis hypothesis)
    {
        if (IsLarge)
        {
            // The runtime lets dead arrays of this size pile up to several times the live ones.
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return ReplayOf(hypothesis, withVolts: true) is { } replay ? new Fit(replay) : null;
    }

    private Replay? ReplayOf(Hypothesis hypothesis, bool withVolts)
    {
        cancellation.ThrowIfCancellationRequested();
        if (network is null || networkOf!.Changes != hypothesis.Changes || networkOf.LengthFactors != hypothesis.LengthFactors)
        {
            var switched = networkOf?.Changes == hypothesis.Changes ? network!.Switched
                : hypothesis.Changes.IsEmpty ? past.Day.Feeder : past.Day.Feeder.With(hypothesis.Changes);
            (network, networkOf) = (new TrialNetwork(past, switched, hypothesis.LengthFactors), hypothesis);
        }

        return Replay.Of(past, network, hypothesis, withVolts);
    }

    private Hypothesis? Improved(Fit fit)
    {
        if (past.Hours.Count < Past.FewestHoursToSearch)
        {
            return new TapSearch(fit).Improved();
        }

        // Where no phase was ever recorded, every meter would look wrong against the records.
        return new SwitchSearch(fit).Supplied()
            ?? FaultyChannels.Improved(fit)
            ?? (IsLopsided() ? EvenPhases(fit) : null)
            ?? Meters(fit)
            ?? EvenPhases(fit)
            ?? new TapSearch(fit).Improved()
            ?? Phases(fit)
            ?? Layout(fit);
    }

    private Hypothesis? Meters(Fit fit)
    {
        Last = Last with { Meters = new MeterSearch(fit) };
        var better = Last.Meters.Improved();
        var factor = better?.Meters.Zip(fit.Hypothesis.Meters, (next, old) => next.FlowFactor / old.FlowFactor)
            .FirstOrDefault(ratio => ratio != 1, 1) ?? 1;
        if (factor is > 0 and not 1 && ReplayOf(fit.Hypothesis with { DemandScale = 1 / factor }, withVolts: false) is { } scaled
            && Misfit(scaled, signal => signal.Channel.IsVoltage) < Misfit(fit.Replay, signal => signal.Channel.IsVoltage) - 0.2)
        {
            Obstacle =
                $"the meters' flows and voltages both show {1 / factor:G3} times the consumption that the history has. Check its unit.";
        }

        return better;
    }

    /// <summary>Records with over a third of the phases wrong fit worse than none, and are a poor place to start.</summary>
    private Hypothesis? EvenPhases(Fit fit)
    {
        if (hasTriedEvenPhases || (fit.Noise.MisplacedShare < 0.1 && fit.Missing.Length < 2))
        {
            return null;
        }

        hasTriedEvenPhases = true;
        var even = WithoutPhases(fit.Hypothesis);
        return !even.Places.SequenceEqual(fit.Hypothesis.Places) && ReplayOf(even, withVolts: false) is { } replay
            && Misfit(replay, signal => signal.Live >= 0) < Misfit(fit.Replay, signal => signal.Live >= 0) - 0.05 ? even : null;
    }

    private bool IsLopsided() => past.Homes.Select(home => home.Written?.Phase ?? 0).Where(phase => phase > 0)
        .ToArray() is { Length: > 0 } phases
        && phases.CountBy(phase => phase).Max(count => count.Value) > 0.6 * phases.Length;

    private Hypothesis WithoutPhases(Hypothesis hypothesis)
    {
        bool IsFree(int home) => past.Homes[home] is { Written.Phase: > 0 } own && (own.HasHistory || own.Volts.Length > 0)
            && network!.IsLive(new(own.Joint, 0));
        return hypothesis with
        {
            Places = [.. hypothesis.Places.Select((place, home) => IsFree(home) ? new(past.Homes[home].Joint, 0) : place)],
            VoltsPhases = [.. hypothesis.VoltsPhases.Select((phases, home) => IsFree(home) ? [] : phases)],
        };
    }

    /// <summary>The mean log variance of some signals' centred residuals.</summary>
    private double Misfit(Replay replay, Func<Signal, bool> isCounted) => replay.SignalsWhere(isCounted).Select(signal =>
        Math.Log(Series.MeanSquare(past.Hours.Centred(replay.Residuals[signal])) + Math.Pow(1e-4 * replay.SizeOf(signal), 2)))
            .DefaultIfEmpty().Average();

    /// <summary>Once few phases change in a round, the search for moves weighs them too.</summary>
    private Hypothesis? Phases(Fit fit)
    {
        if (phaseRounds++ >= MostPhaseRounds)
        {
            return null;
        }

        var search = new LoadSearch(fit, mayMove: false);
        var better = search.Improved(placeAll: phaseRounds == MostPhaseRounds) ?? search.Improved(placeAll: true);
        var changes = better?.Places.Where((place, home) =>
            place != fit.Hypothesis.Places[home] || (place is { Phase: 0, IsElsewhere: false } && !past.Homes[home].IsThreePhase))
                .Count() ?? 0;
        phaseRounds = changes <= FewChanges + (past.Homes.Length / 100) ? MostPhaseRounds : phaseRounds;
        return better;
    }

    /// <summary>
    /// A wrong open point looks like wrong cables and moved homes, and a wrong cable like moved or missing homes, so they are tried in
    /// that order. Small errors of cables are not worth a replay while nothing else is amiss.
    /// </summary>
    private Hypothesis? Layout(Fit fit)
    {
        var (cables, loads) = (new CableSearch(fit), new Lazy<LoadSearch>(() => new LoadSearch(fit, mayMove: true, settledHomes)));
        var moved = new Lazy<Hypothesis?>(() =>
        {
            // Trying every home at every bus costs with the square of their number, so a large feeder does it once.
            settledHomes.UnionWith(IsLarge ? loads.Value.SurelyAtHome : []);
            return moveRounds < (IsLarge ? MostMoveRounds / 2 : MostMoveRounds) ? loads.Value.Improved(placeAll: true) : null;
        });
        if (switchRounds > 0 && Suspects(fit, cables, moved.Value).ToArray() is { Length: > 0 } suspects)
        {
            var search = new SwitchSearch(fit);
            var switched = search.Improved(suspects, settledTies);
            switchRounds = switched is null || search.OpenLines().Length < 2 ? 0 : switchRounds - 1;
            if (switched is not null)
            {
                (phaseRounds, cableRounds) = (MostPhaseRounds - 1, 0);
                return switched;
            }
        }

        var isMissing = fit.Missing.Any(load => load.LogOdds > -1);
        if (cables.Gain > (isMissing ? 1 : LeastCableGain + (0.2 * fit.Replay.Signals.Length)) && cableRounds < 1
            && (past.HasVolts || isMissing || !cables.Wrong.IsEmpty || moved.Value is not null))
        {
            cableRounds++;
            return cables.Improved();
        }

        var better = moved.Value;
        (moveRounds, cableRounds, Last) = (moveRounds + 1, 0, Last with { Cables = cables, Loads = loads.Value });
        return better ?? SwitchesOnceMore(fit, cables);
    }

    /// <summary>The other faults may have masked an open point, and a home that was moved may stand in for a misplaced one.</summary>
    private Hypothesis? SwitchesOnceMore(Fit fit, CableSearch cables)
    {
        if (switchRounds > 0 || hasRetriedSwitches || new SwitchSearch(fit).OpenLines().Length > MostTiesToRetry)
        {
            return null;
        }

        hasRetriedSwitches = true;
        var written = Hypothesis.AsWritten(past);
        Place[] unmoved = [.. fit.Hypothesis.Places.Zip(written.Places, (now, old) =>
            now.IsElsewhere || old.IsElsewhere || !fit.Network.IsLive(now with { Site = old.Site }) ? now : now with { Site = old.Site })];
        var hasBoth = fit.Hypothesis.Changes.Any(change => change is SetOpen) && !unmoved.SequenceEqual(fit.Hypothesis.Places);
        var start = (hasBoth ? FitOf(fit.Hypothesis with { Places = unmoved }) : null) ?? fit;
        return new SwitchSearch(start).Improved(Suspects(fit, cables, written), settled: []);
    }

    /// <summary>The buses at which something is amiss.</summary>
    private IEnumerable<int> Suspects(Fit fit, CableSearch cables, Hypothesis? moved)
    {
        var sites = cables.Wrong.Select(cable => cable.Sections[0].Far)
            .Concat(fit.Missing.Where(load => load.LogOdds > 0).Select(load => load.Place.Site))
            .Concat(fit.Hypothesis.Places.Where((place, home) => !place.IsElsewhere && moved is not null
                && past.Homes[home].IsAtHome(moved.Places[home]) != past.Homes[home].IsAtHome(place))
                .Select(place => place.Site));
        var isMeanOff = fit.Means.ChiSquare(fit.Means.Means) > (2 * fit.Replay.Signals.Length) + 10;
        var ownNoise = fit.Replay.SignalsWhere(signal => signal.Channel.IsVoltage).GroupBy(signal => fit.Replay.Signals[signal].Home < 0)
            .SelectMany(kind =>
            {
                var usual = Series.Median([.. kind.Select(signal => fit.Noise.OwnVariances[signal])]);
                return kind.Where(signal => past.HasVolts && fit.Noise.OwnVariances[signal] > NoisyRatio * usual);
            });
        return isMeanOff ? past.Sites.Buses : sites.Select(site => past.Sites.Buses[site]).Concat(ownNoise.Select(fit.Replay.BusOf));
    }
}
