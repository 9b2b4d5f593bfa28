using Mslp.Engine.Simulation;
using Mslp.Estimation;
using NodaTime;

namespace Mslp.Plugins.Tests.Screening;

/// <summary>The demo's village with two weeks of past and one day to estimate.</summary>
internal static class ScreeningCases
{
    public static Case Village { get; } = Simulate(new SimulationOptions { PastDays = 14, Days = 1 });

    /// <summary>The name of a meter: the simulation places the head's first, then the middle one's, then those at the ends.</summary>
    public static string MeterAt(this Case source, string place) =>
        source.Estimation.Metering.Meters[place switch
        {
            "head" => 0,
            "middle" => 1,
            "end" => 2,
            _ =>
            throw new ArgumentException(place)
        }].Name;

    public static Case Simulate(SimulationOptions options) => SimulatedCase.Of(DssReader.Parse(DemoCase.Network).Feeder, options);

    public static Instant TimeOf(this Case source, int step) => source.From + (source.Step * step);

    public static FittedDay FirstDay(this Case source)
    {
        using var parts = ScreenedRun.Pipeline.Compose(Assert.Fail);
        return FittedDay.Fit(source, source.From.InZone(source.Zone).Date, parts);
    }

    /// <summary>The readings before the first day, as the screening hands them to calibration.</summary>
    public static TimeTable CleanPast(this Case source)
    {
        using var parts = ScreenedRun.Pipeline.Compose(Assert.Fail);
        var day = FittedDay.DayOf(source, source.From.InZone(source.Zone).Date);
        using var model = new MeteredFeeder(day.Feeder, day.Metering, parts);
        var priors = new PriorBuilder(day, parts.Input.Plugin.Prepare(day)).Build(PhaseSplits.Even(day));
        return parts.Screening.Plugin.Fit(new ScreeningRequest(day, priors, model, model.Linearise)).CleanReadings;
    }

    /// <summary>Adds to the readings what the power flow says that so many more kW on one phase of a load do.</summary>
    public static Case WithLoadStep(this Case source, int loadPhase, double kw, int from, int to)
    {
        using var parts = ScreenedRun.Pipeline.Compose(Assert.Fail);
        using var model = new MeteredFeeder(source.Feeder, source.Estimation.Metering, parts);
        var all = source.Channels("*");
        var (state, before, after) = (new double[source.Feeder.State.Count], new double[all.Length], new double[all.Length]);
        Assert.That(model.TryMeasure(state, before));
        state[loadPhase] = kw;
        Assert.That(model.TryMeasure(state, after));
        return source.Changed(all, (row, channel, _) => row[channel] + after[channel] - before[channel], from, to);
    }

    /// <summary>Adds a channel at the front, with a reading for each row number.</summary>
    public static Case WithChannel(this Case source, Meter meter, Quantity quantity, int phase, Func<int, double> reading)
    {
        var (metering, table) = source.Estimation;
        var meters = metering.Meters.Contains(meter) ? metering.Meters : metering.Meters.Add(meter);
        double[] values = [.. Enumerable.Range(0, table.Rows).SelectMany(row => table.Row(row).ToArray().Prepend(reading(row)))];
        return source with
        {
            Estimation = new MeterReadings(
                new Metering(meters, [new Channel(meters.IndexOf(meter), quantity, phase), .. metering.Channels]),
                new TimeTable(table.Start, table.Step, table.Rows, table.Columns + 1, values)),
        };
    }
}
