using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>Holds one hypothesis after another against a row.</summary>
internal sealed class RowTest(DaySetting day, Row row)
{
    // The standard deviation of the logarithm of a tap that is free to move.
    private const double FreeTap = 0.04;

    // Log-likelihoods of a channel: a meter cannot make up a voltage, and seldom loses one.
    private const double LiveOnDeadConductor = -15;
    private const double DeadOnLiveConductor = -3;

    private readonly double[] residuals = new double[day.Observed.Count];
    private readonly double[] direction = new double[day.Observed.Count];
    private double ofPresences;

    public DaySetting Day => day;

    public Row Row => row;

    public NetworkModel Model { get; private set; } = null!;

    public Period Period { get; private set; } = null!;

    public Misfit Misfit { get; } = new(day.Observed.Count);

    /// <summary>The readings with the hypothesis undone, as far as its size is known. Disturbances may change them.</summary>
    public double[] Readings { get; } = new double[day.Observed.Count];

    /// <summary>Those less what is expected, and less their usual offsets.</summary>
    public ReadOnlySpan<double> Residuals => residuals;

    /// <summary>What is known to be added to each channel, as by the loss of some loads; empty for nothing.</summary>
    public double[] KnownChange { get; set; } = [];

    public double LogLikelihood => Misfit.LogLikelihood + ofPresences;

    /// <summary>A direction of zeros to fill in. It is the same memory at each call.</summary>
    public double[] NewDirection()
    {
        Array.Clear(direction);
        return direction;
    }

    /// <summary>Tests a hypothesis, with the controlled taps free to be anywhere near the given ones.</summary>
    public void Open(WeightedModel network, ReadOnlySpan<Disturbance> disturbances, double[] taps)
    {
        OpenAt(network, disturbances, taps);
        for (var tap = 0; tap < taps.Length; tap++)
        {
            if (day.Taps[tap].IsControlled)
            {
                AllowTap(tap);
            }
        }
    }

    /// <summary>Tests a hypothesis at the given taps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OpenAt(WeightedModel network, ReadOnlySpan<Disturbance> disturbances, double[] taps)
    {
        var period = day.Steps.PeriodAt(row.Step);
        (Model, Period, ofPresences) = (network.Model, network.Model.Periods[period], 0);
        row.Usable.CopyTo(Readings, 0);
        Kernels.AddScaled(-1, KnownChange, Readings);
        for (var channel = 0; channel < Readings.Length; channel++)
        {
            var presence = channel < row.Presences.Length ? row.Presences[channel] : Presence.Unclear;
            Readings[channel] = Model.IsDead[channel] ? double.NaN : Readings[channel];
            ofPresences += Model.IsDead[channel] ? (presence == Presence.Live ? LiveOnDeadConductor : 0)
                : presence == Presence.Dead ? DeadOnLiveConductor : 0;
        }

        foreach (var disturbance in disturbances)
        {
            disturbance.Undo(this);
        }

        ToWrittenTaps(Readings, taps);
        var distribution = network.In(period);
        Readings.CopyTo(residuals, 0);
        Kernels.AddScaled(-1, Model.ExpectedAt(row.Step), residuals);
        Kernels.AddScaled(-1, distribution.Offsets, residuals);
        Misfit.Start(distribution, residuals);
        foreach (var disturbance in disturbances)
        {
            disturbance.Allow(this);
        }
    }

    public void AllowTap(int tap) => Misfit.Allow(Period.TapEffects[tap], FreeTap);

    /// <summary>Refers readings to the written taps. A voltage goes as a power of the tap, and a flow changes in proportion.</summary>
    public void ToWrittenTaps(Span<double> readings, double[] taps)
    {
        for (var tap = 0; tap < taps.Length; tap++)
        {
            if (taps[tap] == day.Taps[tap].Winding.Tap)
            {
                continue;
            }

            var (log, effects) = (Math.Log(taps[tap] / day.Taps[tap].Winding.Tap), Period.TapEffects[tap]);
            for (var channel = 0; channel < readings.Length; channel++)
            {
                readings[channel] = day.Observed.IsVoltage(channel) && !Model.IsDead[channel]
                    ? readings[channel] * Math.Exp(-log * effects[channel] / Period.Expected[channel])
                    : readings[channel] - (log * effects[channel]);
            }
        }
    }
}
