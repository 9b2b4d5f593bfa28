using static Mslp.Testing.Demands;

namespace Mslp.Testing;

/// <summary>Checks the two plugins that work in every stage.</summary>
internal static class StageChecks
{
    private const int Stages = 8;

    public static void Verify(ISensitivity plugin) => Given("two states in turn", () =>
    {
        var model = new ReferenceFeeder(Samples.Feeder());
        var prepared = plugin.Prepare(model);
        foreach (var state in new[] { model.State(_ => 0.5), model.State(load => 1.5 + load) })
        {
            var found = prepared.Compute(new SolvedState(state, model.Solve(state).Volts));
            var expected = model.Linearise(state);
            RequireCount(found.Channels, expected.Channels, "channels");
            RequireNumbers(found.Values.Span, expected.Values.Length, "sensitivities");
            foreach (var (index, channel) in model.Metering.Channels.Index())
            {
                var variables = Enumerable.Range(0, state.Length).ToList();
                Require(
                    variables.Max(one => Math.Abs(found[index, one] - expected[index, one])) <= 0.01 * variables.Max(
                        one => Math.Abs(expected[index, one])),
                    $"its derivatives of {channel.Column} at the meter \"{model.Metering.Meters[channel.Meter].Name}\" "
                    + "are more than 1% off");
            }
        }
    });

    public static void Verify(ICorrection plugin)
    {
        var model = new ReferenceFeeder(Samples.Feeder());
        var prior = model.Prior();
        var measured = model.Measure(model.State(load => load == 2 ? 2.2 : 1.2));
        IPreparedCorrection prepared = null!;
        double[] first = [];
        Given("more demand than expected", () =>
        {
            prepared = plugin.Prepare(new CorrectionSetup(model.Feeder, model.Metering));
            first = Estimate(measured);
            Require(VoltageError(first) < 0.5 * VoltageError(prior.Mean.ToArray()),
                $"{Stages} stages did not halve the error of the metered voltages");
        });
        Given(
            "every other reading missing", () => Estimate([.. measured.Select((value, channel) => channel % 2 == 0 ? double.NaN : value)]));
        Given("the readings that the prior expects", () => Require(
            Estimate(model.Measure(prior.Mean)).Zip(prior.Mean.ToArray()).All(pair => Math.Abs(pair.First - pair.Second) < 0.01),
            "it moved away from the prior"));
        Given("the first step once more", () => RequireSame(first, Estimate(measured), 1e-6));

        double VoltageError(double[] state) =>
            model.Measure(state)
                .Select((value, channel) => model.Metering.Channels[channel].IsVoltage ? Math.Abs(value - measured[channel]) : 0).Sum();

        double[] Estimate(double[] readings)
        {
            var state = prior.Mean.ToArray();
            for (var index = 0; index < Stages; index++)
            {
                var found = prepared.Correct(new Stage
                {
                    Index = index,
                    Prior = prior,
                    State = state,
                    Sensitivities = model.Linearise(state),
                    Measured = readings,
                    Computed = model.Measure(state),
                    Spreads = readings.Select(_ => 0.1).ToArray(),
                });
                Require(found.Failure is null, $"it failed: {found.Failure}");
                RequireNumbers(found.Change.Span, state.Length, "changes");
                state = [.. state.Zip(found.Change.ToArray(), (value, change) => value + change)];
            }

            return state;
        }
    }
}
