using Mslp.Estimation;

namespace Mslp.Results;

/// <summary>A result file that grows by some rows with each step.</summary>
internal interface IResultTable : IStepSink
{
    /// <summary>Hands the rows so far to the stream.</summary>
    void Flush();
}
