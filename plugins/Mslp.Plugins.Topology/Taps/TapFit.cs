using Mslp.Grid.Algebra;
using Mslp.Plugins.Topology.Hypotheses;

namespace Mslp.Plugins.Topology.Taps;

/// <summary>A row's misfit as a quadratic <c>x' M x / 2 - g' x</c> in the changes of some taps' logarithms.</summary>
internal sealed class TapFit
{
    // The standard deviation of a change where nothing shows it.
    private const double Unseen = 0.04;
    private const int Sweeps = 12;

    private readonly double[] pulls;
    private readonly double[][] weights;

    // The source's level without any change, and what each change takes off it.
    private readonly double level;
    private readonly double[] levelSlopes;

    // The row's variance over the modelled one, by what is left once the taps are free.
    private readonly double noise;

    /// <param name="test">Open at the present taps.</param>
    /// <param name="free">Indices of tap changers.</param>
    public TapFit(RowTest test, List<int> free)
    {
        var (effects, weighted) = (test.Period.TapEffects, new double[Kernels.Padded(test.Readings.Length)]);
        (pulls, weights, levelSlopes, Sizes) =
            (new double[free.Count], new double[free.Count][], new double[free.Count], new double[free.Count]);
        for (var i = 0; i < free.Count; i++)
        {
            test.Misfit.Weigh(effects[free[i]], weighted);
            (pulls[i], levelSlopes[i]) = (Kernels.Dot(effects[free[i]], test.Misfit.Pulls), SourceLevel.Of(test.Period, weighted));
            weights[i] = [.. free.Select(tap => Kernels.Dot(effects[tap], weighted))];
        }

        for (var sweep = 0; sweep < Sweeps * free.Count; sweep++)
        {
            Sizes[sweep % free.Count] = BestSize(sweep % free.Count);
        }

        level = SourceLevel.Of(test.Period, test.Misfit.Pulls);
        var left = test.Misfit.Total - Kernels.Dot(Sizes, pulls);
        noise = Math.Max((Models.Misfit.Freedom + left) / (Models.Misfit.Freedom + test.Misfit.Used), 1);
    }

    /// <summary>The changes, at first those that fit best without regard to steps. Each method varies one, and holds the others.</summary>
    public double[] Sizes { get; }

    public double BestSize(int i) => PullOn(i) / (weights[i][i] + (1 / (Unseen * Unseen)));

    /// <summary>Minus the log-likelihood, but for a constant.</summary>
    public double Misfit(int i, double size) => size * ((0.5 * weights[i][i] * size) - PullOn(i)) / noise;

    public double Level(int i, double size) => level - Kernels.Dot(levelSlopes, Sizes) - (levelSlopes[i] * (size - Sizes[i]));

    /// <summary>The change that gives the source a level; none for a tap that has little to do with it.</summary>
    public double SizeForLevel(int i, double wanted) => Math.Abs(levelSlopes[i]) < 0.2 ? 0 : (Level(i, 0) - wanted) / levelSlopes[i];

    private double PullOn(int i) => pulls[i] - Kernels.Dot(weights[i], Sizes) + (weights[i][i] * Sizes[i]);
}
