using Mslp.Grid.Algebra;
using Mslp.Plugins.Audit.Model;

namespace Mslp.Plugins.Audit.Searches;

/// <summary>
/// Where the other meters see a home's power. Moving it changes the residuals R by <c>-s d'</c>, for its series s and the difference d
/// of the two places' patterns. With the covariance of R left open, the likelihood goes as a power of <c>det(E)</c>, where E is
/// <c>R'R</c> plus a prior. The move multiplies that by <c>(1 - d'Wc)² + d'Wd (s's - c'Wc)</c>, with <c>W = 1/E</c> and
/// <c>c = R's</c>.
/// </summary>
internal sealed class PowerTest
{
    private readonly Fit fit;
    private readonly Matrix unitVectors;
    private readonly Matrix residuals;
    private readonly Matrix slopes;

    public PowerTest(Fit fit)
    {
        var scatter = fit.Noise.PriorScatter();
        scatter.Add(1, fit.Noise.Products);
        var whitener = scatter.Whitener();
        (this.fit, unitVectors, residuals) = (fit, whitener.Transposed(), whitener.Times(fit.Noise.Residuals));
        slopes = fit.Replay.Slopes.Times(unitVectors);
    }

    /// <summary>For any place, the log likelihood ratio per observation of moving a home there. Its own volts are left out.</summary>
    public Func<Place, double> For(int home)
    {
        var own = OwnDirections(home);
        var (series, present) = (fit.Past.Homes[home].CentredKw, Pattern(home, fit.Hypothesis.Places[home]));
        var products = WithoutDirections(residuals.Times(series), own);
        var energy = Kernels.Dot(series, series);
        var unexplained = Math.Max(energy - Kernels.Dot(products, products), 0.01 * energy);
        var priorWeight = 1 + (NoiseModel.PriorHours(residuals.Rows) / residuals.Columns);
        var (change, absent) = (new double[present.Length], Series.Scaled(-1, present));
        return place =>
        {
            absent.CopyTo(change, 0);
            AddPattern(home, place, change);
            WithoutDirections(change, own);
            var along = 1 - Kernels.Dot(change, products);
            return -0.5 * priorWeight * Math.Log(Math.Max((along * along) + (Kernels.Dot(change, change) * unexplained), 1e-4));
        };
    }

    /// <summary>Takes a move out of the residuals, so that no other home is moved to explain the same thing.</summary>
    public void Move(int home, Place place) =>
        residuals.AddOuter(-1, Change(home, fit.Hypothesis.Places[home], place), fit.Past.Homes[home].CentredKw);

    /// <summary>By the hour, the centred kW that the other meters see at a home's place rather than at another.</summary>
    public double[] SeenRatherThanAt(int home, Place other)
    {
        var change = Change(home, other, fit.Hypothesis.Places[home]);
        return Series.Plus(fit.Past.Homes[home].CentredKw, 1 / (Kernels.Dot(change, change) + 1e-30), residuals.Combine(change));
    }

    private static double[] WithoutDirections(double[] vector, List<double[]> directions)
    {
        foreach (var direction in directions)
        {
            Kernels.AddScaled(-Kernels.Dot(vector, direction), direction, vector);
        }

        return vector;
    }

    private double[] Change(int home, Place from, Place to) =>
        WithoutDirections(Series.Plus(Pattern(home, to), -1, Pattern(home, from)), OwnDirections(home));

    private List<double[]> OwnDirections(int home)
    {
        var directions = new List<double[]>();
        foreach (var signal in fit.Replay.SignalsWhere(signal => signal.Home == home))
        {
            var direction = WithoutDirections(unitVectors[signal].ToArray(), directions);
            directions.Add(Series.Scaled(1 / Math.Sqrt(Kernels.Dot(direction, direction)), direction));
        }

        return directions;
    }

    private double[] Pattern(int home, Place place) => AddPattern(home, place, new double[slopes.Columns]);

    private double[] AddPattern(int home, Place place, double[] pattern)
    {
        var kvarPerKw = fit.Past.Homes[home].KvarPerKw;
        for (var slot = place.FirstSlot; slot < place.FirstSlot + place.SlotCount; slot++)
        {
            if (fit.Network.VariableOf(slot) is >= 0 and var variable)
            {
                Kernels.AddScaled(1.0 / place.SlotCount, slopes[variable], pattern);
                Kernels.AddScaled(kvarPerKw / place.SlotCount, slopes[fit.Network.State.Kvar(variable)], pattern);
            }
        }

        return pattern;
    }
}
