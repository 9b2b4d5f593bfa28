using System.Text;
using System.Text.Json.Nodes;
using Mslp.Estimation;
using NodaTime;

namespace Mslp.Reporting.Tests;

/// <summary>Small cases without meters, and steps whose voltages a test chooses.</summary>
internal static class Street
{
    public static readonly Instant Start = Instant.FromUtc(2025, 1, 6, 0, 0);
    public static readonly Duration Step = Duration.FromMinutes(15);

    /// <summary>Buses b0, b1 and so on at 230 V, each on a line of 0.1 ohm and 100 A from its parent.</summary>
    public static Feeder Of(int[] parents, string more = "")
    {
        var lines = parents.Select((parent, bus) =>
            $"new line.l{bus + 1} bus1=b{parent} bus2=b{bus + 1} r1=1 r0=1 x1=0 x0=0 c1=0 c0=0 length=0.1 units=km normamps=100");
        var feeder = DssReader.Parse($"new circuit.street basekv=0.4 bus1=b0\n{string.Join('\n', lines)}\n{more}").Feeder;
        return feeder.WithBuses((bus, _) => bus with { NominalVolts = 230 });
    }

    public static Feeder WithBuses(this Feeder feeder, Func<Bus, int, Bus> change) =>
        new([.. feeder.Buses.Select(change)], feeder.Nodes, feeder.Branches, feeder.Sources, feeder.Loads);

    public static Case Case(Feeder feeder, int steps)
    {
        var (none, hours) =
            (new TimeTable(Start, Step, steps, 0, []), new TimeTable(Start, Duration.FromHours(1), 0, feeder.Loads.Length, []));
        return new Case
        {
            Feeder = feeder,
            Zone = DateTimeZone.Utc,
            From = Start,
            To = Start + (Step * steps),
            History = new History(hours, hours),
            Estimation = new MeterReadings(new Metering([], []), none),
            Evaluation = new MeterReadings(new Metering([], []), none),
        };
    }

    /// <summary>A step with the given volts for each bus and phase, and no phasors.</summary>
    public static StepEstimate At(Feeder feeder, int step, Func<int, int, double> volts, double? spread = null) =>
        new(Start + (Step * step), StepStatus.Converged)
        {
            Feeder = feeder,
            Volts = [.. Enumerable.Range(0, 3 * feeder.Buses.Length).Select(cell => volts(cell / 3, (cell % 3) + 1))],
            SpreadVolts = spread is { } each ? [.. Enumerable.Repeat(each, 3 * feeder.Buses.Length)] : [],
        };

    /// <summary>Takes the supply from some phases of some buses.</summary>
    public static StepEstimate Without(this StepEstimate step, GridEvent outage, params int[] buses)
    {
        ImmutableArray<int> cells = [.. buses.SelectMany(bus => outage.Phases.Select(phase => (3 * bus) + phase - '1'))];
        return step with
        {
            Volts = [.. step.Volts.Select((volts, cell) => cells.Contains(cell) ? 0 : volts)],
            Unsupplied = cells,
            Events = step.Events.Add(outage),
        };
    }

    public static StepEstimate WithUnknown(this StepEstimate step, int bus) => step with
    {
        Volts = [.. step.Volts.Select((volts, cell) => cell / 3 == bus ? double.NaN : volts)],
        Unknown = [3 * bus, (3 * bus) + 1, (3 * bus) + 2],
    };

    /// <summary>Gives a case a meter of three voltages at each of some buses, which reads the same on all.</summary>
    public static Case WithMeters(this Case subject, Func<int, double> readingAtStep, params int[] buses) => subject with
    {
        Estimation = new(
            new([.. buses.Select(bus => new Meter($"m{bus}", bus))],
                [.. Enumerable.Range(0, 3 * buses.Length).Select(at => new Channel(at / 3, Quantity.Volts, (at % 3) + 1))]),
            new(Start, Step, subject.StepCount, 3 * buses.Length,
                [.. Enumerable.Range(0, subject.StepCount).SelectMany(step => Enumerable.Repeat(readingAtStep(step), 3 * buses.Length))])),
    };

    /// <summary>Substations t0, t1 and so on. Bus 1 + 2n is the head of the nth, and bus 2 + 2n has its load.</summary>
    public static Feeder Town(int substations) => DssReader.Parse(
        "new circuit.town basekv=10 bus1=mv\n" + string.Concat(Enumerable.Range(0, substations).Select(n => $"""
            new transformer.t{n} buses=[mv h{n}] conns=[delta wye] kvs=[10 0.4] kvas=[400 400]
            new line.l{n} bus1=h{n} bus2=e{n}
            new load.c{n} bus1=e{n} kv=0.4 kw=1

            """))).Feeder;

    /// <summary>Adds phasors of the step's magnitudes, 120 degrees apart.</summary>
    public static StepEstimate WithPhasors(this StepEstimate step, int rotation = -1) => step with
    {
        NodeVolts = [.. step.Feeder.Nodes.Select(node =>
            Complex.FromPolarCoordinates(
                step.Volts[(3 * node.Bus) + node.Conductor - 1], rotation * (node.Conductor - 1) * 2 * Math.PI / 3))],
    };

    public static ReportBuilder Report(Case subject, Func<int, StepEstimate> step, LimitSettings? limits = null)
    {
        var report = new ReportBuilder(subject, limits ?? new LimitSettings());
        for (var index = 0; index < subject.StepCount; index++)
        {
            report.Add(step(index));
        }

        return report;
    }

    public static string Text(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static string[] ViolationRows(this ReportBuilder report) => Text(report.WriteViolations).TrimEnd('\n').Split('\n')[1..];

    public static JsonNode Data(this ReportBuilder report) =>
        JsonNode.Parse(Text(stream => report.WriteJson(stream, new ReportHeading("street"))))!;
}
