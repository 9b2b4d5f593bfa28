using Mslp.Grid.Measuring;
using NodaTime;

namespace Mslp.Estimation;

/// <summary>
/// What the past says of the voltages through a day, and of how long they stay off that. Voltages are per unit of nominal.
/// </summary>
internal sealed class SourceHabit
{
    // The mean of an hour is drawn towards that of the day as if by so many days more.
    private const double ShrinkDays = 2;
    private const int FewestPairs = 48;

    // The habit is judged on the very days that it is learned from, which flatters it.
    private const double Caution = 1.2;

    // Without a past the level is a random walk with this standard deviation after an hour, and the unbalance is this large.
    private const double WalkPerRootHour = 0.006;
    private const double UsualUnbalance = 0.003;

    private readonly Instant midnight;
    private readonly double[] nominalVolts;

    // For each channel and hour; NaN without readings.
    private readonly double[][] means;

    // For lags that double, the regression of the level's deviation on the earlier one, and what is left.
    private readonly List<(Duration Lag, double Share, double Spread)> lags = [];

    /// <param name="day">With its clean past, on the usual network.</param>
    public SourceHabit(Day day)
    {
        var (past, channels) = (day.Readings, day.Metering.Channels);
        midnight = day.Midnight;
        nominalVolts =
            [.. channels.Select(channel => channel.IsVoltage ? StatedAccuracy.NominalVolts(day.Feeder, day.Metering, channel) : 0)];
        var (firstHour, hoursPerRow) = ((past.Start - midnight).TotalHours, past.Step.TotalHours);
        int[] hours = [.. Enumerable.Range(0, past.Rows).Select(row => Wrapped((int)Math.Floor(firstHour + (row * hoursPerRow))))];
        means = [.. channels.Select((_, channel) => MeansOf(past, channel, hours))];
        for (var row = past.Rows - 1; row >= 0 && Latest is null; row--)
        {
            Latest = HasVoltage(past.Row(row)) ? (past.TimeOf(row), past.Row(row).ToArray()) : null;
        }

        // The meter whose voltage wanders least is the nearest to the source.
        var meters = Enumerable.Range(0, channels.Length).Where(channel => !double.IsNaN(means[channel][0]))
            .GroupBy(channel => channels[channel].Meter).Select(meter => Deviations(past, [.. meter], hours))
            .Where(meter => meter.Levels.Count(double.IsFinite) >= 2 * FewestPairs).ToList();
        if (meters.Count > 0)
        {
            var (levels, unbalance) = meters.MinBy(meter => Regress(meter.Levels, 1)?.Spread ?? double.MaxValue);
            Unbalance = Caution * unbalance;
            Spread = Caution * Math.Sqrt(levels.Where(double.IsFinite).Average(level => level * level));
            for (var lag = 1; past.Step * lag < 2 * StepEstimator.Window && Regress(levels, lag) is var (share, spread); lag *= 2)
            {
                lags.Add((past.Step * lag, share, Caution * spread));
            }
        }
    }

    /// <summary>The last row of the past with a voltage.</summary>
    public (Instant Time, double[] Readings)? Latest { get; }

    /// <summary>The standard deviation of each part of the unbalance.</summary>
    public double Unbalance { get; } = UsualUnbalance;

    /// <summary>The standard deviation of the level about its habit; NaN with too little past.</summary>
    public double Spread { get; } = double.NaN;

    public bool HasVoltage(ReadOnlySpan<double> readings)
    {
        for (var channel = 0; channel < readings.Length; channel++)
        {
            if (IsNormal(channel, readings[channel]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a reading is a voltage that is neither in a sag nor in a swell.</summary>
    public bool IsNormal(int channel, double reading) => Math.Abs(reading - nominalVolts[channel]) < 0.15 * nominalVolts[channel];

    /// <summary>A channel's usual volts at a time of day; NaN for one without a past.</summary>
    public double VoltsAt(int channel, Instant time)
    {
        var hours = (time - midnight).TotalHours - 0.5;
        var (before, own) = ((int)Math.Floor(hours), means[channel]);
        return nominalVolts[channel] * double.Lerp(own[Wrapped(before)], own[Wrapped(before + 1)], hours - before);
    }

    /// <summary>
    /// The share of a deviation from the habit that is left after a time, and the standard deviation of what comes on top.
    /// </summary>
    public (double Share, double Spread) After(Duration time) =>
        lags.FindIndex(each => each.Lag >= time) is >= 0 and var index ? (lags[index].Share, lags[index].Spread)
        : time > StepEstimator.Window && !double.IsNaN(Spread) ? (0, Caution * Spread)
        : (1, WalkPerRootHour * Math.Sqrt(time.TotalHours));

    private static int Wrapped(int hour) => ((hour % NodaConstants.HoursPerDay) + NodaConstants.HoursPerDay) % NodaConstants.HoursPerDay;

    private static (double Share, double Spread)? Regress(double[] levels, int lag)
    {
        double count = 0, earlier = 0, products = 0, later = 0;
        for (var row = lag; row < levels.Length; row++)
        {
            if (levels[row] * levels[row - lag] is var product && !double.IsNaN(product))
            {
                (count, products) = (count + 1, products + product);
                (earlier, later) = (earlier + (levels[row - lag] * levels[row - lag]), later + (levels[row] * levels[row]));
            }
        }

        var share = earlier > 0 ? Math.Clamp(products / earlier, 0, 1) : 0;
        return count < FewestPairs ? null : (share, Math.Sqrt(Math.Max(later - (share * ((2 * products) - (share * earlier))), 0) / count));
    }

    private double[] MeansOf(TimeTable past, int channel, int[] hours)
    {
        var (sums, counts) = (new double[NodaConstants.HoursPerDay], new double[NodaConstants.HoursPerDay]);
        for (var row = 0; nominalVolts[channel] > 0 && row < past.Rows; row++)
        {
            if (past[row, channel] is var reading && IsNormal(channel, reading))
            {
                (sums[hours[row]], counts[hours[row]]) = (sums[hours[row]] + (reading / nominalVolts[channel]), counts[hours[row]] + 1);
            }
        }

        var (mean, more) = (sums.Sum() / counts.Sum(), ShrinkDays / Math.Min(past.Step.TotalHours, 1));
        return [.. sums.Zip(counts, (sum, count) => (sum + (more * mean)) / (count + more))];
    }

    /// <summary>One meter's mean deviation from its habit in each row, and the spread of its phases about that.</summary>
    private (double[] Levels, double Unbalance) Deviations(TimeTable past, int[] channels, int[] hours)
    {
        var (levels, apart, freedom) = (new double[past.Rows], 0.0, 0.0);
        for (var row = 0; row < past.Rows; row++)
        {
            double count = 0, sum = 0, squares = 0;
            foreach (var channel in channels)
            {
                if (past[row, channel] is var reading && IsNormal(channel, reading))
                {
                    var deviation = (reading / nominalVolts[channel]) - means[channel][hours[row]];
                    (count, sum, squares) = (count + 1, sum + deviation, squares + (deviation * deviation));
                }
            }

            levels[row] = sum / count;
            (apart, freedom) = count > 1 ? (apart + squares - (sum * sum / count), freedom + count - 1) : (apart, freedom);
        }

        return (levels, freedom > 0 ? Math.Sqrt(Math.Max(apart, 0) / freedom) : UsualUnbalance);
    }
}
