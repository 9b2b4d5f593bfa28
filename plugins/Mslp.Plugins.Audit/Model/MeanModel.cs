using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Audit.Model;

/// <summary>
/// The residuals' means, which centring takes away, and how far meters' gains and small errors of the records may move them.
/// </summary>
internal sealed class MeanModel
{
    // Standard deviations: of a voltage's gain at the least, of the drop to a meter, of a flow, of all consumption together, and of a
    // three-phase load's shares.
    private const double LeastGain = 0.0015;
    private const double DropError = 0.1;
    private const double FlowError = 0.015;
    private const double DemandError = 0.01;
    private const double ShareError = 0.25;

    // Over weeks a source keeps closer to its written voltage than it does in one hour.
    private const double SourceShare = 0.67;

    // A Student's t, so that a misfit which nothing explains makes every test more careful.
    private const double Degrees = 4;

    private readonly Matrix whitener;

    /// <param name="free">Patterns whose size is unknown.</param>
    public MeanModel(Replay replay, IEnumerable<double[]> free)
    {
        var (causes, drops) = (new Causes(replay).AddSources(SourceShare), new double[replay.Signals.Length]);
        foreach (var (index, home) in replay.Past.Homes.Index())
        {
            var variables = replay.VariablesOf(index);
            causes.AddTotal(variables, home.HasHistory ? DemandError * home.MeanKw : Math.Sqrt(home.UnknownVariance), home.KvarPerKw);
            causes.AddContrasts(variables, (home.IsThreePhase ? ShareError : 0.6) * Math.Abs(home.MeanKw), home.KvarPerKw);
            Kernels.AddScaled(home.MeanKw, replay.Pattern(variables, home.KvarPerKw), drops);
        }

        causes.AddPattern(Series.Scaled(DemandError, drops));
        causes.AddPattern([.. drops.Select((drop, signal) => replay.Signals[signal].Channel.IsVoltage ? DropError * drop : 0)]);
        Regulators.AddCauses(replay, causes);
        foreach (var pattern in free)
        {
            causes.AddPattern(pattern);
        }

        var covariance = causes.Covariance;
        foreach (var (index, signal) in replay.Signals.Index())
        {
            var meter = replay.Metering.Meters[signal.Channel.Meter];
            covariance[index, index] += signal.Channel.IsVoltage
                ? Math.Pow(Math.Max(meter.VoltageErrorPercent / 100, LeastGain) * replay.SizeOf(index), 2)
                + Math.Pow(0.5 * DropError * drops[index], 2)
                : Math.Pow(Math.Max(meter.FlowErrorPercent / 100, FlowError) * replay.SizeOf(index)
                    * (signal.Channel.Quantity == Quantity.Kvar ? 3 : 1), 2);
        }

        (whitener, Means) = (covariance.Whitener(), MeansOf(replay));
    }

    public double[] Means { get; }

    /// <summary>The mean residuals at the source's written voltage, so that a far-fetched source counts against a hypothesis.</summary>
    public static double[] MeansOf(Replay replay)
    {
        var means = Series.ZeroGaps(Array.ConvertAll(replay.Residuals, residuals => Series.Mean(residuals)));
        for (var variable = replay.Network.State.SourceVolts(0, 0); variable < replay.MeanState.Length; variable++)
        {
            Kernels.AddScaled(replay.MeanState[variable], replay.Slopes[variable], means);
        }

        return means;
    }

    public double ChiSquare(double[] means) => whitener.Times(means) is var white ? Kernels.Dot(white, white) : 0;

    public double LogLikelihood(double[] means) => -0.5 * (Degrees + means.Length) * Math.Log(1 + (ChiSquare(means) / Degrees));

    /// <summary>The multiple of a pattern that fits the means best, and its standard deviation.</summary>
    public (double Size, double Spread) Fit(double[] pattern)
    {
        double[] white = whitener.Times(pattern), means = whitener.Times(Means);
        var weight = Kernels.Dot(white, white) + 1e-12;
        var size = Kernels.Dot(white, means) / weight;
        var misfit = (Degrees + Kernels.Dot(means, means) - (size * size * weight)) / (Degrees + means.Length - 1);
        return (size, Math.Sqrt(Math.Max(misfit, 0.5) / weight));
    }
}
