using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Screening.Model;

/// <summary>
/// Builds the covariance of healthy readings. It is the prior's, widened wherever a poor forecast or a real event could otherwise
/// pass for a fault, so that a channel is judged mainly by the other channels.
/// </summary>
internal sealed class ResidualCovariance(Day day, ChannelTraits[] channels, Sensitivities slopes)
{
    /// <summary>Wrong phase shares and a biased forecast give constant errors with this share of a row's variance.</summary>
    public const double ConstantShare = 0.3;

    // Standard deviations, as shares of a load's forecast or of its rating.
    private const double LoadsTogether = 0.7;
    private const double LoadAlone = 0.3;
    private const double OfRating = 0.25;

    // As shares of the nominal voltage.
    private const double PhaseEverywhere = 0.01;
    private const double VoltageModel = 0.001;
    private const double VoltageGain = 0.003;
    private const double Tap = 0.02;

    // As shares of a flow's size. The magnitude of a current is far from linear in the powers.
    private const double PowerModel = 0.02;
    private const double CurrentModel = 0.3;

    // Wrong cables scale every drop.
    private const double DropScale = 0.08;

    private readonly Feeder feeder = day.Feeder;
    private readonly double[] ratingsKw = Ratings(day);
    private readonly int size = channels.Length;
    private readonly int width = Kernels.Padded(channels.Length);
    private readonly CauseEffects effects = new(channels.Length);

    public static double[] Inverse(ReadOnlySpan<double> matrix, int size)
    {
        var (inverse, factors) = (new double[size * Kernels.Padded(size)], new SmallCholesky(size));
        factors.Factorise(matrix, inverse);
        factors.Invert(inverse);
        return inverse;
    }

    /// <param name="own">The slopes in this period.</param>
    public Period Of(Prior prior, double[] expected, Sensitivities own)
    {
        effects.Update(prior.Causes, own);
        var covariance = effects.Covariance.ToArray();
        var priorSpreads = SpreadsOf(covariance);
        effects.Update(ForecastErrors(prior.Mean.Span), own);
        Kernels.AddScaled(1, effects.Covariance, covariance);
        for (var i = 0; i < size; i++)
        {
            var channel = channels[i];
            var flow = channel.IsVoltage ? 0 : Math.Abs(expected[i]) + Math.Sqrt(covariance[(i * width) + i]);
            var stated = channel.StatedFloor + (channel.StatedShare * flow);
            var model = (VoltageModel * channel.NominalVolts) + (flow * (channel.Channel.Quantity == Quantity.Amps
                ? CurrentModel : PowerModel));
            covariance[(i * width) + i] += (stated * stated) + (model * model);
            for (var j = 0; j < size; j++)
            {
                var together = channels[j].Channel.Phase == channel.Channel.Phase ? PhaseEverywhere * PhaseEverywhere : 0;
                covariance[(i * width) + j] += together * channel.NominalVolts * channels[j].NominalVolts;
            }
        }

        return new Period(covariance, Inverse(covariance, size), SpreadsOf(covariance), priorSpreads);
    }

    public double[] OfConstants(Period[] periods, Prior typical)
    {
        var covariance = new double[size * width];
        foreach (var period in periods)
        {
            Kernels.AddScaled(ConstantShare / periods.Length, period.Covariance, covariance);
        }

        var drops = new double[size];
        Kernels.Combine(typical.Mean.Span[..feeder.State.SourceVolts(0, 0)], slopes.Values.Span, size, drops);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; channels[i].IsVoltage && j < size; j++)
            {
                var shares = (i == j ? VoltageGain * VoltageGain : 0) + (channels[i].Zone == channels[j].Zone ? Tap * Tap : 0);
                covariance[(i * width) + j] += (shares * channels[i].NominalVolts * channels[j].NominalVolts)
                    + (channels[j].IsVoltage ? DropScale * DropScale * drops[i] * drops[j] : 0);
            }
        }

        return covariance;
    }

    /// <summary>
    /// The size of what the forecast may miss altogether: the most that a generator or battery is known to give, the whole demand
    /// for one of unknown size, and the average consumer for a consumer without history.
    /// </summary>
    private static double[] Ratings(Day day)
    {
        var (loads, history) = (day.Feeder.Loads, day.History.Kw);
        var (ratings, demand) = (new double[loads.Length], 0.0);
        foreach (var load in loads)
        {
            demand += load.Kind == LoadKind.Load ? Math.Abs(load.Kw) : 0;
        }

        for (var load = 0; load < loads.Length; load++)
        {
            var (isConsumer, most) = (loads[load].Kind == LoadKind.Load, double.NaN);
            for (var row = 0; row < history.Rows && !(isConsumer && most >= 0); row++)
            {
                most = double.MaxNumber(most, Math.Abs(history[row, load]));
            }

            var known = double.MaxNumber(most, Math.Abs(loads[load].Kw));
            ratings[load] = isConsumer ? (most >= 0 ? 0 : demand / loads.Length) : known > 0.01 ? known : demand;
        }

        return ratings;
    }

    private double[] SpreadsOf(double[] covariance)
    {
        var spreads = new double[size];
        for (var i = 0; i < size; i++)
        {
            spreads[i] = Math.Sqrt(covariance[(i * width) + i]);
        }

        return spreads;
    }

    /// <summary>
    /// Causes that the prior may have left out: each load's forecast is wrong, and those of all loads are wrong together.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SparseMatrix ForecastErrors(ReadOnlySpan<double> mean)
    {
        var layout = feeder.State;
        var causes = new SparseBuilder(layout.Count);
        for (var load = 0; load < feeder.Loads.Length; load++)
        {
            var (first, count) = feeder.PhasesOf(load);
            var rated = OfRating * ratingsKw[load] / Math.Max(count, 1);
            for (var part = 0; part < 2; part++)
            {
                for (var phase = first; phase < first + count; phase++)
                {
                    var variable = part == 0 ? phase : layout.Kvar(phase);
                    causes.Add(variable, (LoadAlone * Math.Abs(mean[variable])) + (part == 0 ? rated : rated / 3));
                }

                causes.EndColumn();
            }
        }

        for (var variable = 0; variable < 2 * layout.Phases; variable++)
        {
            causes.Add(variable, LoadsTogether * mean[variable]);
        }

        causes.EndColumn();
        return causes.Build();
    }
}
