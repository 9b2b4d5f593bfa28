using Microsoft.ML.Data;
using NodaTime;

namespace Mslp.Plugins.Forecasting;

/// <summary>
/// One hour of one load, as the trees see it. Powers are taken from the hour's usual value and divided by the load's scale,
/// so that a flat and a factory can share the trees.
/// </summary>
internal sealed class Example
{
    private const int FeatureCount = 13;
    private const double HalfLifeDays = 21;
    private const double LeastScaleKw = 0.01;

    [VectorType(FeatureCount)]
    public float[] Features { get; init; } = [];

    public float Label { get; init; }

    [NoColumn]
    public double UsualKw { get; init; }

    [NoColumn]
    public double ScaleKw { get; init; }

    /// <summary>How much this hour and its neighbours have varied, in units of the scale squared.</summary>
    [NoColumn]
    public double Variance { get; init; }

    /// <summary>
    /// Describes an hour from what was known <see cref="LoadPast.Delay"/> days before it, so that the trees learn from lags as
    /// stale as those they will be given. Null when that hour of the day had never been seen.
    /// </summary>
    /// <param name="daysAgo">The day of the hour; 0 for the day to forecast.</param>
    public static Example? Describe(LoadPast past, int daysAgo, int hour, IsoDayOfWeek today)
    {
        Mean usual = new(), weekday = new(), dayType = new(), around = new(), lastWeek = new(), lastDay = new(), level = new();
        double dayLag = double.NaN, weekLag = double.NaN;
        var newest = daysAgo + past.Delay;
        for (var day = newest; day <= past.Oldest; day++)
        {
            var weight = double.Exp2((newest - day) / HalfLifeDays);
            var kw = past[day, hour];
            usual.Add(kw, weight);
            around.Add(past[day, hour - 1], weight);
            around.Add(past[day, hour + 1], weight);
            dayType.Add(kw, IsWeekend(today, day) == IsWeekend(today, daysAgo) ? weight : 0);
            lastWeek.Add(kw, day < newest + 7 ? 1 : 0);
            dayLag = double.IsNaN(dayLag) ? kw : dayLag;
            if ((day - daysAgo) % 7 == 0)
            {
                weekday.Add(kw, 1);
                weekLag = double.IsNaN(weekLag) ? kw : weekLag;
            }

            for (var other = 0; day < newest + 7 && other < LoadPast.Hours; other++)
            {
                level.Add(past[day, other], 1);
                lastDay.Add(past[day, other], day == newest ? 1 : 0);
            }
        }

        if (usual.Weight == 0)
        {
            return null;
        }

        var scale = Math.Max(past.SpreadKw, LeastScaleKw);
        var variance = ((0.6 * usual.Variance) + (0.3 * around.Variance) + (0.1 * scale * scale)) / (scale * scale);
        return new Example
        {
            Features =
            [
                hour, Weekday(today, daysAgo), (float)usual.Weight, (float)(usual.Value / scale), (float)variance,
                Change(dayLag), Change(weekLag), Change(weekday.Value), Change(dayType.Value), Change(lastWeek.Value),
                Change(around.Value), Change(level.Value), Change(usual.Value + lastDay.Value - level.Value),
            ],
            Label = Change(past[daysAgo, hour]),
            UsualKw = usual.Value,
            ScaleKw = scale,
            Variance = variance,
        };

        float Change(double kw) => double.IsNaN(kw) ? 0 : (float)((kw - usual.Value) / scale);
    }

    /// <summary>0 for Monday.</summary>
    private static int Weekday(IsoDayOfWeek today, int daysAgo) => ((int)today + 6 - (daysAgo % 7)) % 7;

    private static bool IsWeekend(IsoDayOfWeek today, int daysAgo) => Weekday(today, daysAgo) >= 5;

    /// <summary>A weighted mean that passes over missing values. It is NaN while it has none.</summary>
    private struct Mean
    {
        private double sum;
        private double squares;

        public double Weight { get; private set; }

        public readonly double Value => sum / Weight;

        public readonly double Variance => Weight == 0 ? 0 : Math.Max(0, (squares / Weight) - (Value * Value));

        public void Add(double value, double weight)
        {
            if (!double.IsNaN(value))
            {
                (sum, squares, Weight) = (sum + (weight * value), squares + (weight * value * value), Weight + weight);
            }
        }
    }
}
