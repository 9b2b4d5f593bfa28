using Mslp.Estimation;

namespace Mslp.Results;

/// <summary>Writes <c>loads.csv</c>: the estimated power of each phase of each load.</summary>
internal sealed class LoadsWriter(Stream stream, Feeder feeder) : IResultTable
{
    private const int Decimals = 4;

    private readonly CsvWriter csv = new(stream, "time,load,phase,p_kw,q_kvar");
    private readonly byte[][] names = Names(feeder, LoadNames.Of(feeder));

    public void Add(StepEstimate step)
    {
        for (var phase = 0; phase < names.Length && step.State.Length > 0; phase++)
        {
            csv.Time(step.Time).Cell(names[phase]).Number(step.State[phase], Decimals).Number(step.State[names.Length + phase], Decimals)
                .EndRow();
        }
    }

    public void Flush() => csv.Flush();

    private static byte[][] Names(Feeder feeder, string[] loads) =>
        [.. feeder.LoadPhases.Select(phase => CsvWriter.Encode(loads[phase.Load], PhaseName(feeder, phase.Port)))];

    /// <summary><c>2</c> for phase 2 to neutral or earth, and <c>23</c> for a load between phases 2 and 3.</summary>
    private static string PhaseName(Feeder feeder, Port port)
    {
        int[] conductors = [.. new[] { port.From, port.To }.Where(node => node != Node.Earth).Select(node => feeder.Nodes[node].Conductor)];
        return string.Concat(conductors.Any(conductor => conductor <= 3) ? conductors.Where(conductor => conductor <= 3) : conductors);
    }
}
