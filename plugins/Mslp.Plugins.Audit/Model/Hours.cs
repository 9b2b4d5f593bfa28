using NodaTime;

namespace Mslp.Plugins.Audit.Model;

/// <summary>The past hours that the audit uses: those in which most loads' consumption is known.</summary>
internal sealed class Hours
{
    // Residuals of neighbouring hours are correlated, so this many count as one observation.
    private const double HoursAsOne = 2.5;
    private const double LeastKnownShare = 0.7;
    private const int FewestDaysForProfile = 4;

    private readonly int[][] groupings;

    private Hours(Instant[] times)
    {
        Times = times;
        var hasProfile = Count >= FewestDaysForProfile * NodaConstants.HoursPerDay;
        groupings = [new int[Count], new int[Count]];
        var (hoursOfDay, days) = (0u, 0);
        for (var hour = 0; hour < Count; hour++)
        {
            var (day, within) = Math.DivRem((int)Math.Round((times[hour] - times[0]).TotalHours), NodaConstants.HoursPerDay);
            (groupings[0][hour], groupings[1][hour]) = (hasProfile ? within : 0, day);
            hoursOfDay |= 1u << groupings[0][hour];
            days += hour == 0 || groupings[1][hour - 1] != day ? 1 : 0;
        }

        Observations = Math.Max(Count - BitOperations.PopCount(hoursOfDay) - days, 1) / HoursAsOne;
    }

    public Instant[] Times { get; }

    public int Count => Times.Length;

    /// <summary>How many independent observations the centred hours are worth.</summary>
    public double Observations { get; }

    public static Hours Of(Day day)
    {
        var (kw, hasVolts) = (day.History.Kw, day.History.Customers.Any(customer => customer.Volts.Columns > 0));
        var known = new double[kw.Rows];
        for (var row = 0; row < kw.Rows; row++)
        {
            known[row] = Series.Known(kw.Row(row)) is > 0 and var count ? count : double.NaN;
        }

        var (least, times, used) = (LeastKnownShare * Series.Median(known), new Instant[kw.Rows], 0);
        for (var row = 0; row < kw.Rows; row++)
        {
            times[used] = kw.TimeOf(row);
            used += known[row] >= least && (hasVolts || IsRead(day.Readings, times[used])) ? 1 : 0;
        }

        return new(times[..used]);
    }

    public Hours Latest(int count) => count >= Count ? this : new(Times[^count..]);

    /// <summary>One column of an hourly table.</summary>
    public double[] Column(TimeTable table, int column, int[] rows)
    {
        var series = new double[Count];
        for (var hour = 0; hour < series.Length; hour++)
        {
            series[hour] = (uint)rows[hour] < (uint)table.Rows ? table[rows[hour], column] : double.NaN;
        }

        return series;
    }

    /// <summary>The row of a table in which each hour starts.</summary>
    public int[] RowsIn(TimeTable table, Duration later = default) => Array.ConvertAll(Times, time => table.RowOf(time + later));

    /// <summary>
    /// A series less its mean at that hour of the day and on that day. What is left is each home's own doing: meters' gains, slow
    /// drifts and the habits that all homes share are gone.
    /// </summary>
    public double[] Centred(ReadOnlySpan<double> series)
    {
        var centred = series.ToArray();
        foreach (var groups in groupings)
        {
            var means = Means(centred, groups);
            for (var hour = 0; hour < centred.Length; hour++)
            {
                centred[hour] -= means[groups[hour]];
            }
        }

        return centred;
    }

    /// <summary>A series with its usual value for the hour of the day in each gap.</summary>
    public double[] Filled(double[] series, double otherwise)
    {
        if (Series.Known(series) == Count)
        {
            return series;
        }

        var (usual, mean) = (Means(series, groupings[0]), Series.Known(series) > 0 ? Series.Mean(series) : otherwise);
        return [.. series.Select((value, hour) =>
            !double.IsNaN(value) ? value : usual[groupings[0][hour]] is var typical && double.IsNaN(typical) ? mean : typical)];
    }

    private static bool IsRead(TimeTable readings, Instant time) =>
        readings.RowOf(time) is var row && (uint)row < (uint)readings.Rows && Series.Known(readings.Row(row)) > 0;

    private static double[] Means(double[] series, int[] groups)
    {
        var size = Math.Max(groups.Length == 0 ? 0 : groups[^1] + 1, NodaConstants.HoursPerDay);
        double[] sums = new double[size], counts = new double[size];
        for (var hour = 0; hour < series.Length; hour++)
        {
            if (!double.IsNaN(series[hour]))
            {
                sums[groups[hour]] += series[hour];
                counts[groups[hour]]++;
            }
        }

        for (var group = 0; group < size; group++)
        {
            sums[group] /= counts[group];
        }

        return sums;
    }
}
