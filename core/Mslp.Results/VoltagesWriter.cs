using System.Runtime.CompilerServices;
using System.Text;
using Mslp.Estimation;
using NodaTime;

namespace Mslp.Results;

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
        var numbers = new FixedPoint();
        ReadOnlySpan<byte> stamp = Encoding.UTF8.GetBytes(CsvWriter.Format(time) + ",");
        for (var bus = 0; bus < volts.Length / 3; bus++)
        {
            ReadOnlySpan<byte> name = buses[bus];
            var end = stamp.Length + name.Length;
            var row = csv.Reserve(end + (6 * (FixedPoint.LongestBytes + 1)) + 1);
            stamp.CopyTo(row);
            name.CopyTo(row[stamp.Length..]);
            for (var at = 3 * bus; at < 3 * (bus + 1); at++)
            {
                end = numbers.Append(volts[at], VoltDecimals, row, end);
            }

            for (var at = 3 * bus; at < 3 * (bus + 1); at++)
            {
                end = numbers.Append(spreads.IsEmpty || double.IsNaN(volts[at]) ? double.NaN : spreads[at], VoltDecimals, row, end);
            }

            row[end] = (byte)'\n';
            csv.Advance(end + 1);
        }
    }

    public void Flush() => csv.Flush();
}
