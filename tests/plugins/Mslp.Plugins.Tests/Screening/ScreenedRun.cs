using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Estimation.Scoring;

namespace Mslp.Plugins.Tests.Screening;

/// <summary>A case estimated by the <c>fast</c> pipeline with the <c>residuals</c> screening, and no audit to mend a meter first.</summary>
internal sealed class ScreenedRun
{
    private readonly Case source;

    public ScreenedRun(Case source, Pipeline? pipeline = null, Action<string>? warn = null)
    {
        (this.source, Scores) = (source, new Scorer(source));
        warn ??= warning => throw new InvalidOperationException(warning);
        Steps = [.. new CaseEstimator(source, pipeline ?? Pipeline, jobs: 1, warn).Steps(default)];
        Steps.ForEach(Scores.Add);
    }

    public static Pipeline Pipeline { get; } =
        PipelineReader.Read("fast", ["screening.use=residuals", "audit.use=none"], PluginCatalogue.Load([]));

    public List<StepEstimate> Steps { get; }

    public Scorer Scores { get; }

    public double MeanError => Scores.Truth!.Mae;

    public IEnumerable<Rejection> Rejections => Steps.SelectMany(step => step.Rejections);

    /// <summary>The share of some channels' readings that were rejected, from one step up to another.</summary>
    public double Rejected(IEnumerable<int> channels, int from = 0, int to = int.MaxValue)
    {
        var (table, wanted) = (source.Estimation.Readings, channels.ToHashSet());
        var steps = Steps.Take(to).Skip(from).ToList();
        var read = steps.Sum(step => wanted.Count(channel => !double.IsNaN(table[table.RowOf(step.Time), channel])));
        return (double)steps.Sum(step => step.Rejections.Count(rejection => wanted.Contains(rejection.Channel))) / read;
    }
}
