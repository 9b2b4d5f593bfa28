using Mslp.Estimation;

namespace Mslp.Results;

/// <summary>A result file that is made from the steps of a run.</summary>
internal interface IResultTable : IStepSink
{
    /// <summary>Hands the rows to the stream, after the last step.</summary>
    void Flush();
}
