using Mslp.Networks;
using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Models;
using Mslp.Plugins.Topology.Supply;
using Mslp.Plugins.Topology.Taps;

namespace Mslp.Plugins.Topology;

/// <summary>What a tracker follows.</summary>
internal enum Scope
{
    Taps,

    /// <summary>All but the supply, for rows that are so far apart that their silences and changes say nothing.</summary>
    Hypotheses,
    All,
}

/// <summary>Follows the grid row by row: first whether there is supply, then what is switched or disturbed, then the taps.</summary>
internal sealed class Tracker
{
    private readonly ErrorModel errors;

    /// <param name="start">The network as it is told at the first row.</param>
    public Tracker(ErrorModel errors, WeightedModel start)
        : this(errors, new Row(errors.Day.Observed), new Rivals(errors, start), new SupplyWatch(errors), new TapPositions(errors.Day),
            new LoneShifts(errors.Day))
    {
    }

    private Tracker(ErrorModel errors, Row row, Rivals rivals, SupplyWatch supply, TapPositions taps, LoneShifts shifts) =>
        (this.errors, Test, Rivals, Supply, Taps, Shifts) = (errors, new RowTest(errors.Day, row), rivals, supply, taps, shifts);

    public RowTest Test { get; }

    public Rivals Rivals { get; }

    public SupplyWatch Supply { get; }

    public TapPositions Taps { get; }

    public LoneShifts Shifts { get; }

    public Hypothesis Leader => Rivals.Leader;

    public ImmutableArray<NetworkChange> Told { get; private set; } = [];

    /// <summary>The step from which each found change and each broken neutral is thought to have held.</summary>
    public ImmutableDictionary<object, int> Since { get; private set; } = [];

    /// <summary>The first step whose network was taken for another until now; the present step if there is none.</summary>
    public int MistakenSince { get; private set; }

    /// <summary>Whether nothing is being followed: no disturbance, no interruption and no rival.</summary>
    public bool IsIdle => Rivals.IsAlone && Leader.Disturbances.Length == 0 && Supply.Interruptions.IsEmpty && Shifts.IsEmpty;

    public Tracker Copy() =>
        new(errors, Test.Row.Copy(), Rivals.Copy(), Supply.Copy(), Taps.Copy(), Shifts.Copy()) { Told = Told, Since = Since };

    public void Advance(ReadOnlySpan<double> readings, int step, ImmutableArray<NetworkChange> told, Scope scope = Scope.All)
    {
        Test.Row.Read(readings, MistakenSince = step);
        Test.KnownChange = [];
        if (told != Told)
        {
            Tell(told, step);
        }

        if (scope == Scope.All)
        {
            Supply.Advance(this);
        }

        // Lost loads would pass for other things, so the rest stands still meanwhile.
        if (Supply.IsInDoubt)
        {
            MistakenSince = Supply.Interruptions.Where(each => each.IsCredible).Min(each => each.Since);
            Test.KnownChange = Cut.EffectOfAll(Supply.Cuts, errors.Day, step);
            LeaveOutLost();
        }
        else if (scope != Scope.Taps && Leader is var before && Rivals.Advance(Test, Taps.Assumed))
        {
            object[] held = [.. Leader.Network.Model.Configuration.Found, .. Leader.Disturbances.OfType<BrokenNeutral>()];
            Since = held.ToImmutableDictionary(each => each, each => Since.GetValueOrDefault(each, Leader.Since));
            MistakenSince = Leader.Network == before.Network ? step : Leader.Since;
        }

        Taps.Follow(Test, Leader);
        if (scope == Scope.All)
        {
            Shifts.Advance(this);
        }
    }

    /// <summary>Opens the test on the leading hypothesis, at the taps that were found.</summary>
    public void OpenOnLeader() =>
        Test.OpenAt(Leader.Network, Array.FindAll(Leader.Disturbances, disturbance => disturbance is not MovedTap), Taps.Found);

    private void Tell(ImmutableArray<NetworkChange> told, int step)
    {
        Taps.Tell(Told = told);
        var configuration = Configuration.AsTold(told);
        if (!configuration.Told.SequenceEqual(Leader.Network.Model.Configuration.Told) && errors.Of(configuration) is { } network)
        {
            Rivals.Tell(network, step);
        }
    }

    /// <summary>Channels behind a cut, and flows that run only through it, say nothing of the rest.</summary>
    private void LeaveOutLost()
    {
        var (observed, cuts, expected) = (errors.Day.Observed, Supply.Cuts.ToList(), Leader.Network.Model.ExpectedAt(Test.Row.Step));
        for (var channel = 0; channel < observed.Count; channel++)
        {
            var hasStopped = !observed.IsVoltage(channel) && observed.IsZero(channel, Test.Row.Usable[channel])
                && Math.Abs(Test.KnownChange[channel]) > 0.5 * Math.Abs(expected[channel]);
            Test.KnownChange[channel] = hasStopped || cuts.Exists(cut => cut.Kills(observed, channel))
                ? double.NaN : Test.KnownChange[channel];
        }
    }
}
