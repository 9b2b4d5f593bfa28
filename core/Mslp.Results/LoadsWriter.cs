using System.Runtime.CompilerServices;
using Mslp.Estimation;

namespace Mslp.Results;

/// <summary>Writes <c>loads</c>: the estimated power of each phase of each load that has a supply at the step.</summary>
/// <param name="buses">The buses whose loads to write; null for all.</param>
internal sealed class LoadsWriter(Stream stream, ResultFormat format, IReadOnlySet<int>? buses) : IResultTable
{
    private static readonly RowLayout Layout = new(["load", "phase"], [("p_kw", 4), ("q_kvar", 4)]);

    private readonly IRowWriter rows = IRowWriter.Open(stream, Layout, format);
    private Feeder? named;
    private (int Index, TextCells Name)[] phases = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(StepEstimate step)
    {
        // Switching and the audit change which loads have a supply, and on which phases.
        if (!ReferenceEquals(named, step.Feeder))
        {
            (named, phases) = (step.Feeder, PhasesOf(step.Feeder));
        }

        var count = step.Feeder.LoadPhases.Length;
        foreach (var (index, name) in step.State.Length == 0 ? [] : phases)
        {
            rows.Add(step.Time, name, [step.State[index], step.State[count + index]]);
        }
    }

    public void Flush() => rows.Flush();

    /// <summary><c>2</c> for phase 2 to neutral or earth, and <c>23</c> for a load between phases 2 and 3.</summary>
    private static string PhaseName(Feeder feeder, Port port)
    {
        int[] conductors = [.. new[] { port.From, port.To }.Where(node => node != Node.Earth).Select(node => feeder.Nodes[node].Conductor)];
        return string.Concat(conductors.Any(conductor => conductor <= 3) ? conductors.Where(conductor => conductor <= 3) : conductors);
    }

    private (int, TextCells)[] PhasesOf(Feeder feeder)
    {
        var loads = LoadNames.Of(feeder);
        return [.. feeder.LoadPhases.Index().Where(phase => buses?.Contains(feeder.Loads[phase.Item.Load].Bus) ?? true)
            .Select(phase => (phase.Index, new TextCells(loads[phase.Item.Load], PhaseName(feeder, phase.Item.Port))))];
    }
}
