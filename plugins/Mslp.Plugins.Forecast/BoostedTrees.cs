using Microsoft.ML;
using Microsoft.ML.Trainers.FastTree;

namespace Mslp.Plugins.Forecasting;

/// <summary>ML.NET's gradient-boosted trees, fitted on one thread so that the result does not depend on scheduling.</summary>
internal sealed class BoostedTrees
{
    /// <summary>Household demand is spiky, and a smaller leaf would learn single spikes.</summary>
    private const int LeastLeaf = 100;

    private readonly RegressionTreeEnsemble ensemble;
    private readonly double errorOverVariance;

    public BoostedTrees(List<Example> examples, ForecastSettings settings)
    {
        var context = new MLContext(settings.Seed);
        var trainer = context.Regression.Trainers.FastTree(new FastTreeRegressionTrainer.Options
        {
            NumberOfTrees = settings.Trees,
            NumberOfLeaves = settings.Leaves,
            LearningRate = settings.LearningRate,
            MinimumExampleCountPerLeaf = Math.Clamp(examples.Count / 20, 1, LeastLeaf),
            MaximumBinCountPerFeature = 63,
            NumberOfThreads = 1,
            DiskTranspose = false,
            Seed = settings.Seed,
            FeatureSelectionSeed = settings.Seed,
        });
        ensemble = trainer.Fit(context.Data.LoadFromEnumerable(examples)).Model.TrainedTreeEnsemble;

        // One ratio needs few examples, and a stride of 7 visits every hour of the day.
        var sample = examples.Where((_, index) => index % 7 == 0).ToList();
        errorOverVariance = sample.Sum(one => Math.Pow(one.Label - Score(one), 2)) / sample.Sum(one => one.Variance);
    }

    /// <summary>The expected power and its spread: the hour's own variation, scaled to match the errors of the fit.</summary>
    public (double Kw, double SpreadKw) Predict(Example hour) =>
        (hour.UsualKw + (hour.ScaleKw * Score(hour)), hour.ScaleKw * Math.Sqrt(Math.Max(errorOverVariance, 0.01) * hour.Variance));

    /// <summary>Walks the fitted trees. ML.NET's own scoring would start threads and compile code for each day's model.</summary>
    private double Score(Example example)
    {
        var score = ensemble.Bias;
        for (var index = 0; index < ensemble.Trees.Count; index++)
        {
            var tree = ensemble.Trees[index];
            var node = tree.NumberOfNodes == 0 ? ~0 : 0;
            while (node >= 0)
            {
                var isLeft = example.Features[tree.NumericalSplitFeatureIndexes[node]] <= tree.NumericalSplitThresholds[node];
                node = isLeft ? tree.LeftChild[node] : tree.RightChild[node];
            }

            score += ensemble.TreeWeights[index] * tree.LeafValues[~node];
        }

        return score;
    }
}
