using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Audit.Model;

/// <summary>Arithmetic on hourly series, in which NaN is a gap.</summary>
internal static class Series
{
    public static int Known(ReadOnlySpan<double> values)
    {
        var count = 0;
        foreach (var value in values)
        {
            count += double.IsNaN(value) ? 0 : 1;
        }

        return count;
    }

    /// <summary>NaN when nothing is known.</summary>
    public static double Mean(ReadOnlySpan<double> values)
    {
        double sum = 0, count = 0;
        foreach (var value in values)
        {
            if (!double.IsNaN(value))
            {
                (sum, count) = (sum + value, count + 1);
            }
        }

        return sum / count;
    }

    /// <summary>The inner product over the hours that both know.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var hour = 0; hour < a.Length; hour++)
        {
            var product = a[hour] * b[hour];
            sum += double.IsNaN(product) ? 0 : product;
        }

        return sum;
    }

    public static double MeanSquare(ReadOnlySpan<double> values) => Dot(values, values) / Math.Max(Known(values), 1);

    public static double Variance(ReadOnlySpan<double> values) =>
        Known(values) == 0 ? 0 : Math.Max(MeanSquare(values) - Math.Pow(Mean(values), 2), 0);

    /// <summary>The median of up to about a hundred evenly spaced values; NaN when nothing is known.</summary>
    public static double Median(ReadOnlySpan<double> values)
    {
        // The stride shares no factor with 24, so that every hour of the day is sampled.
        var stride = Known(values) switch { < 300 => 1, < 700 => 5, _ => 11 };
        var (sample, count, seen) = (new double[values.Length], 0, 0);
        foreach (var value in values)
        {
            if (!double.IsNaN(value) && seen++ % stride == 0)
            {
                sample[count++] = value;
            }
        }

        Array.Sort(sample, 0, count);
        return count == 0 ? double.NaN : sample[count / 2];
    }

    /// <summary><c>a + factor * b</c>.</summary>
    public static double[] Plus(ReadOnlySpan<double> a, double factor, ReadOnlySpan<double> b)
    {
        var sum = a.ToArray();
        Kernels.AddScaled(factor, b[..a.Length], sum);
        return sum;
    }

    public static double[] Scaled(double factor, ReadOnlySpan<double> values) => Plus(new double[values.Length], factor, values);

    public static double[] Shifted(ReadOnlySpan<double> values, double by)
    {
        var result = values.ToArray();
        for (var hour = 0; hour < result.Length; hour++)
        {
            result[hour] += by;
        }

        return result;
    }

    /// <summary>Sets the gaps to zero, in place.</summary>
    public static double[] ZeroGaps(double[] values)
    {
        for (var hour = 0; hour < values.Length; hour++)
        {
            values[hour] = double.IsNaN(values[hour]) ? 0 : values[hour];
        }

        return values;
    }

    /// <summary>Makes a gap, in place, of each value that is further from the median than a floor and than 8 robust deviations.</summary>
    public static double[] WithoutOutliers(double[] values, double floor)
    {
        var (median, distances) = (Median(values), new double[values.Length]);
        for (var hour = 0; hour < values.Length; hour++)
        {
            distances[hour] = Math.Abs(values[hour] - median);
        }

        var limit = Math.Max(8 * 1.48 * Median(distances), floor);
        for (var hour = 0; hour < values.Length; hour++)
        {
            values[hour] = distances[hour] > limit ? double.NaN : values[hour];
        }

        return values;
    }

    /// <summary>Turns log weights into probabilities.</summary>
    public static double[] Softmax(double[] scores)
    {
        var best = scores.Max();
        var weights = Array.ConvertAll(scores, score => Math.Exp(score - best));
        return Scaled(1 / weights.Sum(), weights);
    }

    public static double Logistic(double logOdds) => 1 / (1 + Math.Exp(-logOdds));

    /// <summary><c>ln(exp(a) + exp(b))</c>.</summary>
    public static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));
}
