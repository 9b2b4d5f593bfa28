using Mslp.Engine.Simulation.Events;
using Mslp.Engine.Simulation.Records;
using Mslp.Estimation;
using NodaTime;

namespace Mslp.Engine.Simulation;

/// <summary>Simulates a case in memory, with the same numbers as the files of <c>mslp simulate</c> hold.</summary>
internal static class SimulatedCase
{
    public static Case Of(Feeder feeder, SimulationOptions options) => Of(new SimulatedFeeder(feeder, options));

    /// <summary>For a caller who also wants the answers: <see cref="SimulatedFeeder.Events"/> and its records' faults.</summary>
    public static Case Of(SimulatedFeeder simulated)
    {
        var options = simulated.Options;
        List<SimulatedStep> steps = [.. simulated.Steps()];
        List<LoggedHour[]> hours = [.. steps.Select(step => step.Hour).OfType<LoggedHour[]>()];
        return new Case
        {
            Feeder = simulated.Written,
            Zone = DateTimeZone.Utc,
            From = options.From,
            To = options.To,
            History = new History(OfLoads(hour => hour.Kw), OfLoads(hour => hour.Kvar))
            {
                Customers = [.. simulated.Customers.Index().Where(one => one.Item.VoltsColumns > 0 || one.Item.WrittenLoad is null)
                    .Select(one => new Customer(
                        one.Item.Name,
                        one.Item.WrittenLoad,
                        Hourly(hour => [hour[one.Index].Power.Kw, hour[one.Index].Power.Kvar]),
                        Hourly(hour => hour[one.Index].Volts)))],
            },
            Estimation = new MeterReadings(simulated.Estimation, ByStep(options.Start, step => step.Estimation)),
            Evaluation = new MeterReadings(simulated.Layout.Evaluation, ByStep(options.Start, step => step.Evaluation)),
            Truth = new Truth(simulated.TruthBuses, ByStep(options.From, step => step.Truth)),
            Switching = options.EventsAreTold ? EventPlan.Told(simulated.Events, options.To) : [],
        };

        TimeTable OfLoads(Func<PastHour, double> power) =>
            Hourly(hour => [.. hour.Take(simulated.Written.Loads.Length).Select(logged => power(logged.Power))]);

        TimeTable Hourly(Func<LoggedHour[], double[]> row) => Table(options.Start, Duration.FromHours(1), [.. hours.Select(row)]);

        TimeTable ByStep(Instant start, Func<SimulatedStep, double[]> row) =>
            Table(start, SimulationOptions.Step, [.. steps.Where(step => step.Time >= start).Select(row)]);
    }

    private static TimeTable Table(Instant start, Duration step, List<double[]> rows) =>
        new(start, step, rows.Count, rows[0].Length, [.. rows.SelectMany(row => row)]);
}
