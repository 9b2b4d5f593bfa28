using Mslp.Grid;
using Mslp.Networks;
using NodaTime;

namespace Mslp.Estimation;

/// <summary>All that is learned at one local midnight from the weeks before it. It is immutable, and workers share it.</summary>
internal sealed record FittedDay
{
    public const int LookBackWeeks = 8;

    public required ImmutableArray<Instant> Times { get; init; }

    /// <summary>The usual network of the past, with its calibrated lengths.</summary>
    public required Feeder Feeder { get; init; }

    public required Metering Metering { get; init; }

    /// <summary>One for each of <see cref="Times"/>. Neighbours that are equal are the same object.</summary>
    public required ImmutableArray<Prior> Priors { get; init; }

    public required ChannelErrors Errors { get; init; }

    public required IFittedScreening Screening { get; init; }

    /// <summary>The network as written, with the same lengths.</summary>
    public required Feeder Written { get; init; }

    /// <summary>What makes the usual network of the past from the written one.</summary>
    public required ImmutableArray<NetworkChange> UsualChanges { get; init; }

    public required IFittedTopology Topology { get; init; }

    public required DayPriors AllPriors { get; init; }

    public required SourceHabit SourceHabit { get; init; }

    public static FittedDay Fit(Case source, LocalDate date, PipelineParts parts) =>
        Fit(source, date, parts, new FittedWeek(source, FittedWeek.MondayOf(date)));

    /// <param name="week">That of the date, which other days may have used already.</param>
    public static FittedDay Fit(Case source, LocalDate date, PipelineParts parts, FittedWeek week)
    {
        var past = new DayPast(source, DayOf(source, date), parts);
        var start = week.Serves(past.Written) ? week : null;
        var followed = past.Follow(parts, start?.ForTopology(parts));
        var (day, usual) = (followed.Day, followed.Usual);
        using var model = new MeteredFeeder(day.Feeder, day.Metering, parts);
        var screened = past.Screen(followed, model, parts, start?.ForScreening(parts, usual.Changes, model));
        var request = past.CalibrationRequest(screened, model) with { Week = start?.ForCalibration(parts, usual.Changes, model) };
        var calibration = parts.Calibration.Call(plugin => plugin.Calibrate(request)).Checked(parts.Calibration, day);
        var calibrated = past.Written.Feeder.WithLengthFactors(calibration.LengthFactors);
        var all = new DayPriors(past.Priors.On(day.Feeder), screened.Splits, calibration);
        return new FittedDay
        {
            Times = day.Times,
            Written = calibrated,
            UsualChanges = usual.Changes,
            Feeder = usual.Changes.IsEmpty ? calibrated : calibrated.With(usual.Changes),
            Metering = day.Metering,
            AllPriors = all,
            Priors = all.On(day.Feeder),
            Errors = new ChannelErrors(day.Feeder, day.Metering, calibration),
            Topology = followed.Topology,
            Screening = screened.Screening,
            SourceHabit = new SourceHabit(screened.Day),
        };
    }

    /// <summary>The same day on another state of the network.</summary>
    public FittedDay On(Feeder feeder) => this with { Feeder = feeder, Priors = AllPriors.On(feeder) };

    /// <summary>What plugins may know of a day: no evaluation meter, no truth, and nothing from its midnight on.</summary>
    public static Day DayOf(Case source, LocalDate date, int weeks = LookBackWeeks)
    {
        Instant StartOf(LocalDate local) => source.Zone.AtLeniently(local.AtMidnight()).ToInstant();
        var (first, midnight, end) = (StartOf(date.PlusWeeks(-weeks)), StartOf(date), StartOf(date.PlusDays(1)));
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
                    .. source.History.Customers.Select(home =>
                        home with { Power = home.Power.Between(first, midnight), Volts = home.Volts.Between(first, midnight) }),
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
