namespace Mslp.Cases.Doubts;

/// <summary>Statistics of series in which NaN is a gap.</summary>
internal static class Signals
{
    /// <summary>Fewer pairs than this can agree by chance.</summary>
    private const int FewestPairs = 40;

    /// <summary>The sum of some columns in each row, or a gap where one of them has it.</summary>
    public static double[] Sum(TimeTable table, IReadOnlyList<int> columns)
    {
        var sums = new double[table.Rows];
        for (var row = 0; row < sums.Length; row++)
        {
            var values = table.Row(row);
            for (var i = 0; i < columns.Count; i++)
            {
                sums[row] += values[columns[i]];
            }
        }

        return sums;
    }

    /// <summary>NaN without any value.</summary>
    public static double Median(IEnumerable<double> values)
    {
        var known = values.Where(value => !double.IsNaN(value)).ToArray();
        Array.Sort(known);
        return known.Length == 0 ? double.NaN : known[known.Length / 2];
    }

    /// <summary>The count, the mean and the root mean square of the known values.</summary>
    public static (int Count, double Mean, double Rms) Moments(ReadOnlySpan<double> values)
    {
        var (count, sum, squares) = (0, 0.0, 0.0);
        foreach (var value in values)
        {
            (count, sum, squares) = double.IsNaN(value) ? (count, sum, squares) : (count + 1, sum + value, squares + (value * value));
        }

        return (count, sum / count, Math.Sqrt(squares / count));
    }

    /// <summary>The change from each value to the next, which follows the clock more sharply than the values do.</summary>
    public static double[] Changes(double[] values)
    {
        var changes = new double[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            changes[i] = i == 0 ? double.NaN : values[i] - values[i - 1];
        }

        return changes;
    }

    /// <summary>
    /// The cosine between <c>a[i + lag]</c> and <c>b[i]</c>: 1 when they are alike, -1 when opposed, and NaN with too few pairs.
    /// </summary>
    public static double Likeness(double[] a, double[] b, int lag = 0, int fewestPairs = FewestPairs)
    {
        var (ab, aa, bb, pairs) = (0.0, 0.0, 0.0, 0);
        for (var i = Math.Max(0, -lag); i < Math.Min(b.Length, a.Length - lag); i++)
        {
            var (x, y) = (a[i + lag], b[i]);
            if (!double.IsNaN(x + y))
            {
                (ab, aa, bb, pairs) = (ab + (x * y), aa + (x * x), bb + (y * y), pairs + 1);
            }
        }

        return pairs < fewestPairs ? double.NaN : ab / Math.Sqrt(aa * bb);
    }

    /// <summary>The lag, in steps and within 12 hours, at which two series agree far better than they do as stamped; else 0.</summary>
    public static int Shift(int stepSeconds, Func<int, double> likenessAt)
    {
        var stamped = likenessAt(0);
        if (stamped is > 0.95 or double.NaN)
        {
            return 0;
        }

        var stride = Math.Max(1, 900 / stepSeconds);
        var reach = 12 * CaseClock.Hour / (stride * stepSeconds);
        var (likeness, lag) = Enumerable.Range(-reach, (2 * reach) + 1).Select(i => (Likeness: likenessAt(i * stride), Lag: i * stride))
            .Max();
        return likeness > 0.6 && likeness - stamped > 0.05 && 1 - stamped > 2 * (1 - likeness) ? lag : 0;
    }
}
