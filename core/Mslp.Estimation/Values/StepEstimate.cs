using NodaTime;

namespace Mslp.Estimation;

internal enum StepStatus
{
    Converged,
    StageLimit,
    PriorOnly,
    Failed,
}

/// <summary>The outcome of one step. A failed step has empty arrays. Readers never change one.</summary>
internal sealed record StepEstimate(Instant Time, StepStatus Status)
{
    public int Stages { get; init; }

    /// <summary>The time that a worker spent on it, without fitting.</summary>
    public double Seconds { get; init; }

    /// <summary>The reason for a status other than converged.</summary>
    public string Note { get; init; } = "";

    /// <summary>The network that was solved, with its calibrated lengths. Its indices are those of the case's feeder.</summary>
    public required Feeder Feeder { get; init; }

    /// <summary>Each node's voltage to earth.</summary>
    public Complex[] NodeVolts { get; init; } = [];

    /// <summary>Volts to neutral at <c>3 * bus + phase - 1</c>; NaN for a phase that is absent, dead as written or unknown.</summary>
    public double[] Volts { get; init; } = [];

    /// <summary>The standard deviation of each of <see cref="Volts"/>; empty when the pipeline gives none.</summary>
    public double[] SpreadVolts { get; init; } = [];

    /// <summary>The estimated powers and source offsets, in the order of <see cref="Feeder.State"/>.</summary>
    public double[] State { get; init; } = [];

    /// <summary>The estimate of each estimation channel.</summary>
    public double[] Estimated { get; init; } = [];

    /// <summary>The estimation channels that had a reading which was left out.</summary>
    public ImmutableArray<Rejection> Rejections { get; init; } = [];

    /// <summary>The indices of <see cref="Volts"/> that have lost their supply, and are 0.</summary>
    public ImmutableArray<int> Unsupplied { get; init; } = [];

    /// <summary>The indices of <see cref="Volts"/> of which nothing can be said, and that are NaN.</summary>
    public ImmutableArray<int> Unknown { get; init; } = [];

    /// <summary>The factor by which the bands were widened because nothing explains the readings; 1 when something does.</summary>
    public double Unexplained { get; init; } = 1;

    /// <summary>What holds of the grid at this step against its records, told or found.</summary>
    public ImmutableArray<GridEvent> Events { get; init; } = [];

    /// <summary>Where the audit that serves this step found the records wrong, most harmful first.</summary>
    public ImmutableArray<Finding> Findings { get; init; } = [];

    /// <summary>The estimate of each evaluation channel.</summary>
    public double[] Withheld { get; init; } = [];

    /// <summary>What the power flow on the prior alone gives for each evaluation channel; empty when it has no solution.</summary>
    public double[] WithheldFromPrior { get; init; } = [];

    /// <summary>Each branch's flow, for a step that was read back without the network that it was solved on.</summary>
    public Grid.BranchFlow[] StoredFlows { get; init; } = [];
}
