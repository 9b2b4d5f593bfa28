using Mslp.Grid.Algebra;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Supply;

/// <summary>
/// Whether the meters that still work show the loss of the loads behind a cut. A row is taken jointly with the last one before the
/// loss, because loads that were off their forecast then mostly still are.
/// </summary>
internal sealed class FlowTest
{
    private const int MostChannels = 24;

    // The share of the lost loads' effect that a linear model misses.
    private const double LinearError = 0.04;

    private readonly ErrorModel errors;
    private readonly NetworkModel model;
    private readonly Period period;
    private readonly Observation now;
    private readonly double correlation;
    private readonly double[] state;

    // The chosen channels of this row, then those of the row before.
    private readonly (int Channel, bool IsBefore, double Residual)[] used;
    private readonly CauseEffects effects;

    /// <param name="cuts">Those that will be tested. The channels that they change most are chosen.</param>
    public FlowTest(ErrorModel errors, NetworkModel model, Observation before, Observation now, IEnumerable<Cut> cuts)
    {
        (this.errors, this.model, this.now, period) = (errors, model, now, model.PeriodAt(now.Step));
        state = model.SmoothedStateAt(now.Step);
        var changes = cuts.Select(cut => cut.Effect(period, period.Prior.Mean.Span)).ToList();
        int[] channels =
        [
            .. Enumerable.Range(0, errors.Day.Observed.Metered).Where(channel => !double.IsNaN(now.Residuals[channel]))
                .OrderByDescending(
                    channel => changes.Max(change => change[channel] * change[channel]) / errors.OwnVariance(period, channel))
                .Take(MostChannels),
        ];
        used =
        [
            .. channels.Select(channel => (channel, false, now.Residuals[channel])),
            .. channels.Select(channel => (channel, true, Residual: before.Residuals[channel]))
                .Where(each => !double.IsNaN(each.Residual)),
        ];
        correlation = Math.Pow(errors.Persistence, now.Step - before.Step);
        effects = new CauseEffects(used.Length);
    }

    /// <param name="cut">Null for supply everywhere.</param>
    public double LogLikelihood(Cut? cut)
    {
        var size = used.Length;
        if (size == 0)
        {
            return 0;
        }

        var change = cut?.Effect(period, state) ?? new double[now.Residuals.Length];
        effects.Update(period.Prior.Causes, Slopes(cut));
        var (covariance, width) = (effects.Covariance.ToArray(), effects.Width);
        var (variances, residuals) = (new double[size], new double[size]);
        for (var i = 0; i < size; i++)
        {
            var (channel, isBefore, residual) = used[i];
            var own = isBefore ? 0 : change[channel];
            (variances[i], residuals[i]) = (errors.OwnVariance(period, channel) + Math.Pow(LinearError * own, 2), residual - own);
            for (var j = 0; j < size; j++)
            {
                var isSameRow = used[j].IsBefore == isBefore;
                var ofOwn = errors.LoadScale * (isSameRow ? 1 : correlation);
                covariance[(i * width) + j] *= ofOwn;

                // What the loads share lasts about twice as long.
                var ofShared = errors.SharedScale * (isSameRow ? 1 : Math.Sqrt(correlation));
                foreach (var (cause, _) in period.Shared)
                {
                    covariance[(i * width) + j] += (ofShared - ofOwn) * effects.Of(cause)[i] * effects.Of(cause)[j];
                }

                for (var offset = 0; isSameRow && offset < period.SourceEffects.Length; offset++)
                {
                    var source = period.SourceEffects[offset];
                    covariance[(i * width) + j] += Math.Pow(ErrorModel.SourceSpread(offset), 2) * source[channel] * source[used[j].Channel];
                }
            }
        }

        var factors = new SmallCholesky(size);
        factors.Factorise(covariance, variances);
        double[] weighted = [.. residuals];
        factors.Solve(weighted);
        return Misfit.LogLikelihoodOf(Kernels.Dot(residuals, weighted), factors.LogDeterminant(), size);
    }

    /// <summary>What each load does to the chosen channels: nothing in this row, if it is cut off.</summary>
    private Sensitivities Slopes(Cut? cut)
    {
        var (layout, size) = (model.Feeder.State, used.Length);
        var values = new double[layout.Count * size];
        for (var variable = 0; variable < 2 * layout.Phases; variable++)
        {
            var isLost = cut is not null && cut.Kills(model.Feeder.LoadPhases[variable % layout.Phases]);
            var slopes = period.SlopesOf(variable);
            for (var i = 0; i < size; i++)
            {
                values[(variable * size) + i] = isLost && !used[i].IsBefore ? 0 : slopes[used[i].Channel];
            }
        }

        return new Sensitivities(size, values);
    }
}
