using MathNet.Numerics.LinearAlgebra;
using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;

using ComponentTables =
    System.Collections.Generic.Dictionary<string, System.Collections.Generic.List<System.Collections.Generic.Dictionary<string, object>>>;
using Row = System.Collections.Generic.Dictionary<string, object>;

namespace Mslp.Benchmarks;

/// <summary>
/// A case in power-grid-model's terms: the three-wire lines below the head meter, the readings as sensors, and our uncalibrated
/// priors as a sensor on every load. A bus's id is its index.
/// </summary>
internal sealed class PeerProblem
{
    private const int Span = 1_000_000;
    private const int LineIds = Span, LoadIds = 2 * Span, SourceId = 3 * Span, VoltageIds = 4 * Span, FlowIds = 5 * Span, PriorIds =
        6 * Span;

    public PeerProblem(Case input)
    {
        var (feeder, readings) = (input.Feeder, input.Estimation.Readings);
        using var parts =
            PipelineReader.Read("fast", ["calibration.use=none", "screening.use=none"], PluginCatalogue.Load([])).Compose(_ => { });
        Input = input;
        Steps = [.. Enumerable.Range(readings.RowOf(input.From), input.StepCount)
            .GroupBy(row => readings.TimeOf(row).InZone(input.Zone).Date)
            .Select(rows => (Rows: rows, Day: FittedDay.Fit(input, rows.Key, parts)))
            .SelectMany(day => day.Rows.Select(row => Sensors(row, day.Day.Priors[day.Day.Times.IndexOf(readings.TimeOf(row))])))];
        var lines = feeder.Branches.Index().Where(branch => branch.Item.Kind == BranchKind.Line).ToList();
        Buses = [.. lines.SelectMany(line => line.Item.Terminals).Select(end => end.Bus).Distinct()];
        Network = new(Steps[0])
        {
            ["node"] = [.. Buses.Select(bus => new Row { ["id"] = bus, ["u_rated"] = 400 })],
            ["line"] = [.. lines.Select(line => Line(line.Index, line.Item))],
            ["source"] = [new() { ["id"] = SourceId, ["node"] = input.Estimation.Metering.Meters[0].Bus, ["status"] = 1, ["u_ref"] = 1 }],
            ["asym_load"] = [.. feeder.Loads.Select((load, index) =>
                new Row { ["id"] = LoadIds + index, ["node"] = load.Bus, ["status"] = 1, ["type"] = 0 })],
        };
    }

    public Case Input { get; }

    public List<int> Buses { get; }

    public ComponentTables Network { get; }

    public List<ComponentTables> Steps { get; }

    private static Row Line(int index, Branch line)
    {
        var ohms = Matrix<Complex>.Build.Dense(3, 3, (row, column) => -line.AdmittanceSiemens[(6 * row) + 3 + column]).Inverse();
        var (positive, zero) = (ohms[0, 0] - ohms[0, 1], ohms[0, 0] + (2 * ohms[0, 1]));
        return new()
        {
            ["id"] = LineIds + index,
            ["from_node"] = line.Terminals[0].Bus,
            ["to_node"] = line.Terminals[1].Bus,
            ["from_status"] = 1,
            ["to_status"] = 1,
            ["r1"] = positive.Real,
            ["x1"] = positive.Imaginary,
            ["r0"] = zero.Real,
            ["x0"] = zero.Imaginary,
            ["c1"] = 0,
            ["c0"] = 0,
            ["tan1"] = 0,
            ["tan0"] = 0,
        };
    }

    private static Row PowerSensor(int id, int target, int terminal, Func<Quantity, int, (double Value, double Spread)> kilo)
    {
        double[] Each(Quantity quantity, bool spread) =>
            [.. Enumerable.Range(1, 3).Select(phase => 1e3 * (spread ? kilo(quantity, phase).Spread : kilo(quantity, phase).Value))];
        return new()
        {
            ["id"] = id,
            ["measured_object"] = target,
            ["measured_terminal_type"] = terminal,
            ["p_measured"] = Each(Quantity.Kw, false),
            ["q_measured"] = Each(Quantity.Kvar, false),
            ["p_sigma"] = Each(Quantity.Kw, true),
            ["q_sigma"] = Each(Quantity.Kvar, true),
        };
    }

    private ComponentTables Sensors(int row, Prior prior)
    {
        const int BranchFrom = 0, AtSource = 2, AtLoad = 4;
        var (feeder, (metering, readings)) = (Input.Feeder, Input.Estimation);
        var variances = new double[prior.Mean.Length];
        for (var entry = 0; entry < prior.Causes.Values.Length; entry++)
        {
            variances[prior.Causes.RowIndices.Span[entry]] += Math.Pow(prior.Causes.Values.Span[entry], 2);
        }

        double Read(int meter, Quantity quantity, int phase) =>
            readings[row, metering.Channels.IndexOf(new Channel(meter, quantity, phase))];
        (double, double) Expected(int load, Quantity quantity, int phase)
        {
            var index = feeder.LoadPhases.IndexOf(new LoadPhase(load, feeder.ToNeutral(feeder.Loads[load].Bus, phase)!.Value));
            var variable = quantity == Quantity.Kw ? index : feeder.State.Kvar(index);
            return index < 0 ? (0, 0.01) : (prior.Mean.Span[variable], Math.Sqrt(variances[variable]));
        }

        var flows = metering.Meters.Index().Where(meter => meter.Item.Flow is not null).Select(meter => PowerSensor(
            FlowIds + meter.Index,
            meter.Item.Flow!.Arrives ? SourceId : LineIds + meter.Item.Flow.Index,
            meter.Item.Flow.Arrives ? AtSource : BranchFrom,
            (quantity, phase) => (Read(meter.Index, quantity, phase), (0.01 * Math.Abs(Read(meter.Index, quantity, phase))) + 0.05)));
        var loads = feeder.Loads.Select(
            (_, load) => PowerSensor(PriorIds + load, LoadIds + load, AtLoad, (quantity, phase) => Expected(load, quantity, phase)));
        return new()
        {
            ["asym_voltage_sensor"] = [.. metering.Meters.Select((meter, index) => new Row
            {
                ["id"] = VoltageIds + index,
                ["measured_object"] = meter.Bus,
                ["u_sigma"] = 0.15,
                ["u_measured"] = Enumerable.Range(1, 3).Select(phase => Read(index, Quantity.Volts, phase)).ToArray(),
            })],
            ["asym_power_sensor"] = [.. flows, .. loads],
        };
    }
}
