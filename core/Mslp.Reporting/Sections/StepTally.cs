using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Reporting.Pages;

namespace Mslp.Reporting.Sections;

/// <summary>How many steps ended in each way, with the first of each as an example.</summary>
internal sealed class StepTally
{
    private readonly (int Count, StepEstimate? First)[] byStatus = new (int, StepEstimate?)[Enum.GetValues<StepStatus>().Length];

    public void Add(StepEstimate step)
    {
        ref var tally = ref byStatus[(int)step.Status];
        tally = (tally.Count + 1, tally.First ?? step);
    }

    public JsonArray ToJson() => Json.List(byStatus.Where(tally => tally.Count > 0).Select(tally => new JsonObject
    {
        ["status"] = StatusNames.Of(tally.First!.Status),
        ["count"] = tally.Count,
        ["time"] = Json.Time(tally.First.Time),
        ["note"] = tally.First.Note,
    }));
}
