using Mslp.Grid;
using Mslp.Networks;
using static Mslp.Testing.Demands;

namespace Mslp.Testing;

internal static class TopologyChecks
{
    private const int QuietSteps = 30;

    /// <summary>
    /// Follows a day with a silence, a blackout and a dead channel, and returns it as numbers, for comparing with a second answer.
    /// </summary>
    public static double[] States(ITopology plugin, Day day)
    {
        var model = new ReferenceFeeder(day.Feeder);
        var fit = plugin.Fit(new TopologyRequest(
            day,
            [.. Enumerable.Repeat(ImmutableArray<NetworkChange>.Empty, day.Readings.Rows)],
            feeder => [.. Enumerable.Repeat(new ReferenceFeeder(feeder).Prior(), day.Times.Length)]));
        if (fit.Usual is { } usual)
        {
            RequireCount(usual.Readings.Rows, day.Readings.Rows, "rows of past readings");
            RequireCount(usual.Readings.Columns, day.Readings.Columns, "channels of past readings");
            RequireCount(usual.IsExact.Length, day.Readings.Rows, "marks of past rows");
            Require(usual.Changes.IsEmpty, "it changed the network of a past in which nothing happened");
        }

        var (one, other) = (fit.Topology.Open(), fit.Topology.Open());
        var answer = Follow(one, model, day);
        Require(Follow(other, model, day).SequenceEqual(answer), "what one tracker had seen changed what another found");
        return answer;
    }

    private static double[] Follow(ITopologyTracker tracker, ReferenceFeeder model, Day day)
    {
        var (numbers, channels) = (new List<double>(), day.Metering.Channels.Length);
        for (var step = 0; step < day.Times.Length; step++)
        {
            double[] readings =
            [
                .. model.Measure(model.State(load => 1 + (0.2 * Math.Sin(step + load)))).Select((value, channel) =>
                    step is 35 or 36 ? double.NaN : step is >= 50 and < 54 || (step >= 70 && channel == channels - 1) ? 0 : value),
            ];
            var state = tracker.Follow(new TopologyStep(step, readings, []));
            Require(step >= QuietSteps || (state.Events.IsEmpty && state.Changes.IsEmpty), "it found an event where nothing happened");
            Require(state.Changes.All(change => change is SetOpen or SetTap), "it gave a change that is neither a switching nor a tap");
            Require(state.Events.All(each => each.Probability is >= 0 and <= 1), "it gave an event a probability outside 0 to 1");
            Require(state.AddedSpreadVolts.All(spread => spread >= 0), "it gave a spread that is NaN or negative");
            Require(state.AddedSpreadVolts.Length is 0 || state.AddedSpreadVolts.Length == 3 * day.Feeder.Buses.Length,
                "it gave spreads, but not three for each bus");
            Require(state.UsualReadings.Length is 0 || state.UsualReadings.Length == channels,
                "it gave usual readings, but not one a channel");
            _ = day.Feeder.With(state.Changes);
            numbers.AddRange([state.Changes.Length, .. state.Events.Select(each => each.Probability), .. state.AddedSpreadVolts]);
        }

        return [.. numbers];
    }
}
