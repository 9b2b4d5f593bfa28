using System.Runtime.CompilerServices;
using System.Text;
using Mslp.Estimation;

namespace Mslp.Results;

/// <summary>Writes <c>branches.csv</c>: what each line, switch and transformer carries.</summary>
internal sealed class BranchesWriter(Stream stream, Feeder feeder, StepFlows flows) : IResultTable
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
        var all = flows.Of(step);
        var numbers = new FixedPoint();
        ReadOnlySpan<byte> stamp = Encoding.UTF8.GetBytes(CsvWriter.Format(step.Time) + ",");
        foreach (var (index, name) in all.IsEmpty ? [] : branches)
        {
            var (flow, end) = (all[index], stamp.Length + name.Length);
            var row = csv.Reserve(end + (5 * (FixedPoint.LongestBytes + 1)) + 1);
            stamp.CopyTo(row);
            name.CopyTo(row[stamp.Length..]);
            end = numbers.Append(flow.Amps1, 2, row, end);
            end = numbers.Append(flow.Amps2, 2, row, end);
            end = numbers.Append(flow.Amps3, 2, row, end);
            end = numbers.Append(100 * flow.Loading, 1, row, end);
            end = numbers.Append(flow.LossKw, 4, row, end);
            row[end] = (byte)'\n';
            csv.Advance(end + 1);
        }
    }

    public void Flush() => csv.Flush();
}
