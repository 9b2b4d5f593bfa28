namespace Mslp.Estimation;

/// <summary>Holds what plugins learn for a day to their contracts.</summary>
internal static class FitChecks
{
    private const double SumTolerance = 1e-6;

    public static Forecast Checked(this Forecast forecast, Part<IInputPreparation> part, Day day)
    {
        var loads = day.Feeder.Loads;
        foreach (var demand in Distinct(forecast.Steps, part, day))
        {
            part.RequireCount(OrEmpty(demand.Loads).Length, loads.Length, "loads");
            for (var load = 0; load < loads.Length; load++)
            {
                var power = demand.Loads[load];
                if (!double.IsFinite(power.Kw + power.Kvar + (power.SpreadKw ?? 0) + (power.SpreadKvar ?? 0)))
                {
                    throw part.Fault($"returned NaN or an infinite value for the load \"{loads[load].Name}\"");
                }

                if (power.SpreadKw < 0 || power.SpreadKvar < 0)
                {
                    throw part.Fault($"returned a negative spread for the load \"{loads[load].Name}\"");
                }
            }

            foreach (var shared in OrEmpty(demand.SharedKw))
            {
                part.RequireNumbers(shared.AsSpan(), loads.Length, "loads of a shared cause");
            }
        }

        return forecast;
    }

    public static PhaseSplits Checked<T>(this PhaseSplits splits, Part<T> part, Day day)
    {
        var feeder = day.Feeder;
        foreach (var split in Distinct(splits.Steps, part, day))
        {
            part.RequireNumbers(split.Shares.AsSpan(), feeder.LoadPhases.Length, "phase shares");
            RequireNumbersIfAny(part, split.ShiftsKw, feeder.LoadPhases.Length, "phase shifts");
            RequireNumbersIfAny(part, split.SunshineKw, feeder.LoadPhases.Length, "phases' sunshine");
            RequireNumbersIfAny(part, split.ShiftSpreadsKw, feeder.Loads.Length, "spreads of phase shifts");
            for (var load = 0; load < feeder.Loads.Length; load++)
            {
                var (first, count) = feeder.PhasesOf(load);
                double shares = 0, shifts = 0;
                for (var phase = first; phase < first + count; phase++)
                {
                    shares += split.Shares[phase];
                    shifts += split.ShiftsKw.IsDefaultOrEmpty ? 0 : split.ShiftsKw[phase];
                }

                if (count > 0 && Math.Max(Math.Abs(shares - 1), Math.Abs(shifts)) > SumTolerance)
                {
                    throw part.Fault($"split the load \"{feeder.Loads[load].Name}\" into parts that do not add up to it");
                }
            }
        }

        return splits;
    }

    public static Calibration Checked(this Calibration calibration, Part<ICalibration> part, Day day)
    {
        var (feeder, channels) = (day.Feeder, day.Metering.Channels.Length);
        var whole = new Calibration
        {
            ChannelOffsets = OrEmpty(calibration.ChannelOffsets),
            ChannelSpreads = OrEmpty(calibration.ChannelSpreads),
            LengthFactors = OrEmpty(calibration.LengthFactors),
            SourceVolts = OrEmpty(calibration.SourceVolts),
            BusSpreadsVolts = OrEmpty(calibration.BusSpreadsVolts),
            Splits = calibration.Splits?.Checked(part, day),
        };
        RequireNumbersIfAny(part, whole.ChannelOffsets, channels, "channel offsets");
        RequireNumbersIfAny(
            part, [.. whole.ChannelSpreads.Select(spread => double.IsNaN(spread) ? 0 : spread)], channels, "channel spreads");
        RequireNumbersIfAny(part, whole.LengthFactors, feeder.Branches.Length, "length factors");
        RequireNumbersIfAny(part, whole.SourceVolts, 3 * feeder.Sources.Length, "source offsets");
        RequireNumbersIfAny(part, whole.BusSpreadsVolts, feeder.Buses.Length, "bus spreads");
        if (whole.ChannelSpreads.Any(spread => spread <= 0) || whole.LengthFactors.Any(factor => factor <= 0))
        {
            throw part.Fault("returned a spread or a length factor that is not above zero");
        }

        return whole;
    }

    public static TimeTable Checked(this TimeTable clean, Part<IScreening> part, Day day)
    {
        part.RequireCount(clean.Columns, day.Readings.Columns, "channels of past readings");
        part.RequireCount(clean.Rows, day.Readings.Rows, "rows of past readings");
        return clean;
    }

    private static ImmutableArray<T> OrEmpty<T>(ImmutableArray<T> values) => values.IsDefault ? [] : values;

    private static void RequireNumbersIfAny<T>(Part<T> part, ImmutableArray<double> values, int expected, string what)
    {
        if (!values.IsDefaultOrEmpty)
        {
            part.RequireNumbers(values.AsSpan(), expected, what);
        }
    }

    private static IEnumerable<TStep> Distinct<TStep, T>(ImmutableArray<TStep> steps, Part<T> part, Day day)
        where TStep : class
    {
        part.RequireCount(OrEmpty(steps).Length, day.Times.Length, "steps");
        return steps.Select(step => step ?? throw part.Fault("returned null for a step"))
            .Distinct<TStep>(ReferenceEqualityComparer.Instance);
    }
}
