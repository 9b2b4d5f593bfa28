using System.Runtime.CompilerServices;
using Mslp.Grid;

namespace Mslp.Formats.Results;

/// <summary>Writes <c>branches.csv</c>: what each line, switch and transformer carries.</summary>
internal sealed class BranchesWriter(Stream stream, Feeder feeder) : IResultTable
{
    private readonly CsvWriter csv = new(stream, "time,branch,i1_a,i2_a,i3_a,loading_percent,loss_kw");
    private readonly (int Index, byte[] Name)[] branches =
    [
        .. feeder.Branches.Index()
            .Where(branch => branch.Item.Kind is BranchKind.Line or BranchKind.Switch or BranchKind.Transformer)
            .Select(branch => (branch.Index, CsvWriter.Encode(branch.Item.Name))),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(StepEstimate step)
    {
        if (step.NodeVolts.Length == 0)
        {
            return;
        }

        foreach (var (index, name) in branches)
        {
            var flow = BranchFlows.Of(step.Feeder, index, step.NodeVolts);
            csv.Time(step.Time).Cell(name).Number(flow.Amps1, 2).Number(flow.Amps2, 2).Number(flow.Amps3, 2)
                .Number(100 * flow.Loading, 1).Number(flow.LossKw, 4).EndRow();
        }
    }

    public void Flush() => csv.Flush();
}
