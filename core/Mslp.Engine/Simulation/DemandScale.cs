using NodaTime;

namespace Mslp.Engine.Simulation;

/// <summary>Finds the factor, at most 1, on all simulated powers with which a feeder can carry them.</summary>
internal static class DemandScale
{
    private const double LargestDeviation = 0.08;
    private const int MostAttempts = 25;

    public static double Find(Feeder feeder, IPreparedPowerFlow flow, SimulationOptions options)
    {
        var idle = Magnitudes(feeder, flow, new double[feeder.State.Count]);
        double[][] samples = [.. Samples(feeder, options, new(2025, 1, 20)), .. Samples(feeder, options, new(2025, 6, 20))];
        var scale = 1.0;
        for (var attempt = 0; attempt < MostAttempts && idle is not null; attempt++)
        {
            var deviation = 0.0;
            foreach (var sample in samples.TakeWhile(_ => double.IsFinite(deviation)))
            {
                double[] state = [.. sample.Select((value, variable) => variable < 2 * feeder.State.Phases ? scale * value : 0)];
                var volts = Magnitudes(feeder, flow, state);
                deviation = Math.Max(
                    deviation, volts?.Zip(idle, (now, rest) => Math.Abs((now / rest) - 1)).Max() ?? double.PositiveInfinity);
            }

            if (deviation <= 1.05 * LargestDeviation)
            {
                return scale;
            }

            scale *= double.IsFinite(deviation) ? LargestDeviation / deviation : 0.4;
        }

        throw new BadInputException(
            "The network has no power flow even with almost no demand. Look for a load whose current has no way back to the source.");
    }

    /// <summary>Each hour of two days.</summary>
    private static IEnumerable<double[]> Samples(Feeder feeder, SimulationOptions options, LocalDate day)
    {
        var (neighbourhood, start) = (new Neighbourhood(feeder, options), (options with { FirstDay = day }).From);
        return Enumerable.Range(0, 2 * SimulationOptions.StepsPerDay)
            .Select(step => neighbourhood.Next(start + (SimulationOptions.Step * step)))
            .Where((_, step) => step % SimulationOptions.StepsPerHour == 0);
    }

    private static double[]? Magnitudes(Feeder feeder, IPreparedPowerFlow flow, double[] state)
    {
        var solution = flow.Solve(new PowerFlowRequest(state) { WatchedOnly = true, Tolerance = 1e-5 });
        return solution.Failure is null ? [.. feeder.LoadPhases.Select(phase => phase.Port.Across(solution.Volts.Span).Magnitude)] : null;
    }
}
