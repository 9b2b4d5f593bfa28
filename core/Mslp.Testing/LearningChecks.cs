using static Mslp.Testing.Demands;

namespace Mslp.Testing;

/// <summary>Checks what is learned for a day. Each returns the answer's numbers, for comparing with a second answer.</summary>
internal static class LearningChecks
{
    public static double[] Forecast(Forecast forecast, Day day)
    {
        var loads = day.Feeder.Loads.Length;
        RequireCount(forecast.Steps.AsSpan().Length, day.Times.Length, "steps");
        var numbers = new List<double>();
        foreach (var demand in forecast.Steps)
        {
            RequireCount(demand.Loads.AsSpan().Length, loads, "loads");
            double[] powers = [.. demand.Loads.SelectMany(load => new[] { load.Kw, load.Kvar, load.SpreadKw ?? 0, load.SpreadKvar ?? 0 })];
            RequireNumbers(powers, powers.Length, "powers and spreads");
            Require(!demand.Loads.Any(load => load.SpreadKw < 0 || load.SpreadKvar < 0), "it gave a negative spread");
            numbers.AddRange(powers);
            foreach (var shared in demand.SharedKw.AsSpan())
            {
                RequireNumbers(shared.AsSpan(), loads, "loads of a shared cause");
                numbers.AddRange(shared);
            }
        }

        return [.. numbers];
    }

    public static double[] Splits(PhaseSplits splits, Day day)
    {
        var feeder = day.Feeder;
        RequireCount(splits.Steps.AsSpan().Length, day.Times.Length, "steps");
        var numbers = new List<double>();
        foreach (var split in splits.Steps)
        {
            RequireNumbers(split.Shares.AsSpan(), feeder.LoadPhases.Length, "phase shares");
            var shifts = EmptyOrWhole(split.ShiftsKw, feeder.LoadPhases.Length, "phase shifts");
            for (var load = 0; load < feeder.Loads.Length; load++)
            {
                var (first, count) = feeder.PhasesOf(load);
                Require(
                    Math.Abs(split.Shares.Skip(first).Take(count).Sum() - 1) < 1e-6
                        && Math.Abs(shifts.Skip(first).Take(count).Sum()) < 1e-6,
                    $"it split the load \"{feeder.Loads[load].Name}\" into parts that do not add up to it");
            }

            numbers.AddRange([.. split.Shares, .. shifts]);
        }

        return [.. numbers];
    }

    public static double[] Calibration(ICalibration plugin, Day day)
    {
        var (feeder, channels) = (day.Feeder, day.Metering.Channels.Length);
        var written = Mslp.Forecast.For(day, (load, _) => new LoadPower(feeder.Loads[load].Kw, feeder.Loads[load].Kvar));
        var found = plugin.Calibrate(new CalibrationRequest(day, written, PhaseSplits.Even(day), new ReferenceFeeder(feeder)));
        var spreads = EmptyOrWhole(
            [.. found.ChannelSpreads.AsSpan().ToArray().Select(one => double.IsNaN(one) ? 1 : one)], channels, "channel spreads");
        var factors = EmptyOrWhole(found.LengthFactors, feeder.Branches.Length, "length factors");
        Require(spreads.Concat(factors).All(value => value > 0), "it gave a spread or a length factor that is not above zero");
        return
        [
            .. spreads,
            .. factors,
            .. EmptyOrWhole(found.ChannelOffsets, channels, "channel offsets"),
            .. EmptyOrWhole(found.SourceVolts, 3 * feeder.Sources.Length, "source offsets"),
            .. found.Splits is null ? [] : Splits(found.Splits, day),
        ];
    }

    private static ImmutableArray<double> EmptyOrWhole(ImmutableArray<double> values, int expected, string what)
    {
        if (values.IsDefaultOrEmpty)
        {
            return [];
        }

        RequireNumbers(values.AsSpan(), expected, what);
        return values;
    }
}
