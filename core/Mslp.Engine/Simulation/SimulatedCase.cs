using Mslp.Estimation;
using NodaTime;

namespace Mslp.Engine.Simulation;

/// <summary>Simulates a case in memory, with the same numbers as the files of <c>mslp simulate</c> hold.</summary>
internal static class SimulatedCase
{
    public static Case Of(Feeder feeder, SimulationOptions options)
    {
        var simulated = new SimulatedFeeder(feeder, options);
        List<SimulatedStep> steps = [.. simulated.Steps()];
        List<PastHour[]> hours = [.. steps.Select(step => step.Hour).OfType<PastHour[]>()];
        return new Case
        {
            Feeder = feeder,
            Zone = DateTimeZone.Utc,
            From = options.From,
            To = options.To,
            History = new History(Hourly(hour => hour.Kw), Hourly(hour => hour.Kvar)),
            Estimation = new MeterReadings(simulated.Layout.Estimation, ByStep(options.Start, step => step.Estimation)),
            Evaluation = new MeterReadings(simulated.Layout.Evaluation, ByStep(options.Start, step => step.Evaluation)),
            Truth = new Truth(simulated.TruthBuses, ByStep(options.From, step => step.Truth)),
        };

        TimeTable Hourly(Func<PastHour, double> power) =>
            Table(options.Start, Duration.FromHours(1), [.. hours.Select(hour => hour.Select(power).ToArray())]);

        TimeTable ByStep(Instant start, Func<SimulatedStep, double[]> row) =>
            Table(start, SimulationOptions.Step, [.. steps.Where(step => step.Time >= start).Select(row)]);
    }

    private static TimeTable Table(Instant start, Duration step, List<double[]> rows) =>
        new(start, step, rows.Count, rows[0].Length, [.. rows.SelectMany(row => row)]);
}
