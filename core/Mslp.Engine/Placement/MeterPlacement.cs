using Mslp.Estimation;
using Mslp.Reporting;

namespace Mslp.Engine.Placement;

/// <summary>What <c>mslp place</c> is asked for.</summary>
internal sealed record PlacementRequest(int Count)
{
    /// <summary>The names of the buses that can take a meter; empty for all.</summary>
    public ImmutableArray<string> Among { get; init; } = [];

    /// <summary>
    /// A new meter's voltage error; null for the median that the case's meters state, since it has no past to be calibrated from.
    /// </summary>
    public double? ErrorPercent { get; init; }

    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Told how many rounds are done: one for each meter, and one more.</summary>
    public Action<int> Progress { get; init; } = _ => { };

    public CancellationToken Cancellation { get; init; }
}

/// <summary>Places meters one after another, each where it cuts the mean squared error of all voltages most.</summary>
internal static class MeterPlacement
{
    private const int Steps = 24;

    public static PlacementResult Choose(Case source, Pipeline pipeline, PlacementRequest request)
    {
        var feeder = source.Feeder;
        var candidates = Candidates(source, request);
        var levelVolts = Median(feeder.LoadPhases.Select(phase => feeder.Loads[phase.Load].Bus).DefaultIfEmpty(candidates[0])
            .Select(bus => feeder.Buses[bus].NominalVolts));
        using var parts = pipeline.Compose(request.Warn);
        var samples = SampleSteps.Of(source, pipeline, parts, Steps, request.Cancellation);
        var errorPercent = request.ErrorPercent
            ?? Median(source.Estimation.Metering.Meters.DefaultIfEmpty(new Meter("", 0)).Select(meter => meter.VoltageErrorPercent));
        var (added, errors) = (new List<Meter>(), new List<ExpectedError>());
        while (errors.Count <= request.Count)
        {
            request.Cancellation.ThrowIfCancellationRequested();

            // Each round probes anew with the meters so far. Updating the last round's few probes would soon explain them all away.
            using var posterior = new PosteriorErrors(samples, parts, added);
            if (posterior.StepCount == 0)
            {
                throw new BadInputException(
                    "The power flow has no solution with the expected demand, so no error can be expected. Try mslp check.");
            }

            var gains = added.Count < request.Count ? new MeterGains(candidates, Math.Max(errorPercent / 100, 1e-6)) : null;
            errors.Add(InVolts(posterior, posterior.Variances([], gains is null ? null : gains.Add), levelVolts));
            request.Progress(errors.Count);
            if (gains is not null)
            {
                added.Add(new Meter($"new{added.Count + 1}", gains.Best) { VoltageErrorPercent = errorPercent });
                candidates = candidates.Remove(gains.Best);
            }
        }

        return new PlacementResult([.. added.Select(meter => meter.Bus)], [.. errors], errorPercent, levelVolts);
    }

    private static double Median(IEnumerable<double> values) => values.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : 0;

    private static ExpectedError InVolts(PosteriorErrors posterior, double[] variances, double levelVolts)
    {
        double Rms(int first, int count) => levelVolts * Math.Sqrt(
            Enumerable.Range(first, count).Where(posterior.Counts).Select(cell => variances[cell]).DefaultIfEmpty(double.NaN).Average());
        return new ExpectedError(Rms(0, variances.Length), [.. Enumerable.Range(0, variances.Length / 3).Select(bus => Rms(3 * bus, 3))]);
    }

    /// <summary>
    /// Live buses without an estimation meter. Unless named, not those at a level with no load and no meter, as above a transformer.
    /// </summary>
    private static ImmutableArray<int> Candidates(Case source, PlacementRequest request)
    {
        var feeder = source.Feeder;
        var metered = source.Estimation.Metering.Meters.Select(meter => meter.Bus).ToHashSet();
        var levels = feeder.Loads.Select(load => load.Bus).Concat(metered).Select(bus => feeder.Buses[bus].NominalVolts).ToHashSet();
        var offered = request.Among.IsEmpty
            ? Enumerable.Range(0, feeder.Buses.Length)
                .Where(bus => levels.Any(level => Math.Abs((feeder.Buses[bus].NominalVolts / level) - 1) < 0.2))
            : NamedItems.Find(request.Among, [.. feeder.Buses.Select(bus => bus.Name)], "--among", "a bus of the network");
        ImmutableArray<int> candidates =
        [
            .. offered.Where(bus => !metered.Contains(bus) && feeder.Buses[bus].NominalVolts > 0
                && Enumerable.Range(1, 3).Any(phase => feeder.ToNeutral(bus, phase) is not null)),
        ];
        return candidates.Length >= request.Count ? candidates : throw new BadInputException(FormattableString.Invariant(
            $"--add is {request.Count}, but the number of live buses that can take a meter and have none is {candidates.Length}."));
    }
}
