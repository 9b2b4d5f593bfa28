using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Testing;
using NodaTime;

namespace Mslp.Plugins.Tests;

internal sealed class ShortTermForecastTests
{
    private const double NoiseKw = 0.2;

    private static readonly Pipeline Pipeline = PipelineReader.Read("paper", ["input=forecast"], PluginCatalogue.Load([]));
    private static readonly Day Saturday = Samples.Day(new LocalDate(2025, 7, 19), 0);

    [TestCase(0)]
    [TestCase(4)]
    public void It_learns_a_weekend_pattern_and_its_noise_however_late_the_history_is(int daysLate)
    {
        var forecast = Prepare(WithHistory(Saturday, (_, daysAgo) => daysAgo > daysLate), out var warnings);

        // The mean of the same hour on all days would miss the weekend's extra 3 kW by about 2.1 kW.
        var errors =
            Saturday.Times.SelectMany((time, step) => forecast.Steps[step].Loads.Select((power, load) => power.Kw - Pattern(load, time)));
        Assert.That(errors.Select(Math.Abs).Max(), Is.LessThan(0.7));
        Assert.That(forecast.Steps.SelectMany(step => step.Loads).Average(power => power.SpreadKw), Is.InRange(0.5 * NoiseKw, 2 * NoiseKw));
        Assert.That(forecast.Steps[50].Loads[0].Kvar, Is.EqualTo(0.3 * forecast.Steps[50].Loads[0].Kw).Within(1e-9));
        Assert.That(warnings, Is.Empty);
    }

    [Test]
    public void A_load_with_too_little_history_falls_back_with_a_warning()
    {
        var forecast = Prepare(WithHistory(Saturday, (load, daysAgo) => load < 2 || (load == 2 && daysAgo <= 3)), out var warnings);

        var noon = forecast.Steps[48].Loads;
        Assert.That(noon[2].Kw, Is.EqualTo(Pattern(2, Saturday.Times[48] - Duration.FromDays(1))).Within(2 * NoiseKw));
        Assert.That(noon[3].Kw, Is.EqualTo(Saturday.Feeder.Loads[3].Kw));
        Assert.That(warnings, Has.One.Contain("for house, solar."));
    }

    [Test]
    public void Constant_and_idle_loads_are_forecast_as_they_are()
    {
        var day = WithHistory(Saturday, (_, _) => true);
        var flat = new TimeTable(day.History.Kw.Start, day.History.Kw.Step, day.History.Kw.Rows, 4,
            [.. Enumerable.Range(0, 4 * day.History.Kw.Rows).Select(cell => cell % 4 * 1.0)]);

        var forecast = Prepare(day with { History = new History(flat, flat) }, out _);

        Assert.That(forecast.Steps[10].Loads.Select(power => power.Kw), Is.EqualTo([0.0, 1, 2, 3]).Within(1e-6));
    }

    [Test]
    public void Workers_that_fit_at_once_agree_to_the_last_bit()
    {
        var day = WithHistory(Saturday, (_, _) => true);

        var forecasts = Enumerable.Range(0, 4).AsParallel().WithDegreeOfParallelism(4).Select(worker => Prepare(day, out _)).ToList();

        Assert.That(forecasts.Select(forecast => forecast.Steps.SelectMany(step => step.Loads)),
            Has.All.EqualTo(forecasts[0].Steps.SelectMany(step => step.Loads)));
    }

    private static double Pattern(int load, Instant time)
    {
        var local = time.InZone(Saturday.Zone);
        return 2 + load + Math.Sin(local.Hour / 4.0) + (local.DayOfWeek >= IsoDayOfWeek.Saturday && local.Hour is >= 9 and < 17 ? 3 : 0);
    }

    private static Day WithHistory(Day day, Func<int, int, bool> isKnown)
    {
        const int Hours = 49 * 24;
        var (start, random) = (day.Midnight - Duration.FromHours(Hours), new Random(7));
        double[] kw =
        [
            .. from hour in Enumerable.Range(0, Hours)
               from load in Enumerable.Range(0, 4)
               let noise = NoiseKw * Math.Sqrt(12) * (random.NextDouble() - 0.5)
               select isKnown(load, 49 - (hour / 24)) ? Pattern(load, start + Duration.FromHours(hour)) + noise : double.NaN,
        ];
        TimeTable Table(double[] values) => new(start, Duration.FromHours(1), Hours, 4, values);
        return day with { History = new History(Table(kw), Table([.. kw.Select(value => 0.3 * value)])) };
    }

    private static Forecast Prepare(Day day, out List<string> warnings)
    {
        using var parts = Pipeline.Compose((warnings = []).Add);
        return parts.Input.Plugin.Prepare(day);
    }
}
