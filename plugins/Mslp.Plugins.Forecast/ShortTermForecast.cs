using NodaTime;

namespace Mslp.Plugins.Forecasting;

[Plugin("forecast", "The paper's short-term forecast: boosted trees pooled over all loads, fitted anew for each day.")]
internal sealed class ShortTermForecast(ForecastSettings settings, PluginContext context) : IInputPreparation
{
    private const int FewestExamples = 24;
    private const int MostNamesShown = 5;

    public Forecast Prepare(Day day)
    {
        var today = day.Midnight.InZone(day.Zone).DayOfWeek;
        var pasts = LoadPast.AllOf(day);
        var examples = Examples([.. pasts.Where(HasEnoughHistory)], today);
        var trees = examples.Count >= FewestExamples ? new BoostedTrees(examples, settings) : null;
        WarnOf([.. day.Feeder.Loads.Where((_, load) => trees is null || !HasEnoughHistory(pasts[load])).Select(load => load.Name)]);

        var hours = Enumerable.Range(0, LoadPast.Hours)
            .Select(hour => new Demand([.. pasts.Select((past, load) => Expect(past, day.Feeder.Loads[load], hour))]))
            .ToArray();
        return new Forecast([.. day.Times.Select(time => hours[time.InZone(day.Zone).Hour])]);

        LoadPower Expect(LoadPast past, Load load, int hour)
        {
            if (trees is not null && HasEnoughHistory(past) && Example.Describe(past, 0, hour, today) is { } example)
            {
                var (kw, spreadKw) = trees.Predict(example);
                return past.WithKvar(kw, spreadKw);
            }

            return past.KnownHours > 0 ? past.WithKvar(past.UsualKw(hour), null) : new LoadPower(load.Kw, load.Kvar);
        }
    }

    private bool HasEnoughHistory(LoadPast past) => past.KnownHours >= settings.MinDays * LoadPast.Hours;

    private List<Example> Examples(LoadPast[] pasts, IsoDayOfWeek today)
    {
        var random = new Random(settings.Seed);
        var share = settings.MaxExamples / Math.Max(1.0, pasts.Sum(past => (double)past.KnownHours));
        var examples = new List<Example>();
        foreach (var past in pasts)
        {
            for (var daysAgo = past.Delay; daysAgo <= past.Oldest; daysAgo++)
            {
                for (var hour = 0; hour < LoadPast.Hours; hour++)
                {
                    if (!double.IsNaN(past[daysAgo, hour]) && random.NextDouble() < share
                        && Example.Describe(past, daysAgo, hour, today) is { } example)
                    {
                        examples.Add(example);
                    }
                }
            }
        }

        return examples;
    }

    private void WarnOf(string[] loads)
    {
        if (loads.Length > 0)
        {
            var names = string.Join(
                ", ", loads.Take(MostNamesShown)) + (loads.Length > MostNamesShown ? $" and {loads.Length - MostNamesShown} more" : "");
            context.Warn(
                $"forecast: too little history to learn from (under {settings.MinDays} days) for {names}. "
                + "The mean of the same hour stands in, or with no history the network file's power.");
        }
    }
}
