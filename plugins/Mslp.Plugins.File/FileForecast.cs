using System.Globalization;
using Mslp.Tables;
using NodaTime;

namespace Mslp.Plugins.Files;

[Plugin("file", "Forecasts made elsewhere, read from a table shaped like the history, with optional spreads.")]
internal sealed class FileForecast(FileForecastSettings settings, PluginContext context) : IInputPreparation
{
    private const int MostListed = 8;

    private readonly ForecastTable table = new(settings, context.Warn);

    public Forecast Prepare(Day day)
    {
        var around = new Interval(day.Midnight - Duration.FromDays(1), day.Midnight + Duration.FromDays(2));
        var rows = table.Around(day, around);
        var (name, date) = (string.Join(", ", settings.Path.Select(Path.GetFileName)),
            day.Midnight.InZone(day.Zone).Date.ToString("uuuu-MM-dd", CultureInfo.InvariantCulture));
        var (lacking, hasAny) = (new List<string>(), false);
        var powers = new LoadPower[day.Feeder.Loads.Length][];
        for (var load = 0; load < powers.Length; load++)
        {
            var (kw, kvar, spreadKw, spreadKvar) =
                (Steps("p_kw"), Steps("q_kvar"), Steps("sd_kw"), Steps("sd_kvar"));
            var past = new LoadPast(day, load);
            powers[load] = [.. day.Times.Select((time, step) => kw[step] is not { } active
                ? past.MeanAt(time)
                : new LoadPower(active, kvar[step] ?? past.KvarAt(active)) { SpreadKw = spreadKw[step], SpreadKvar = spreadKvar[step] })];
            hasAny |= kw.Any(active => active is not null);
            lacking.AddRange(kw.Contains(null) && day.Feeder.PhasesOf(load).Count > 0 ? [day.Feeder.Loads[load].Name] : []);

            double?[] Steps(string column) => OnSteps(rows[load].FirstOrDefault(series => series.Column == column), day, around);
        }

        if (!hasAny && lacking.Count > 0)
        {
            throw new BadInputException(
                [new InputFault($"there is no forecast of p_kw for {date}, which is to be estimated.") { File = name }]);
        }

        if (lacking.Count > 0)
        {
            var listed = string.Join(", ", lacking.Take(MostListed).Select(load => Quoted.Text(load)))
                + (lacking.Count > MostListed ? $" and {lacking.Count - MostListed} more" : "");
            context.Warn($"{name}: some or all steps of {date} have no forecast for {lacking.Count} load{(lacking.Count == 1 ? "" : "s")} "
                + $"({listed}). The mean of the same hour in the history stands in.");
        }

        return new([.. day.Times.Select((_, step) => new Demand([.. powers.Select(load => load[step])]))]);
    }

    /// <summary>
    /// The mean over each step of the rows that overlap it. Unlike a reading, a forecast is known before its interval ends.
    /// </summary>
    private static double?[] OnSteps(LoadSeries? series, Day day, Interval around)
    {
        var (means, weights) = (new double?[day.Times.Length], new long[day.Times.Length]);
        var samples = series?.Values.Where(value => around.Contains(value.Start)).ToList() ?? [];
        var (first, step) = (day.Times[0].ToUnixTimeSeconds(), (long)day.Readings.Step.TotalSeconds);
        for (var i = 0; i < samples.Count; i++)
        {
            var start = samples[i].Start.ToUnixTimeSeconds() - first;
            var next = i + 1 < samples.Count ? samples[i + 1].Start.ToUnixTimeSeconds() - first : long.MaxValue;
            var end = Math.Min(start + (long)samples[i].Length.TotalSeconds, next);
            for (var row = Math.Max(0, start / step); row < means.Length && row * step < end; row++)
            {
                var weight = Math.Min(end, (row + 1) * step) - Math.Max(start, row * step);
                weights[row] += weight;
                means[row] = means[row] is { } mean ? mean + ((samples[i].Value - mean) * weight / weights[row]) : samples[i].Value;
            }
        }

        return means;
    }
}
