using System.Runtime.CompilerServices;
using Mslp.Estimation;
using NodaTime;

namespace Mslp.Results;

/// <summary>Writes <c>voltages</c> to any stream. Call <see cref="Flush"/> at the end, or for CSV whenever the rows are wanted.</summary>
/// <param name="chosen">The indices of the buses to write; null for all.</param>
internal sealed class VoltagesWriter(
    Stream stream, IEnumerable<string> busNames, ResultFormat format = ResultFormat.Csv, IReadOnlySet<int>? chosen = null) : IResultTable
{
    public const string Header = "time,bus,v1,v2,v3,sd1,sd2,sd3";

    /// <summary>One more than millivolts need, so that rounding cannot make two runs differ by a millivolt.</summary>
    public const int VoltDecimals = 4;

    private static readonly RowLayout Layout = new(["bus"], [.. Header.Split(',')[2..].Select(name => (name, VoltDecimals))]);

    private readonly IRowWriter rows = IRowWriter.Open(stream, Layout, format);
    private readonly (int Index, TextCells Name)[] buses =
        [.. busNames.Index().Where(bus => chosen?.Contains(bus.Index) ?? true).Select(bus => (bus.Index, new TextCells(bus.Item)))];

    public VoltagesWriter(Stream stream, Feeder feeder, ResultFormat format = ResultFormat.Csv, IReadOnlySet<int>? chosen = null)
        : this(stream, feeder.Buses.Select(bus => bus.Name), format, chosen)
    {
    }

    public void Add(StepEstimate step) => Add(step.Time, step.Volts, step.SpreadVolts);

    /// <summary>Writes a row for every bus, from three values for each. A step without volts has no rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Instant time, ReadOnlySpan<double> volts, ReadOnlySpan<double> spreads)
    {
        Span<double> numbers = stackalloc double[6];
        foreach (var (bus, name) in volts.IsEmpty ? [] : buses)
        {
            for (int phase = 0, at = 3 * bus; phase < 3; phase++, at++)
            {
                (numbers[phase], numbers[3 + phase]) = (volts[at], spreads.IsEmpty || double.IsNaN(volts[at]) ? double.NaN : spreads[at]);
            }

            rows.Add(time, name, numbers);
        }
    }

    public void Flush() => rows.Flush();
}
