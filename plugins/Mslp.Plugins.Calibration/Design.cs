using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Calibration;

/// <summary>A number to learn. Before anything is learned it is zero, give or take its spread.</summary>
/// <param name="Spread">Its standard deviation.</param>
internal sealed record Parameter(double Spread)
{
    /// <summary>Whether it is now and then far larger than its spread says.</summary>
    public bool MayBeGross { get; init; }

    /// <summary>Whether it is a voltage meter's error. Those may all be larger than stated.</summary>
    public bool IsMeterError { get; init; }
}

/// <summary>Part of a parameter's effect: in each hour, the channels move by a fixed pattern times that hour's value of a series.</summary>
internal sealed record Term(int Parameter, double[] Pattern, int Series);

/// <summary>
/// What the regression may explain residuals with. Since every term is a pattern times a series, the normal equations are the
/// product, entry by entry, of a matrix over patterns and one over series, and hours by channels by parameters is never formed.
/// </summary>
internal sealed class Design
{
    public List<Parameter> Parameters { get; } = [];

    public List<Term> Terms { get; } = [];

    /// <summary>Each has a value for every hour of the hindcast.</summary>
    public List<double[]> Series { get; } = [];

    public int AddParameter(double spread, bool mayBeGross = false, bool isMeterError = false)
    {
        Parameters.Add(new Parameter(spread) { MayBeGross = mayBeGross, IsMeterError = isMeterError });
        return Parameters.Count - 1;
    }

    public int AddSeries(double[] values)
    {
        Series.Add(values);
        return Series.Count - 1;
    }

    /// <summary>What is left of each hour's residuals once the parameters have these values.</summary>
    public List<double[]> Unexplained(List<double[]> residuals, double[] values)
    {
        var (channels, width) = (residuals[0].Length, Kernels.Padded(residuals.Count));
        var patterns = new double[Series.Count * channels];
        using PooledArray series = new(Series.Count * width), explained = new(channels * width);
        Terms.ForEach(term => Kernels.AddScaled(values[term.Parameter], term.Pattern, patterns.AsSpan(term.Series * channels)));
        foreach (var (index, hours) in Series.Index())
        {
            hours.CopyTo(series.Span[(index * width)..]);
        }

        Products.Multiply(new StridedMatrix(patterns, Series.Count, channels, channels).Transposed, series.Span, width, explained.Span);
        var left = residuals.ConvertAll(row => (double[])row.Clone());
        for (var hour = 0; hour < left.Count; hour++)
        {
            for (var channel = 0; channel < channels; channel++)
            {
                left[hour][channel] -= explained.Span[(channel * width) + hour];
            }
        }

        return left;
    }

    /// <summary>Adds a term to the parameter that was added last, which keeps terms in the order of their parameters.</summary>
    public void AddTerm(double[] pattern, int series) => Terms.Add(new Term(Parameters.Count - 1, pattern, series));
}
