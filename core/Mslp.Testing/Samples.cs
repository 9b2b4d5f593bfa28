using Mslp.Grid;
using NodaTime;

namespace Mslp.Testing;

/// <summary>Small simulated inputs for a plugin's own tests. They are the same on every call.</summary>
public static class Samples
{
    private const int StepsPerHour = 4;

    /// <summary>
    /// A four-wire feeder of four buses, with the loads <c>shop</c>, <c>farm</c>, <c>house</c> and <c>solar</c>, which gives power.
    /// </summary>
    public static Feeder Feeder() => SampleNetwork.Description().ToFeeder();

    /// <summary>The sample feeder as three meters see it: volts and powers at its head and middle, and volts at its end.</summary>
    public static IMeteredFeeder MeteredFeeder() => new ReferenceFeeder(Feeder());

    /// <summary>A day of quarter hours in London on the sample feeder, with hourly history and readings up to its midnight.</summary>
    /// <param name="date">The local date.</param>
    /// <param name="pastDays">How many days of past it has, from 0 to 56.</param>
    public static Day Day(LocalDate date, int pastDays)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(pastDays);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(pastDays, 56);
        var model = new ReferenceFeeder(Feeder());
        var zone = DateTimeZoneProviders.Tzdb["Europe/London"];
        Instant StartOf(int days) => zone.AtStartOfDay(date.PlusDays(days)).ToInstant();
        var step = Duration.FromMinutes(60 / StepsPerHour);
        var (history, readings) = Past(model, zone, StartOf(-pastDays), (int)(StartOf(0) - StartOf(-pastDays)).TotalHours);
        return new Day
        {
            Feeder = model.Feeder,
            Metering = model.Metering,
            Zone = zone,
            Midnight = StartOf(0),
            Times = [.. Enumerable.Range(0, (int)((StartOf(1) - StartOf(0)) / step)).Select(index => StartOf(0) + (step * index))],
            History = history,
            Readings = readings,
        };
    }

    private static (History History, TimeTable Readings) Past(ReferenceFeeder model, DateTimeZone zone, Instant start, int hours)
    {
        var (loads, channels) = (model.Feeder.Loads, model.Metering.Channels.Length);
        var (kw, kvar) = (new double[hours * loads.Length], new double[hours * loads.Length]);
        var readings = new double[hours * StepsPerHour * channels];
        var random = new Random(1);
        for (var step = 0; step < hours * StepsPerHour; step++)
        {
            var hour = step / StepsPerHour;
            var wave = Math.Sin(Math.PI * ((start + Duration.FromHours(hour)).InZone(zone).Hour - 6) / 12);
            double[] factors =
                [.. loads.Select(load => (load.Kw < 0 ? Math.Max(wave, 0) : 1 + (0.5 * wave)) * (0.7 + (0.6 * random.NextDouble())))];
            for (var load = 0; load < loads.Length; load++)
            {
                kw[(hour * loads.Length) + load] += factors[load] * loads[load].Kw / StepsPerHour;
                kvar[(hour * loads.Length) + load] += factors[load] * loads[load].Kvar / StepsPerHour;
            }

            model.TryMeasure(model.State(load => factors[load]), readings.AsSpan(step * channels, channels));
        }

        TimeTable Hourly(double[] values) => new(start, Duration.FromHours(1), hours, loads.Length, values);
        return (new History(Hourly(kw), Hourly(kvar)),
            new TimeTable(start, Duration.FromMinutes(60 / StepsPerHour), hours * StepsPerHour, channels, readings));
    }
}
