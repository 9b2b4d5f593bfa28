namespace Mslp.Estimation;

/// <summary>Takes the steps of a run, one at a time and in order. A step's arrays are valid only during the call.</summary>
internal interface IStepSink
{
    void Add(StepEstimate step);
}
