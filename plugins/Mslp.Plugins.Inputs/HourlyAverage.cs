using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using NodaTime;

namespace Mslp.Plugins.Inputs;

internal sealed record HourlyAverageSettings
{
    [Description("How many weeks before the day to average.")]
    [Range(1, 8)]
    public int Weeks { get; init; } = 8;
}

[Plugin("hourly-average", "The paper's preparation: the mean of the same local hour and weekday in past weeks.")]
internal sealed class HourlyAverage(HourlyAverageSettings settings) : IInputPreparation
{
    public Forecast Prepare(Day day)
    {
        var today = day.Midnight.InZone(day.Zone).Date;
        var first = today.PlusWeeks(-settings.Weeks);
        var rowsByHour = Enumerable.Range(0, day.History.Kw.Rows)
            .Select(row => (Row: row, Local: day.History.Kw.TimeOf(row).InZone(day.Zone).LocalDateTime))
            .Where(past => past.Local.Date >= first)
            .ToLookup(past => past.Local.Hour);

        var demands = new Demand?[NodaConstants.HoursPerDay];
        return new([.. day.Times.Select(time => time.InZone(day.Zone).Hour).Select(hour => demands[hour] ??= DemandAt(hour))]);

        Demand DemandAt(int hour)
        {
            int[] anyDay = [.. rowsByHour[hour].Select(past => past.Row)];
            int[] sameWeekday = [.. rowsByHour[hour].Where(past => past.Local.DayOfWeek == today.DayOfWeek).Select(past => past.Row)];
            return new([.. day.Feeder.Loads.Select((load, index) =>
                Mean(day.History, index, sameWeekday) ?? Mean(day.History, index, anyDay) ?? new LoadPower(load.Kw, load.Kvar))]);
        }
    }

    private static LoadPower? Mean(History history, int load, int[] rows)
    {
        var (kw, kvar, count) = (0.0, 0.0, 0);
        foreach (var row in rows)
        {
            if (!double.IsNaN(history.Kw[row, load]))
            {
                (kw, kvar, count) = (kw + history.Kw[row, load], kvar + history.Kvar[row, load], count + 1);
            }
        }

        return count == 0 ? null : new LoadPower(kw / count, kvar / count);
    }
}
