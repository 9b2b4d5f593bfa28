using Mslp.Estimation;

namespace Mslp.Results;

/// <summary>Writes <c>steps.csv</c>: how each step ended.</summary>
internal sealed class StepsWriter(Stream stream) : IResultTable
{
    private readonly CsvWriter csv = new(stream, "time,status,stages,seconds,note");

    public void Add(StepEstimate step) =>
        csv.Time(step.Time).Text(StatusNames.Of(step.Status)).Integer(step.Stages).Number(step.Seconds, 6)
            .Text(step.Note.ReplaceLineEndings(" ")).EndRow();

    public void Flush() => csv.Flush();
}
