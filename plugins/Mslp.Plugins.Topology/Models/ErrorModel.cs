using System.Collections.Concurrent;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Topology.Models;

/// <summary>How healthy readings differ from the expected ones, on any configuration: as stated, or as learned from the past.</summary>
internal sealed class ErrorModel(DaySetting day, LearnedErrors? learned)
{
    // Standard deviations of a source's level and of each part of its unbalance, as shares of its voltage.
    private const double SourceLevel = 0.05;
    private const double SourceUnbalance = 0.01;

    // Wrong cables: the share of a drop that is wrong at one meter, and at all of them together.
    private const double DropAlone = 0.015;
    private const double DropTogether = 0.05;

    // Until its offset is learned, a voltage may be so many times as wrong as stated, and a transformer's ratio by this share.
    private const double UnlearnedVolts = 1.5;
    private const double UnlearnedRatio = 0.005;

    // The share of a flow's size that a linear model misses. The magnitude of a current is far from linear in the powers.
    private const double PowerModel = 0.01;
    private const double CurrentModel = 0.05;

    private readonly ConcurrentDictionary<NetworkModel, WeightedModel> weighted = [];

    public DaySetting Day => day;

    public LearnedErrors? Learned => learned;

    /// <summary>The factor on the covariance that the prior gives each load alone.</summary>
    public double LoadScale => learned?.LoadScale ?? 1;

    /// <summary>That on what the loads share.</summary>
    public double SharedScale => learned?.SharedScale ?? 1;

    /// <inheritdoc cref="LearnedErrors.Persistence"/>
    public double Persistence => learned?.Persistence ?? Math.Exp(-2 * day.Steps.Hours);

    public static double SourceSpread(int offset) => offset % 3 == 0 ? SourceLevel : SourceUnbalance;

    public WeightedModel? Of(Configuration configuration) => day.ModelOf(configuration) is { } model ? Of(model) : null;

    public WeightedModel Of(NetworkModel model) => weighted.GetOrAdd(model, _ => new WeightedModel(this, model));

    /// <summary>The variance of what is a channel's own: its meter's noise, and the model's error there.</summary>
    public double OwnVariance(Period period, int channel)
    {
        var observed = day.Observed;
        if (channel >= observed.Metered)
        {
            return Math.Pow(observed.Controls[channel - observed.Metered].SpreadVolts, 2);
        }

        var factor = learned?.NoiseScales[channel] ?? double.NaN;
        if (observed.IsVoltage(channel))
        {
            return (Math.Pow(observed.Floors[channel], 2) * (double.IsNaN(factor) ? UnlearnedVolts * UnlearnedVolts : factor))
                + Math.Pow(DropAlone * period.Drops[channel], 2);
        }

        // A current that may flow either way says little but how large it is.
        var (spread, isCurrent) = (period.LoadSpreads[channel], observed[channel].Quantity == Quantity.Amps);
        var share = observed.Shares[channel] + (isCurrent ? CurrentModel : PowerModel);
        var ofDirection = isCurrent ? Math.Clamp((2 * spread) - period.Least[channel], 0, spread) : 0;
        return (Math.Pow(observed.Floors[channel] + (share * (Math.Abs(period.Expected[channel]) + spread)), 2)
            * (double.IsNaN(factor) ? 1 : factor))
            + (4 * ofDirection * ofDirection);
    }

    /// <summary>The covariance of all channels, with padded rows.</summary>
    public double[] Covariance(Period period)
    {
        var (size, covariance) = (day.Observed.Count, new double[period.LoadCovariance.Length]);
        Kernels.AddScaled(LoadScale, period.LoadCovariance, covariance);
        double[] drops = [.. period.Drops.Select((drop, channel) => day.Observed.IsVoltage(channel) ? drop : 0)];
        for (var channel = 0; channel < size; channel++)
        {
            var row = covariance.AsSpan(channel * Kernels.Padded(size), size);
            row[channel] += OwnVariance(period, channel);
            Kernels.AddScaled(DropTogether * DropTogether * drops[channel], drops, row);
            foreach (var effect in period.TapEffects.Where((_, tap) => learned is null && !day.Taps[tap].IsControlled))
            {
                Kernels.AddScaled(UnlearnedRatio * UnlearnedRatio * effect[channel], effect, row);
            }

            foreach (var (_, effect) in period.Shared)
            {
                Kernels.AddScaled((SharedScale - LoadScale) * effect[channel], effect, row);
            }

            for (var offset = 0; offset < period.SourceEffects.Length; offset++)
            {
                var effects = period.SourceEffects[offset];
                Kernels.AddScaled(SourceSpread(offset) * SourceSpread(offset) * effects[channel], effects, row);
            }
        }

        return covariance;
    }

    /// <summary>
    /// Each channel's usual residual. The part that a wrong forecast explains moves with the loads to another configuration.
    /// </summary>
    public double[] Offsets(NetworkModel model, int period)
    {
        double[] offsets = learned is null ? new double[day.Observed.Count] : [.. learned.Offsets];
        if (learned is { Usual: var usual, LoadBias.Length: > 0 } && usual != model)
        {
            model.AddEffect(1, usual, learned.LoadBias, model.Periods[period], offsets);
            usual.AddEffect(-1, usual, learned.LoadBias, usual.Periods[period], offsets);
        }

        return [.. offsets.Select((offset, channel) => model.IsIdle(model.Periods[period], channel) ? 0 : offset)];
    }
}
