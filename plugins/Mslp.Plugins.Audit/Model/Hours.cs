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
        int[] elapsed = [.. Times.Select(time => (int)Math.Round((time - Times[0]).TotalHours))];
        var hasProfile = Count >= FewestDaysForProfile * NodaConstants.HoursPerDay;
        groupings =
        [
            Array.ConvertAll(elapsed, hour => hasProfile ? hour % NodaConstants.HoursPerDay : 0),
            Array.ConvertAll(elapsed, hour => hour / NodaConstants.HoursPerDay),
        ];
        Observations = Math.Max(Count - groupings.Sum(groups => groups.Distinct().Count()), 1) / HoursAsOne;
    }

    public Instant[] Times { get; }

    public int Count => Times.Length;

    /// <summary>How many independent observations the centred hours are worth.</summary>
    public double Observations { get; }

    public static Hours Of(Day day)
    {
        var kw = day.History.Kw;
        int[] known = [.. Enumerable.Range(0, kw.Rows).Select(row => Series.Known(kw.Row(row)))];
        var usual = known.Where(count => count > 0).Order().ToArray() is { Length: > 0 } counts ? counts[counts.Length / 2] : 1;
        var hasVolts = day.History.Customers.Any(customer => customer.Volts.Columns > 0);
        return new([.. Enumerable.Range(0, kw.Rows).Where(row => known[row] >= LeastKnownShare * usual).Select(kw.TimeOf)
            .Where(time => hasVolts || IsRead(day.Readings, time))]);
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
