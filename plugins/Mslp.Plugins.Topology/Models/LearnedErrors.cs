using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Topology.Models;

/// <summary>One row of the past: its readings less the expected ones, with NaN for those that are missing or suspect.</summary>
internal sealed record PastResiduals(int Step, double[] Residuals);

/// <summary>What the past on the usual configuration says of healthy readings.</summary>
/// <param name="Usual">That configuration.</param>
/// <param name="Offsets">Each channel's usual residual.</param>
/// <param name="NoiseScales">The factor on each channel's stated variance; NaN for one with too few readings.</param>
/// <param name="LoadScale">The factor on the covariance that the prior gives each load alone.</param>
internal sealed record LearnedErrors(NetworkModel Usual, double[] Offsets, double[] NoiseScales, double LoadScale)
{
    private const int FewestRows = 24;
    private const int Rounds = 4;

    // A voltage's stated accuracy includes its constant error, so its noise may be less: this share of the variance.
    private const double LeastVoltageNoise = 0.08;

    // The share of the loads' variance that is a lasting error of their forecast and their phase shares.
    private const double LastingShare = 0.3;

    /// <summary>The factor on the covariance of what the loads share.</summary>
    public double SharedScale { get; init; } = 1;

    /// <summary>The usual difference of the loads and sources from their prior, as a state of <see cref="Usual"/>.</summary>
    public double[] LoadBias { get; init; } = [];

    /// <summary>The correlation of the flows' residuals from one row to the next.</summary>
    public double Persistence { get; init; }

    /// <summary>Maximises the rows' likelihood by turns in the offsets and in the variances. Null with too few rows.</summary>
    public static LearnedErrors? From(DaySetting day, NetworkModel usual, List<PastResiduals> rows)
    {
        if (rows.Count < FewestRows)
        {
            return null;
        }

        var observed = day.Observed;
        double[] scales =
        [
            .. Enumerable.Range(0, observed.Count).Select(channel =>
                channel < observed.Metered && rows.Count(row => !double.IsNaN(row.Residuals[channel])) >= FewestRows ? 1 : double.NaN),
        ];
        var learned = new LearnedErrors(usual, new double[observed.Count], scales, 1);
        for (var round = 0; round < Rounds; round++)
        {
            learned = (round % 2 == 0 ? learned.WithOffsets(day, rows) : learned).WithVariances(day, rows);
        }

        return learned with { LoadBias = learned.FindLoadBias(day) };
    }

    /// <summary>Calls back with each row's misfit and the weight that Student's distribution gives it.</summary>
    private void ForEach(ErrorModel errors, List<PastResiduals> rows, Action<PastResiduals, Misfit, double> use)
    {
        var (model, misfit, residuals) = (errors.Of(Usual), new Misfit(Offsets.Length), new double[Offsets.Length]);
        foreach (var row in rows)
        {
            row.Residuals.CopyTo(residuals, 0);
            Kernels.AddScaled(-1, Offsets, residuals);
            misfit.Start(model.In(errors.Day.Steps.PeriodAt(row.Step)), residuals);
            use(row, misfit, (Misfit.Freedom + misfit.Used) / (Misfit.Freedom + misfit.Total));
        }
    }

    private LearnedErrors WithOffsets(DaySetting day, List<PastResiduals> rows)
    {
        var size = Offsets.Length;
        var (information, change) = (new double[size * Kernels.Padded(size)], new double[size]);
        ForEach(new ErrorModel(day, this), rows, (_, misfit, weight) =>
        {
            misfit.AddWeights(weight, information);
            Kernels.AddScaled(weight, misfit.Pulls, change);
        });
        var factors = new SmallCholesky(size);
        factors.Factorise(information, [.. NoiseScales.Select(scale => double.IsNaN(scale) ? double.PositiveInfinity : 0)]);
        factors.Solve(change);
        Kernels.AddScaled(1, Offsets, change);
        return this with { Offsets = change };
    }

