using System.Text;
using Mslp.Engine.CaseFiles;
using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Results;
using static System.FormattableString;

namespace Mslp.Engine.Auditing;

/// <summary>Writes a case that is in memory as a folder that stands alone.</summary>
internal sealed class CorrectedCase(ResultFolder folder, string subfolder, Case subject)
{
    private const int Decimals = 6;

    private readonly CaseTables tables = new(subject.Feeder, isScript: true);

    public void Write(CancellationToken cancellation)
    {
        folder.WriteText($"{subfolder}/case.yaml", CaseYaml());
        folder.WriteText($"{subfolder}/network.dss", CaseTables.Script(subject.Feeder));
        tables.WriteMeters(Create("meters.csv"), subject.Estimation.Metering, subject.Evaluation.Metering);
        WriteHistory(cancellation);
        WriteReadings();
        if (!subject.Switching.IsEmpty)
        {
            tables.WriteSwitching(Create("switching.csv"), subject.Switching);
        }

        if (subject.Truth is var (buses, volts))
        {
            var truth = new TruthTable(Create("truth.csv"), [.. buses.Select(tables.Bus)], Decimals);
            for (var row = 0; row < volts.Rows; row++)
            {
                truth.Add(volts.TimeOf(row), volts.Row(row));
            }

            truth.Flush();
        }
    }

    private Stream Create(string name) => folder.Create($"{subfolder}/{name}");

    private string CaseYaml()
    {
        var hasReadings = subject.Estimation.Metering.Channels.Length + subject.Evaluation.Metering.Channels.Length > 0;
        var text = new StringBuilder("# Written by mslp audit, with the findings that it applied. Estimate it with --set audit.use=none.\n")
            .Append("network: network.dss\nmeters: meters.csv\nhistory: history.csv\n")
            .Append(hasReadings ? "readings: readings.csv\n" : "readings: []\n")
            .Append(subject.Switching.IsEmpty ? "" : "switching: switching.csv\n")
            .Append(subject.Truth is null ? "" : "truth: truth.csv\n")
            .Append(Invariant($"time-zone: {SettingText.Of(subject.Zone.Id)}\nstep: {subject.Step.TotalMinutes}min\n"))
            .Append(Invariant($"from: {CsvWriter.Format(subject.From)}\nto: {CsvWriter.Format(subject.To)}\n"))
            .Append(subject.Forbidden.IsEmpty ? "" : $"findings:\n  forbid: {SettingText.Of(subject.Forbidden)}\n");
        static (double, double, double?) Accuracy(Meter meter) =>
            (meter.VoltageErrorPercent, meter.FlowErrorPercent, meter.ReactiveErrorPercent);
        var stated = subject.Estimation.Metering.Meters.Concat(subject.Evaluation.Metering.Meters)
            .Where(meter => Accuracy(meter) != Accuracy(new("", 0))).ToList();
        text.Append(stated.Count == 0 ? "" : "accuracy:\n  meters:\n");
        foreach (var meter in stated)
        {
            text.Append(Invariant($"    {SettingText.Of(meter.Name)}: {{ voltage-percent: {meter.VoltageErrorPercent}, "))
                .Append(Invariant($"flow-percent: {Math.Min(meter.FlowErrorPercent, 100)}"))
                .Append(meter.ReactiveErrorPercent is { } reactive ? Invariant($", reactive-percent: {reactive} }}\n") : " }\n");
        }

        return text.ToString();
    }

    /// <summary>A row holds a whole load, so it has volts only where the load is one customer.</summary>
    private void WriteHistory(CancellationToken cancellation)
    {
        var (kw, kvar) = subject.History;
        var customers = subject.History.Customers.ToLookup(customer => customer.Load);
        var loads = LoadNames.Of(subject.Feeder).Index().Where(load => subject.Feeder.Loads[load.Index].Element?.IsInService != false)
            .Select(load => (load.Index, Name: tables.Element(load.Item), Own: customers[load.Index].ToList() is [var only] ? only : null))
            .ToList();
        var history = new HistoryTable(Create("history.csv"), [.. loads.Select(load => load.Own?.Volts.Columns ?? 0)], Decimals, 3);
        for (var row = 0; row < kw.Rows; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var time = kw.TimeOf(row);
            foreach (var (load, name, own) in loads.Where(load => !double.IsNaN(kw[row, load.Index])))
            {
                history.Add(name, new(time, kw[row, load], kvar[row, load]), own is null ? [] : own.Volts.RowAt(time));
            }
        }

        history.Flush();
    }

    private void WriteReadings()
    {
        var (estimation, evaluation) = (subject.Estimation, subject.Evaluation);
        var readings =
            new ReadingsTable(Create("readings.csv"), estimation.Metering, evaluation.Metering, one => one.IsVoltage ? 4 : Decimals);
        for (var row = 0; row < estimation.Readings.Rows; row++)
        {
            var time = estimation.Readings.TimeOf(row);
            readings.Add(time, estimation.Readings.Row(row), evaluation.Readings.RowAt(time));
        }

        readings.Flush();
    }
}
