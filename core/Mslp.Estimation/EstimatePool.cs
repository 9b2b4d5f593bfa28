using System.Collections.Concurrent;

namespace Mslp.Estimation;

/// <summary>Estimates that nobody reads any more, whose arrays later steps write over. Workers share it.</summary>
internal sealed class EstimatePool
{
    private readonly ConcurrentStack<StepEstimate> free = [];

    public void Return(StepEstimate estimate)
    {
        if (estimate.Status != StepStatus.Failed)
        {
            free.Push(estimate);
        }
    }

    public StepEstimate? TryTake() => free.TryPop(out var estimate) ? estimate : null;
}
