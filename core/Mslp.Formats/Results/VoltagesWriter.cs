using System.Runtime.CompilerServices;
using NodaTime;

namespace Mslp.Formats.Results;

/// <summary>Writes <c>voltages.csv</c> to any stream. Call <see cref="Flush"/> at the end, or whenever the rows are wanted.</summary>
internal sealed class VoltagesWriter(Stream stream, IEnumerable<string> busNames) : IResultTable
{
    public const string Header = "time,bus,v1,v2,v3,sd1,sd2,sd3";

    /// <summary>One more than millivolts need, so that rounding cannot make two runs differ by a millivolt.</summary>
    public const int VoltDecimals = 4;

    private readonly CsvWriter csv = new(stream, Header);
    private readonly byte[][] buses = [.. busNames.Select(CsvWriter.Encode)];

    public VoltagesWriter(Stream stream, Feeder feeder)
        : this(stream, feeder.Buses.Select(bus => bus.Name))
    {
    }

    public void Add(StepEstimate step) => Add(step.Time, step.Volts, step.SpreadVolts);

    /// <summary>Writes a row for every bus, from three values for each. A step without volts has no rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Instant time, ReadOnlySpan<double> volts, ReadOnlySpan<double> spreads)
    {
        for (var at = 0; at < volts.Length; at += 3)
        {
            csv.Time(time).Cell(buses[at / 3]).Number(volts[at], VoltDecimals).Number(volts[at + 1], VoltDecimals).Number(volts[at + 2], VoltDecimals);
            if (spreads.IsEmpty)
            {
                csv.Cell(",,"u8);
            }
            else
            {
                for (var phase = at; phase < at + 3; phase++)
                {
                    csv.Number(double.IsNaN(volts[phase]) ? double.NaN : spreads[phase], VoltDecimals);
                }
            }

            csv.EndRow();
        }
    }

    public void Flush() => csv.Flush();
}
