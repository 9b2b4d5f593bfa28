using System.Runtime.CompilerServices;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>What a voltage channel says of its conductor.</summary>
internal enum Presence : byte
{
    /// <summary>It has no reading.</summary>
    Silent,

    /// <summary>Its reading says neither, or is not a voltage.</summary>
    Unclear,
    Live,
    Dead,
}

/// <summary>One step's readings, sorted into those that hypotheses can be held against and those that say only whether there is supply.</summary>
internal sealed class Row(Observed observed)
{
    // Shares of the nominal voltage. An open conductor may keep an induced voltage, and between a live and a dead phase is 58%.
    private const double DeadBelow = 0.25;
    private const double LiveAbove = 0.5;
    private const double LiveBetweenPhasesAbove = 0.7;
    private const double ImpossibleAbove = 1.8;

    // A value that has come so many times in a row, while others move, is held and not measured.
    private const int HeldFrom = 3;

    private int[] repeats = new int[observed.Metered];

    public int Step { get; private set; }

    /// <summary>As they were read.</summary>
    public double[] Readings { get; private set; } = [.. Enumerable.Repeat(double.NaN, observed.Metered)];

    /// <summary>With the controls' targets after them, and NaN for voltages that are not live and for held values.</summary>
    public double[] Usable { get; } = new double[observed.Count];

    public Presence[] Presences { get; private set; } = new Presence[observed.Metered];

    public bool HasLiveVoltage { get; private set; }

    /// <summary>Whether any channel's presence is other than in the row before.</summary>
    public bool HasNewPresence { get; private set; }

    public Row Copy() => new(observed) { Readings = [.. Readings], repeats = [.. repeats], Presences = [.. Presences], Step = Step };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<double> readings, int step)
    {
        (Step, HasLiveVoltage, HasNewPresence) = (step, false, false);
        var anyMoves = false;
        for (var channel = 0; channel < readings.Length; channel++)
        {
            repeats[channel] = readings[channel] == Readings[channel] ? repeats[channel] + 1 : 1;
            anyMoves |= repeats[channel] == 1 && !double.IsNaN(readings[channel]);
        }

        readings.CopyTo(Readings);
        for (var channel = 0; channel < readings.Length; channel++)
        {
            var isHeld = anyMoves && repeats[channel] >= HeldFrom && readings[channel] != 0;
            var presence = PresenceOf(channel, isHeld);
            HasNewPresence |= presence != Presences[channel];
            HasLiveVoltage |= presence == Presence.Live;
            Presences[channel] = presence;
            Usable[channel] = presence == Presence.Live || !(isHeld || observed.IsVoltage(channel)) ? readings[channel] : double.NaN;
        }

        for (var control = 0; control < observed.Controls.Length; control++)
        {
            Usable[observed.Metered + control] = HasLiveVoltage ? observed.Controls[control].Control.TargetVolts : double.NaN;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Presence PresenceOf(int channel, bool isHeld)
    {
        var share = Readings[channel] / observed.NominalVolts[channel];
        return double.IsNaN(Readings[channel]) ? Presence.Silent
            : !observed.IsVoltage(channel) ? Presence.Unclear
            : Math.Abs(share) < DeadBelow ? Presence.Dead
            : isHeld || share > ImpossibleAbove ? Presence.Unclear
            : share > (observed[channel].Quantity == Quantity.LineVolts ? LiveBetweenPhasesAbove : LiveAbove) ? Presence.Live
            : Presence.Unclear;
    }
}
