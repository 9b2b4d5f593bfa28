using Mslp.Estimation;

namespace Mslp.Results;

/// <summary>The findings of a run: those of its last audit, and those of earlier ones that were applied.</summary>
internal sealed class FindingLog : IStepSink
{
    private ImmutableArray<Finding> latest = [];
    private List<Finding> earlier = [];

    public IEnumerable<Finding> All =>
        latest.Concat(earlier.ExceptBy(latest.Select(finding => (finding.Kind, finding.Element)), one => (one.Kind, one.Element)));

    public void Add(StepEstimate step)
    {
        if (step.Status != StepStatus.Failed && step.Findings != latest)
        {
            (earlier, latest) = ([.. All.Where(finding => finding.IsApplied)], step.Findings);
        }
    }
}
