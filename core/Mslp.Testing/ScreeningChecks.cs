using NodaTime;
using static Mslp.Testing.Demands;

namespace Mslp.Testing;

internal static class ScreeningChecks
{
    /// <summary>Checks a day's screening, and returns its verdicts as numbers, for comparing with a second answer.</summary>
    public static double[] Verdicts(IScreening plugin, Day day)
    {
        var model = new ReferenceFeeder(day.Feeder);
        var prior = model.Prior();
        var fitted = plugin.Fit(new ScreeningRequest(day, [.. day.Times.Select(_ => prior)], model, model.Linearise));
        RequireOnlyRemovals(day.Readings, fitted.CleanReadings);

        var today = ReadingsWithFaults(model, day);
        int[] steps = [0, 1, 30, 31, 50, 60, day.Times.Length - 1];
        var (forwards, backwards) = (fitted.Screening.Open(), fitted.Screening.Open());
        var verdicts = steps.Select(step => Rejected(forwards, step)).ToList();
        var reversed = Enumerable.Reverse(steps).Select(step => Rejected(backwards, step)).ToList();
        reversed.Reverse();
        Require(verdicts.Zip(reversed)
            .All(pair => pair.First.SequenceEqual(pair.Second)), "its verdict on a step depended on the steps before");
        return [.. verdicts.SelectMany(channels => channels.Append(-1))];

        double[] Rejected(IStepScreen screen, int step)
        {
            var end = day.Times[step] + today.Step;
            var rejections = screen.Screen(new StepReadings(step, today.Between(end - Duration.FromDays(1), end))).AsSpan().ToArray();
            Require(rejections.All(one => one.Channel >= 0 && one.Channel < today.Columns), "it rejected a channel that does not exist");
            Require(rejections.All(one => !string.IsNullOrWhiteSpace(one.Reason)), "it rejected a reading without a reason");
            return [.. rejections.Select(one => (double)one.Channel).Order()];
        }
    }

    private static void RequireOnlyRemovals(TimeTable read, TimeTable clean)
    {
        RequireCount(clean.Rows, read.Rows, "rows of past readings");
        RequireCount(clean.Columns, read.Columns, "channels of past readings");
        for (var row = 0; row < read.Rows; row++)
        {
            for (var channel = 0; channel < read.Columns; channel++)
            {
                Require(double.IsNaN(clean[row, channel]) || clean[row, channel] == read[row, channel], "it changed a past reading");
            }
        }
    }

    /// <summary>The last channel dies at step 30, and step 50 has no readings at all.</summary>
    private static TimeTable ReadingsWithFaults(ReferenceFeeder model, Day day)
    {
        var channels = day.Metering.Channels.Length;
        var values = Enumerable.Range(0, day.Times.Length)
            .SelectMany(step => model.Measure(model.State(load => 1 + (0.2 * Math.Sin(step + load))))
            .Select((value, channel) => step == 50 ? double.NaN : step >= 30 && channel == channels - 1 ? 0 : value));
        return new TimeTable(day.Midnight, day.Readings.Step, day.Times.Length, channels, [.. values]);
    }
}
