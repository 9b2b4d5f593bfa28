using Mslp.Results;
using NodaTime;

namespace Mslp.Engine.CaseFiles;

/// <summary>Writes the known voltages of a simulated case.</summary>
internal sealed class TruthTable(Stream stream, byte[][] buses, int decimals)
{
    private readonly CsvWriter csv = new(stream, "time,bus,v1,v2,v3");

    /// <param name="volts">Three for each bus, or none at all.</param>
    public void Add(Instant time, ReadOnlySpan<double> volts)
    {
        for (var at = 0; at < volts.Length; at += 3)
        {
            csv.Time(time).Cell(buses[at / 3]).Number(volts[at], decimals).Number(volts[at + 1], decimals).Number(volts[at + 2], decimals);
            csv.EndRow();
        }
    }

    public void Flush() => csv.Flush();
}
