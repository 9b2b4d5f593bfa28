using Mslp.Formats.Dss;
using NodaTime;

namespace Mslp.Testing;

/// <summary>Small simulated inputs for a plugin's own tests. They are the same on every call.</summary>
public static class Samples
{
    private const int StepsPerHour = 4;

    private const string Script = """
        set defaultbasefrequency=50
        new circuit.sample basekv=0.4 pu=1.02 bus1=head r1=0.005 x1=0.02 r0=0.005 x0=0.02
        new linecode.cable nphases=4 units=km cmatrix=[0 | 0 0 | 0 0 0 | 0 0 0 0]
        ~ rmatrix=[0.37 | 0.05 0.37 | 0.05 0.05 0.37 | 0.05 0.05 0.05 0.37] xmatrix=[0.78 | 0.7 0.78 | 0.68 0.7 0.78 | 0.7 0.68 0.7 0.78]
        new line.main phases=4 bus1=head.1.2.3.0 bus2=middle.1.2.3.4 linecode=cable length=0.15 units=km
        new line.tail phases=4 bus1=middle.1.2.3.4 bus2=end.1.2.3.4 linecode=cable length=0.2 units=km
        new line.spur phases=4 bus1=middle.1.2.3.4 bus2=side.1.2.3.4 linecode=cable length=0.1 units=km
        new load.shop phases=3 bus1=middle.1.2.3.4 kv=0.4 kw=9 kvar=2
        new load.farm phases=3 bus1=end.1.2.3.4 kv=0.4 kw=6 kvar=1.5
        new load.house phases=1 bus1=end.1.4 kv=0.23 kw=2 kvar=0.4
        new load.solar phases=1 bus1=side.2.4 kv=0.23 kw=-2 kvar=0
        set voltagebases=[0.4]
        calcvoltagebases
        """;

    /// <summary>
    /// A four-wire feeder of four buses, with the loads <c>shop</c>, <c>farm</c>, <c>house</c> and <c>solar</c>, which gives power.
    /// </summary>
    public static Feeder Feeder() => DssReader.Parse(Script).Feeder;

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
