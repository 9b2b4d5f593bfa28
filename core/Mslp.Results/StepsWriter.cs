using Mslp.Estimation;

namespace Mslp.Results;

/// <summary>Writes <c>steps</c>: how each step ended.</summary>
internal sealed class StepsWriter(Stream stream, ResultFormat format) : IResultTable
{
    private readonly IRowWriter rows = IRowWriter.Open(stream, new(["status"], [("stages", 0), ("seconds", 6)], "note"), format);

    public void Add(StepEstimate step) =>
        rows.Add(step.Time, new(StatusNames.Of(step.Status)), [step.Stages, step.Seconds], new(step.Note.ReplaceLineEndings(" ")));

    public void Flush() => rows.Flush();
}
