using Mslp.Engine.CaseFiles;
using Mslp.Engine.Simulation.Events;
using Mslp.Engine.Simulation.Records;

namespace Mslp.Engine.Simulation;

/// <summary>Streams the tables of a simulated case.</summary>
internal static class SimulatedTables
{
    /// <param name="progress">Told after each step how many are done.</param>
    public static void Write(
        SimulatedFeeder simulated, CaseTables tables, Func<string, Stream> create, Action<int> progress, CancellationToken cancellation)
    {
        tables.WriteMeters(create("meters.csv"), simulated.Estimation, simulated.Layout.Evaluation);
        var readings =
            new ReadingsTable(create("readings.csv"), simulated.Estimation, simulated.Layout.Evaluation, ImperfectMeters.Decimals);
        var history = new HistoryTable(
            create("history.csv"), [.. simulated.Customers.Select(one => one.VoltsColumns)],
            SmartMeters.PowerDecimals, SmartMeters.VoltsDecimals);
        var truth = new TruthTable(create("truth.csv"), [.. simulated.TruthBuses.Select(tables.Bus)], SimulatedFeeder.TruthDecimals);
        if (simulated.Options.EventsAreTold)
        {
            tables.WriteSwitching(create("switching.csv"), EventPlan.Told(simulated.Events, simulated.Options.To));
        }

        byte[][] names = [.. simulated.Customers.Select(customer => tables.Element(customer.Name))];
        foreach (var (index, step) in simulated.Steps().Index())
        {
            cancellation.ThrowIfCancellationRequested();
            readings.Add(step.Time, step.Estimation, step.Evaluation);
            foreach (var (customer, (power, volts)) in (step.Hour ?? []).Index())
            {
                history.Add(names[customer], power, volts);
            }

            truth.Add(step.Time, step.Truth);
            progress(index + 1);
        }

        readings.Flush();
        history.Flush();
        truth.Flush();
    }
}
