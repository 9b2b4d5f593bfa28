using Mslp.Engine.Simulation.Records;
using Mslp.Results;
using NodaTime;

namespace Mslp.Engine.Simulation;

/// <summary>Streams the four tables of a simulated case.</summary>
internal sealed class SimulatedTables
{
    private readonly SimulatedFeeder simulated;
    private readonly Channel[] columns;
    private readonly MeterRow[] estimation;
    private readonly MeterRow[] evaluation;
    private readonly byte[][] loads;
    private readonly byte[][] buses;
    private readonly bool hasOnePhaseVolts;
    private readonly bool hasThreePhaseVolts;

    public SimulatedTables(SimulatedFeeder simulated)
    {
        var layout = simulated.Layout;
        this.simulated = simulated;
        columns =
            [.. ColumnsOf(simulated.Estimation).Concat(ColumnsOf(layout.Evaluation)).Distinct().OrderBy(one => (one.Quantity, one.Phase))];
        (estimation, evaluation) = (Rows(simulated.Estimation), Rows(layout.Evaluation));
        loads = [.. simulated.Customers.Select(customer => CsvWriter.Quote(customer.Name))];
        hasOnePhaseVolts = simulated.Customers.Any(customer => customer.VoltsColumns == 1);
        hasThreePhaseVolts = simulated.Customers.Any(customer => customer.VoltsColumns == 3);
        buses = [.. simulated.TruthBuses.Select(bus => CsvWriter.Quote(Feeder.Buses[bus].Name))];
    }

    private Feeder Feeder => simulated.Written;

    /// <param name="progress">Told after each step how many are done.</param>
    public void Write(Func<string, Stream> create, Action<int> progress, CancellationToken cancellation)
    {
        var meters = new CsvWriter(create("meters.csv"), "meter,bus,role,fed_by,feeds");
        var readings =
            new CsvWriter(create("readings.csv"), string.Join(',', ["time", "meter", .. columns.Select(NameOf)]));
        var history = new CsvWriter(
            create("history.csv"), $"time,load,p_kw,q_kvar{(hasOnePhaseVolts ? ",v" : "")}{(hasThreePhaseVolts ? ",v1,v2,v3" : "")}");
        var truth = new CsvWriter(create("truth.csv"), "time,bus,v1,v2,v3");
        WriteMeters(meters, simulated.Estimation, "estimation");
        WriteMeters(meters, simulated.Layout.Evaluation, "evaluation");
        foreach (var (index, step) in simulated.Steps().Index())
        {
            cancellation.ThrowIfCancellationRequested();
            WriteReadings(readings, step.Time, estimation, step.Estimation);
            WriteReadings(readings, step.Time, evaluation, step.Evaluation);
            WriteHistory(history, step.Hour ?? []);
            WriteTruth(truth, step);
            progress(index + 1);
        }

        Array.ForEach([meters, readings, history, truth], table => table.Flush());
    }

    /// <summary>Each channel's column. A voltage on phase 0 stands for <c>v</c>.</summary>
    private static Channel[] ColumnsOf(Metering metering) =>
        [.. metering.Channels.Select(one => new Channel(0, one.Quantity, metering.Meters[one.Meter].HasUnknownPhase ? 0 : one.Phase))];

    private static string NameOf(Channel column) => column is { Quantity: Quantity.Volts, Phase: 0 } ? "v" : column.Column;

    private MeterRow[] Rows(Metering metering)
    {
        var channels = ColumnsOf(metering).Index().ToDictionary(one => (metering.Channels[one.Index].Meter, one.Item), one => one.Index);
        return
        [
            .. metering.Meters.Select((meter, index) =>
                new MeterRow(CsvWriter.Quote(meter.Name), [.. columns.Select(column => channels.GetValueOrDefault((index, column), -1))])),
        ];
    }

    private void WriteMeters(CsvWriter csv, Metering metering, string role)
    {
        foreach (var meter in metering.Meters)
        {
            var element = CsvWriter.Quote(meter.Flow switch
            {
                { Kind: ElementKind.Branch } flow => Feeder.Branches[flow.Index].Name,
                { Kind: ElementKind.Source } flow => Feeder.Sources[flow.Index].Name,
                _ => "",
            });
            var arrives = meter.Flow?.Arrives == true;
            csv.Cell(CsvWriter.Quote(meter.Name)).Cell(CsvWriter.Quote(Feeder.Buses[meter.Bus].Name)).Text(role)
                .Cell(arrives ? element : []).Cell(arrives ? [] : element).EndRow();
        }
    }

    private void WriteReadings(CsvWriter csv, Instant time, MeterRow[] meters, double[] values)
    {
        foreach (var (name, channels) in meters)
        {
            if (channels.All(channel => channel < 0 || double.IsNaN(values[channel])))
            {
                continue;
            }

            csv.Time(time).Cell(name);
            for (var column = 0; column < columns.Length; column++)
            {
                csv.Number(channels[column] < 0 ? double.NaN : values[channels[column]], ImperfectMeters.Decimals(columns[column]));
            }

            csv.EndRow();
        }
    }

    private void WriteHistory(CsvWriter csv, LoggedHour[] hour)
    {
        foreach (var (customer, (power, volts)) in hour.Index())
        {
            csv.Time(power.Time).Cell(loads[customer])
                .Number(power.Kw, SmartMeters.PowerDecimals).Number(power.Kvar, SmartMeters.PowerDecimals);
            if (hasOnePhaseVolts)
            {
                csv.Number(volts.Length == 1 ? volts[0] : double.NaN, SmartMeters.VoltsDecimals);
            }

            for (var phase = 0; phase < 3 && hasThreePhaseVolts; phase++)
            {
                csv.Number(volts.Length == 3 ? volts[phase] : double.NaN, SmartMeters.VoltsDecimals);
            }

            csv.EndRow();
        }
    }

    private void WriteTruth(CsvWriter csv, SimulatedStep step)
    {
        for (var at = 0; at < step.Truth.Length; at += 3)
        {
            csv.Time(step.Time).Cell(buses[at / 3]);
            foreach (var volts in step.Truth.AsSpan(at, 3))
            {
                csv.Number(volts, SimulatedFeeder.TruthDecimals);
            }

            csv.EndRow();
        }
    }

    /// <summary>A meter's name, and its channel for each column of the readings, or -1.</summary>
    private sealed record MeterRow(byte[] Name, int[] Channels);
}
