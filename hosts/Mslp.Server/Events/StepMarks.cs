using Mslp.Estimation;

namespace Mslp.Server.Events;

/// <summary>
/// How the grid stood at a step, stored with its estimate. Each step carries the events on from the one before, so a revision, which
/// goes through the steps in order, leaves the same rows as a first run.
/// </summary>
internal sealed record StepMarks
{
    public static readonly StepMarks Quiet = new();

    public ImmutableArray<EventRow> Holding { get; init; } = [];

    /// <summary>The events that held at the step before, and no longer do.</summary>
    public ImmutableArray<EventRow> Ended { get; init; } = [];

    /// <summary>As in <see cref="StepEstimate"/>.</summary>
    public ImmutableArray<int> Unsupplied { get; init; } = [];

    public ImmutableArray<int> Unknown { get; init; } = [];

    public double Unexplained { get; init; } = 1;

    public bool IsQuiet => Holding.IsEmpty && Ended.IsEmpty && Unsupplied.IsEmpty && Unknown.IsEmpty && Unexplained == 1;

    /// <summary>The marks of the next step. One that failed says nothing, so what held before it holds on.</summary>
    public StepMarks Next(StepEstimate step)
    {
        var (holding, ended) = step.Status == StepStatus.Failed ? (Holding, []) : EventRow.Advance(Holding, step.Time, step.Events);
        return new StepMarks
        {
            Holding = holding,
            Ended = ended,
            Unsupplied = step.Unsupplied,
            Unknown = step.Unknown,
            Unexplained = double.IsFinite(step.Unexplained) ? Math.Round(step.Unexplained, 3) : 1,
        };
    }
}
