using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Mslp.Plugins.Forecasting;

internal sealed record ForecastSettings
{
    [Description("How many trees are boosted.")]
    [Range(1, 10_000)]
    public int Trees { get; init; } = 60;

    [Description("The most leaves in a tree.")]
    [Range(2, 1024)]
    public int Leaves { get; init; } = 12;

    [Description("The share of each tree's correction that is kept.")]
    [Range(0.001, 1)]
    public double LearningRate { get; init; } = 0.08;

    [Description("A load with fewer days of history gets the mean of the same hour instead, with a warning.")]
    [Range(2, 56)]
    public int MinDays { get; init; } = 7;

    [Description("The most past hours, over all loads, to learn from. Beyond it they are sampled.")]
    [Range(1000, 10_000_000)]
    public int MaxExamples { get; init; } = 40_000;

    [Description("Seeds the sampling and the trees.")]
    [Range(0, int.MaxValue)]
    public int Seed { get; init; } = 1;
}
