using System.Runtime.CompilerServices;
using Mslp.Estimation;

namespace Mslp.Results;

/// <summary>Writes <c>branches</c>: what each line, switch and transformer carries.</summary>
/// <param name="buses">The buses whose branches to write; null for all.</param>
internal sealed class BranchesWriter(Stream stream, Feeder feeder, StepFlows flows, ResultFormat format, IReadOnlySet<int>? buses)
    : IResultTable
{
    private static readonly RowLayout Layout =
        new(["branch"], [("i1_a", 2), ("i2_a", 2), ("i3_a", 2), ("loading_percent", 1), ("loss_kw", 4)]);

    private readonly IRowWriter rows = IRowWriter.Open(stream, Layout, format);
    private readonly (int Index, TextCells Name)[] branches =
    [
        .. feeder.Branches.Index()
            .Where(branch => branch.Item.Kind is BranchKind.Line or BranchKind.Switch or BranchKind.Transformer)
            .Where(branch => buses is null || branch.Item.Terminals.Any(end => buses.Contains(end.Bus)))
            .Select(branch => (branch.Index, new TextCells(branch.Item.Name))),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(StepEstimate step)
    {
        var all = flows.Of(step);
        foreach (var (index, name) in all.IsEmpty ? [] : branches)
        {
            ref readonly var flow = ref all[index];
            rows.Add(step.Time, name, [flow.Amps1, flow.Amps2, flow.Amps3, 100 * flow.Loading, flow.LossKw]);
        }
    }

    public void Flush() => rows.Flush();
}
