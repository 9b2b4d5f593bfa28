using System.Runtime.CompilerServices;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>What a channel says of its conductor.</summary>
internal enum Presence : byte
{
    /// <summary>It has no reading.</summary>
    Silent,

    /// <summary>Its reading does not say.</summary>
    Unclear,

    /// <summary>It reads a voltage.</summary>
    Live,

    /// <summary>It reads next to no voltage, or far less than other meters do.</summary>
    Dead,

    /// <summary>It reads next to no flow.</summary>
    Stopped,
}

/// <summary>
/// One step's readings, sorted into those that hypotheses can be held against and those that say only whether there is supply.
/// </summary>
internal sealed class Row(Observed observed)
{
    // Shares of the nominal voltage. An open conductor may keep an induced voltage, and between a live and a dead phase is 58%.
    private const double DeadBelow = 0.25;
    private const double LiveAbove = 0.5;
    private const double LiveBetweenPhasesAbove = 0.7;
    private const double Overvoltage = 1.2;
    private const double ImpossibleAbove = 1.8;

    // Shares of the highest voltage on a phase: no load drops it below the first, and only a neutral's shift lifts one above the second.
    private const double SagBelow = 0.72;
    private const double ShiftAbove = 1.08;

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
        var highest = 0.0;
        for (var channel = 0; channel < readings.Length; channel++)
        {
            highest = observed.IsVoltage(channel) && ShareOf(channel) > highest && ShareOf(channel) < Overvoltage
                ? ShareOf(channel) : highest;
        }

        for (var channel = 0; channel < readings.Length; channel++)
        {
            var isHeld = anyMoves && repeats[channel] >= HeldFrom && readings[channel] != 0;
            var presence = PresenceOf(channel, isHeld);
            if (ShareOf(channel) < SagBelow * highest && observed[channel].Quantity == Quantity.Volts)
            {
                presence = PresenceOfLow(channel, presence);
            }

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

    public bool IsSilent(int meter)
    {
        for (var channel = 0; channel < Presences.Length; channel++)
        {
            if (observed[channel].Meter == meter && Presences[channel] != Presence.Silent)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether a channel that is dead has a voltage all the same: it is fed back through loads, or was live for part of the step.
    /// </summary>
    public bool IsPartial(int channel) => Presences[channel] == Presence.Dead && ShareOf(channel) >= DeadBelow;

    private double ShareOf(int channel) => observed.IsVoltage(channel) ? Readings[channel] / observed.NominalVolts[channel] : double.NaN;

    /// <summary>A low voltage is a neutral's shift if its meter has a high one too, and a sag if its phase is low everywhere.</summary>
    private Presence PresenceOfLow(int channel, Presence presence)
    {
        var (own, onPhase, atMeter) = (observed[channel], 0.0, 0.0);
        for (var other = 0; other < Readings.Length; other++)
        {
            if (observed[other].Quantity == Quantity.Volts && ShareOf(other) is > 0 and < ImpossibleAbove and var share)
            {
                onPhase = observed[other].Phase == own.Phase ? Math.Max(onPhase, share) : onPhase;
                atMeter = observed[other].Meter == own.Meter ? Math.Max(atMeter, share) : atMeter;
            }
        }

        return atMeter > ShiftAbove * onPhase && atMeter > Overvoltage && Readings[channel] > 0 ? Presence.Live
            : ShareOf(channel) is >= 0 and var low && low < SagBelow * onPhase && atMeter < ShiftAbove * onPhase ? Presence.Dead
            : presence;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Presence PresenceOf(int channel, bool isHeld)
    {
        var share = ShareOf(channel);
        return double.IsNaN(Readings[channel]) ? Presence.Silent
            : !observed.IsVoltage(channel) ? (observed.IsZero(channel, Readings[channel]) ? Presence.Stopped : Presence.Unclear)
            : Math.Abs(share) < DeadBelow ? Presence.Dead
            : isHeld || share > ImpossibleAbove ? Presence.Unclear
            : share > (observed[channel].Quantity == Quantity.LineVolts ? LiveBetweenPhasesAbove : LiveAbove) ? Presence.Live
            : Presence.Unclear;
    }
}
