using Mslp.Networks;
using NodaTime;

namespace Mslp.Estimation;

/// <summary>
/// What plugins learn at a Monday's midnight for every day of its week. Nothing is fitted until one of them asks. Workers share it.
/// </summary>
internal sealed class FittedWeek(Case source, LocalDate monday)
{
    /// <summary>The Monday's past must lie within the weeks that are loaded for the Sunday after it.</summary>
    public const int LookBackWeeks = FittedDay.LookBackWeeks - 1;

    // With a shorter past each day adds too much to wait for.
    private const int SettledWeeks = 4;

    private readonly Lock gate = new();
    private readonly Dictionary<(Type Request, Type Result), object?> learned = [];
    private readonly Lazy<Day> written = new(() => FittedDay.DayOf(source, monday, LookBackWeeks));
    private DayPast? past;
    private DayPast.Followed? followed;
    private DayPast.Screened? screened;
    private int[]? readRows;

    public LocalDate Monday => monday;

    public static LocalDate MondayOf(LocalDate date) => date.With(DateAdjusters.PreviousOrSame(IsoDayOfWeek.Monday));

    /// <summary>How many hours of a day's past have both consumption and readings.</summary>
    public static int KnownHours(TimeTable kw, TimeTable readings)
    {
        var hours = 0;
        for (var row = 0; row < kw.Rows; row++)
        {
            var step = readings.RowOf(kw.TimeOf(row));
            var isRead = (uint)step < (uint)readings.Rows && readings.Row(step).ContainsAnyExcept(double.NaN);
            hours += isRead && kw.Row(row).ContainsAnyExcept(double.NaN) ? 1 : 0;
        }

        return hours;
    }

    /// <summary>Whether the Monday has enough past, and each channel had at least as many readings before it as since.</summary>
    public bool Serves(Day day)
    {
        var start = written.Value;
        if (KnownHours(start.History.Kw, start.Readings) < SettledWeeks * NodaConstants.HoursPerWeek)
        {
            return false;
        }

        var (before, since) = (readRows ??= ReadRows(start.Readings), ReadRows(day.Readings.Between(start.Midnight, day.Midnight)));
        for (var channel = 0; channel < since.Length; channel++)
        {
            if (since[channel] > before[channel])
            {
                return false;
            }
        }

        return true;
    }

    public IWeekStart<TopologyRequest> ForTopology(PipelineParts parts) =>
        new Start<TopologyRequest>(this, () => true, () => Past(parts).TopologyRequest);

    /// <param name="usual">What makes the usual network of the day that asks.</param>
    /// <param name="model">Prepared for that network.</param>
    public IWeekStart<ScreeningRequest> ForScreening(PipelineParts parts, ImmutableArray<NetworkChange> usual, MeteredFeeder model) =>
        new Start<ScreeningRequest>(this, () => IsOn(usual, parts), () => Past(parts).ScreeningRequest(Followed(parts), model));

    /// <inheritdoc cref="ForScreening"/>
    public IWeekStart<CalibrationRequest> ForCalibration(PipelineParts parts, ImmutableArray<NetworkChange> usual, MeteredFeeder model) =>
        new Start<CalibrationRequest>(this, () => IsOn(usual, parts), () => Past(parts).CalibrationRequest(
            screened ??= Past(parts).Screen(Followed(parts), model, parts, ForScreening(parts, usual, model)), model));

    private static int[] ReadRows(TimeTable readings)
    {
        var counts = new int[readings.Columns];
        for (var row = 0; row < readings.Rows; row++)
        {
            var values = readings.Row(row);
            for (var channel = 0; channel < values.Length; channel++)
            {
                counts[channel] += double.IsNaN(values[channel]) ? 0 : 1;
            }
        }

        return counts;
    }

    private DayPast Past(PipelineParts parts) => past ??= new(source, written.Value, parts);

    private DayPast.Followed Followed(PipelineParts parts) => followed ??= Past(parts).Follow(parts, ForTopology(parts));

    private bool IsOn(ImmutableArray<NetworkChange> usual, PipelineParts parts) =>
        Followed(parts).Usual.Changes.AsSpan().SequenceEqual(usual.AsSpan());

    private T? Learn<TRequest, T>(Func<bool> serves, Func<TRequest> requestOf, Func<TRequest, T?> learn)
        where T : class
    {
        lock (gate)
        {
            TRequest request;
            try
            {
                if (!serves())
                {
                    return null;
                }

                if (learned.TryGetValue((typeof(TRequest), typeof(T)), out var known))
                {
                    return (T?)known;
                }

                request = requestOf();
            }
            catch (Exception error) when (error is PluginFaultException or BadInputException)
            {
                // A forecast file, for one, need not reach back to the Monday. Each day then learns from its whole past.
                return null;
            }

            return (T?)(learned[(typeof(TRequest), typeof(T))] = learn(request));
        }
    }

    private sealed class Start<TRequest>(FittedWeek week, Func<bool> serves, Func<TRequest> requestOf) : IWeekStart<TRequest>
    {
        public T? Learn<T>(Func<TRequest, T?> learn)
            where T : class => week.Learn(serves, requestOf, learn);
    }
}
