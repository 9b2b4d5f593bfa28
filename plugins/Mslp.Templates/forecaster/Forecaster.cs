using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Mslp;
using NodaTime;

namespace MyCompany;

public sealed record Settings
{
    [Description("How many of the newest days to average.")]
    [Range(1, 56)]
    public int Days { get; init; } = 7;
}

[Plugin("my-forecaster", "The mean of the same hour on the newest days of history.")]
public sealed class Forecaster(Settings settings) : IInputPreparation
{
    public Mslp.Forecast Prepare(Day day) => Mslp.Forecast.For(day, (load, time) =>
    {
        var past = day.History.Of(load).Where(hour => HourOf(hour.Time) == HourOf(time)).TakeLast(settings.Days).ToList();

        // A load may have no history. The network file's power is then all that is known.
        return past.Count == 0
            ? new LoadPower(day.Feeder.Loads[load].Kw, day.Feeder.Loads[load].Kvar)
            : new LoadPower(past.Average(hour => hour.Kw), past.Average(hour => hour.Kvar));

        int HourOf(Instant instant) => instant.InZone(day.Zone).Hour;
    });
}
