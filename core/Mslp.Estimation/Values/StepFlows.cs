using Mslp.Grid;

namespace Mslp.Estimation;

/// <summary>The flows of a step, worked out once for all who ask before the next step.</summary>
internal sealed class StepFlows(Feeder feeder)
{
    private readonly BranchFlow[] flows = new BranchFlow[feeder.Branches.Length];
    private StepEstimate? known;

    /// <summary>One for each branch; none for a step without phasors.</summary>
    public ReadOnlySpan<BranchFlow> Of(StepEstimate step)
    {
        if (step.StoredFlows.Length > 0)
        {
            return step.StoredFlows;
        }

        if (step.NodeVolts.Length > 0 && !ReferenceEquals(known, step))
        {
            BranchFlows.Of(step.Feeder, step.NodeVolts, flows);
            known = step;
        }

        return step.NodeVolts.Length > 0 ? flows : [];
    }
}