    /// <summary>Scales each part of the covariance by the misfit that it takes over the misfit that it should.</summary>
    private LearnedErrors WithVariances(DaySetting day, List<PastResiduals> rows)
    {
        var (errors, size) = (new ErrorModel(day, this), Offsets.Length);
        double[][] own = [.. Usual.Periods.Select(period => Offsets.Select((_, channel) => errors.OwnVariance(period, channel)).ToArray())];
        double[] taken = new double[size], due = new double[size];
        var weighted = new double[Kernels.Padded(size)];
        double loadsTaken = 0, loadsDue = 0, sharedTaken = 0, sharedDue = 0;
        ForEach(errors, rows, (row, misfit, weight) =>
        {
            var period = day.Steps.PeriodAt(row.Step);
            var (rest, restDue, volts) = (misfit.Total, (double)misfit.Used, 0);
            for (var channel = 0; channel < size; channel++)
            {
                if (!double.IsNaN(row.Residuals[channel]))
                {
                    var variance = own[period][channel];
                    var (part, partDue) = (misfit.Pulls[channel] * misfit.Pulls[channel] * variance, misfit.WeightOf(channel) * variance);
                    (taken[channel], due[channel]) = (taken[channel] + (weight * part), due[channel] + partDue);
                    (rest, restDue, volts) = (rest - part, restDue - partDue, volts + (day.Observed.IsVoltage(channel) ? 1 : 0));
                }
            }

            foreach (var (_, effect) in Usual.Periods[period].Shared)
            {
                misfit.Weigh(effect, weighted);
                var (part, partDue) =
                    (SharedScale * Math.Pow(Kernels.Dot(effect, misfit.Pulls), 2), SharedScale * Kernels.Dot(effect, weighted));
                (sharedTaken, sharedDue, rest, restDue) =
                    (sharedTaken + (weight * part), sharedDue + partDue, rest - part, restDue - partDue);
            }

            var sources = Usual.Periods[period].SourceEffects;
            for (var offset = 0; offset < sources.Length; offset++)
            {
                rest -= Math.Pow(ErrorModel.SourceSpread(offset) * Kernels.Dot(sources[offset], misfit.Pulls), 2);
            }

            loadsTaken += weight * Math.Max(rest, 0);
            loadsDue += Math.Max(restDue - Math.Min(sources.Length, volts), 0);
        });
        return this with
        {
            LoadScale = loadsDue > FewestRows ? Math.Clamp(LoadScale * Ratio(loadsTaken, loadsDue), 0.1, 10) : LoadScale,
            SharedScale = Math.Clamp(SharedScale * Ratio(sharedTaken, sharedDue), 0.5, 10),
            NoiseScales =
            [
                .. NoiseScales.Select((scale, channel) =>
                    Math.Max(scale * Ratio(taken[channel], due[channel]), day.Observed.IsVoltage(channel) ? LeastVoltageNoise : 1)),
            ],
        };

        static double Ratio(double taken, double due) => due > 0 ? Math.Clamp(taken / due, 0.3, 10) : 1;
    }

    /// <summary>Splits the offsets into the meters' own errors and lasting errors of the forecast, and returns the second.</summary>
    private double[] FindLoadBias(DaySetting day)
    {
        var (observed, period) = (day.Observed, Usual.Periods[Usual.Periods.Length / 2]);
        var lasting = new ErrorModel(day, this with
        {
            LoadScale = LastingShare,
            SharedScale = LastingShare,
            NoiseScales = [.. NoiseScales.Select(scale => double.IsNaN(scale) ? scale : Math.Max(scale, 1))],
        });
        var misfit = new Misfit(observed.Count);
        misfit.Start(
            lasting.Of(Usual).In(Usual.Periods.Length / 2),
            [.. Offsets.Select((offset, channel) => double.IsNaN(NoiseScales[channel]) ? double.NaN : offset)]);
        return Usual.StateChange(period, misfit.Pulls, LastingShare);
    }
}
