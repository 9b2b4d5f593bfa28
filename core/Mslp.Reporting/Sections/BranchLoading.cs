using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Grid;
using Mslp.Reporting.Pages;
using NodaTime;

namespace Mslp.Reporting.Sections;

/// <summary>Each branch's peak and mean loading, and the energy lost.</summary>
internal sealed class BranchLoading(Case subject, Frames frames)
{
    private const int LinesShown = 8;
    private const int TransformersShown = 5;

    private readonly Tally[] tallies = new Tally[subject.Feeder.Branches.Length];
    private readonly Envelope lossKw = new(frames, 1);
    private double drawnKwSum;
    private double generatedKwSum;
    private int steps;

    public void Add(int index, StepEstimate step, ReadOnlySpan<BranchFlow> flows)
    {
        if (flows.IsEmpty)
        {
            return;
        }

        var totalKw = 0.0;
        for (var branch = 0; branch < flows.Length; branch++)
        {
            ref var tally = ref tallies[branch];
            var flow = flows[branch];
            var (percent, amps) = (100 * flow.Loading, double.MaxNumber(flow.Amps1, double.MaxNumber(flow.Amps2, flow.Amps3)));
            var loss = double.IsNaN(flow.LossKw) ? 0 : flow.LossKw;
            (tally.LossKwSum, totalKw) = (tally.LossKwSum + loss, totalKw + loss);
            if (!double.IsNaN(percent))
            {
                (tally.PercentSum, tally.Steps) = (tally.PercentSum + percent, tally.Steps + 1);
            }

            // Without a rating the current decides. Nothing is known of a branch at a step whose voltages there are unknown.
            var isFirst = steps == 0 || double.IsNaN(tally.Amps) || (tally.Steps == 1 && !double.IsNaN(percent));
            if (isFirst || percent > tally.Percent || (tally.Steps == 0 && amps > tally.Amps))
            {
                (tally.Percent, tally.Amps, tally.PeakTime) = (percent, amps, step.Time);
            }
        }

        foreach (var kw in step.State.AsSpan(0, Math.Min(step.State.Length, step.Feeder.State.Phases)))
        {
            (drawnKwSum, generatedKwSum) = (drawnKwSum + double.MaxNumber(kw, 0), generatedKwSum + double.MaxNumber(-kw, 0));
        }

        lossKw.Add(index, [totalKw]);
        steps++;
    }

    public JsonObject? ToJson() => steps == 0 ? null : new()
    {
        ["branches"] = Json.List(Busiest(BranchKind.Transformer, TransformersShown).Concat(Busiest(BranchKind.Line, LinesShown))),
        ["lossKw"] = lossKw.ToJson(0, 3),
        ["lossKwh"] = Kwh(tallies.Sum(tally => tally.LossKwSum)),
        ["lineLossKwh"] = Kwh(OfKind(BranchKind.Line).Sum(branch => tallies[branch].LossKwSum)),
        ["transformerLossKwh"] = Kwh(OfKind(BranchKind.Transformer).Sum(branch => tallies[branch].LossKwSum)),
        ["drawnKwh"] = Kwh(drawnKwSum),
        ["generatedKwh"] = Kwh(generatedKwSum),
    };

    private JsonNode? Kwh(double kwSum) => Json.Number(kwSum * subject.Step.TotalHours, 3);

    private IEnumerable<int> OfKind(BranchKind kind) =>
        Enumerable.Range(0, tallies.Length).Where(branch => subject.Feeder.Branches[branch].Kind == kind);

    /// <summary>Sections of one cable with no load between them carry the same current, and share a row.</summary>
    private IEnumerable<JsonObject> Busiest(BranchKind kind, int most) => OfKind(kind)
        .Where(branch => tallies[branch].Amps > 1e-3)
        .GroupBy(branch => kind == BranchKind.Line
            ? (tallies[branch].PeakTime, Math.Round(tallies[branch].Amps, 1), Math.Round(tallies[branch].Percent, 1))
            : (default, branch, 0))
        .Select(same => new Row(subject.Feeder.Branches[same.First()], tallies[same.First()], same.Count() - 1))
        .OrderByDescending(row => row.Tally.Percent).ThenByDescending(row => row.Tally.Amps)
        .Take(most)
        .Select(row => new JsonObject
        {
            ["name"] = row.Branch.Name,
            ["others"] = row.Others,
            ["bus"] = row.Branch.Terminals[^1].Bus,
            ["time"] = Json.Time(row.Tally.PeakTime),
            ["amps"] = Json.Number(row.Tally.Amps, 2),
            ["percent"] = Json.Number(row.Tally.Percent, 2),
            ["meanPercent"] = Json.Number(row.Tally.PercentSum / row.Tally.Steps, 2),
        });

    private sealed record Row(Branch Branch, Tally Tally, int Others);

    private record struct Tally(double Percent, double Amps, Instant PeakTime, double PercentSum, int Steps, double LossKwSum);
}
