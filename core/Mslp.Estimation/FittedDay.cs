using Mslp.Grid;
using NodaTime;

namespace Mslp.Estimation;

/// <summary>All that is learned at one local midnight from the weeks before it. It is immutable, and workers share it.</summary>
internal sealed record FittedDay
{
    public const int LookBackWeeks = 8;

    public required ImmutableArray<Instant> Times { get; init; }

    /// <summary>The network with its calibrated lengths.</summary>
    public required Feeder Feeder { get; init; }

    public required Metering Metering { get; init; }

    /// <summary>One for each of <see cref="Times"/>. Neighbours that are equal are the same object.</summary>
    public required ImmutableArray<Prior> Priors { get; init; }

    public required ChannelErrors Errors { get; init; }

    public required IFittedScreening Screening { get; init; }

    public static FittedDay Fit(Case source, LocalDate date, PipelineParts parts)
    {
        var day = DayOf(source, date);
        using var model = new MeteredFeeder(day.Feeder, day.Metering, parts);
        var forecast = parts.Input.Call(plugin => plugin.Prepare(day)).Checked(parts.Input, day);
        var priors = new PriorBuilder(day, forecast);

        var request = new ScreeningRequest(day, priors.Build(PhaseSplits.Even(day)), model, model.Linearise);
        var screening = parts.Screening.Call(plugin => plugin.Fit(request));
        var clean = day with { Readings = parts.Screening.Call(_ => screening.CleanReadings).Checked(parts.Screening, day) };

        var splits = parts.Phases.Call(plugin => plugin.Split(clean)).Checked(parts.Phases, day);
        var calibration = parts.Calibration.Call(plugin => plugin.Calibrate(new CalibrationRequest(clean, forecast, splits, model)))
            .Checked(parts.Calibration, day);
        return new FittedDay
        {
            Times = day.Times,
            Feeder = day.Feeder.WithLengthFactors(calibration.LengthFactors),
            Metering = day.Metering,
            Priors = priors.Build(splits, calibration),
            Errors = new ChannelErrors(day.Feeder, day.Metering, calibration),
            Screening = parts.Screening.Call(_ => screening.Screening),
        };
    }

    /// <summary>What plugins may know of a day: no evaluation meter, no truth, and nothing from its midnight on.</summary>
    public static Day DayOf(Case source, LocalDate date)
    {
        Instant StartOf(LocalDate local) => source.Zone.AtLeniently(local.AtMidnight()).ToInstant();
        var (first, midnight, end) = (StartOf(date.PlusWeeks(-LookBackWeeks)), StartOf(date), StartOf(date.PlusDays(1)));
        var readings = source.Estimation.Readings;
        int FirstRowFrom(Instant time) => readings.RowOf(time.PlusTicks(-1)) + 1;
        return new Day
        {
            Feeder = source.Feeder,
            Metering = source.Estimation.Metering,
            Zone = source.Zone,
            Midnight = midnight,
            Times = [.. Enumerable.Range(FirstRowFrom(midnight), FirstRowFrom(end) - FirstRowFrom(midnight)).Select(readings.TimeOf)],
            History = new History(Known(source.History.Kw.Between(first, midnight)), Known(source.History.Kvar.Between(first, midnight)))
            {
                Customers =
                [
                    .. source.History.Customers.Select(customer =>
                        customer with { Power = customer.Power.Between(first, midnight), Volts = customer.Volts.Between(first, midnight) }),
                ],
            },
            Readings = Known(readings.Between(first, midnight)),
        };
    }

    /// <summary>Drops empty rows at both ends, whose number depends on how much of the case was loaded.</summary>
    private static TimeTable Known(TimeTable table)
    {
        int first = 0, end = table.Rows;
        while (first < end && IsEmpty(table.Row(first)))
        {
            first++;
        }

        while (end > first && IsEmpty(table.Row(end - 1)))
        {
            end--;
        }

        return table.Between(table.TimeOf(first), table.TimeOf(end));

        static bool IsEmpty(ReadOnlySpan<double> row) => row.IndexOfAnyExcept(double.NaN) < 0;
    }
}
