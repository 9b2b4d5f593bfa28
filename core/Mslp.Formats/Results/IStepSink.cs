namespace Mslp.Formats.Results;

/// <summary>Takes the steps of a run, one at a time and in order.</summary>
internal interface IStepSink
{
    void Add(StepEstimate step);
}
