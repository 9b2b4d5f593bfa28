namespace Mslp.Plugins.Inputs;

/// <summary>The weighted mean and variance of one load over some past hours.</summary>
/// <param name="Weight">The sum of the hours' weights; 0 when there are none.</param>
/// <param name="Days">How many hours of equal weight would say as much.</param>
/// <param name="Kw">Mean active power.</param>
/// <param name="Kvar">Mean reactive power.</param>
/// <param name="KwVariance">Variance of the active power.</param>
/// <param name="KvarVariance">Variance of the reactive power.</param>
internal sealed record LoadMoments(double Weight, double Days, double Kw, double Kvar, double KwVariance, double KvarVariance)
{
    public LoadMoments Scaled(double factor) => this with { Weight = Weight * factor };

    /// <summary>The moments of several sets of hours taken together.</summary>
    public static LoadMoments Pool(IEnumerable<LoadMoments> parts)
    {
        double weight = 0, days = 0, kw = 0, kvar = 0, kwSquares = 0, kvarSquares = 0;
        foreach (var part in parts)
        {
            (weight, days, kw, kvar) =
                (weight + part.Weight, days + part.Days, kw + (part.Weight * part.Kw), kvar + (part.Weight * part.Kvar));
            kwSquares += part.Weight * (part.KwVariance + (part.Kw * part.Kw));
            kvarSquares += part.Weight * (part.KvarVariance + (part.Kvar * part.Kvar));
        }

        return FromSums(weight, days, kw, kvar, kwSquares, kvarSquares);
    }

    public static LoadMoments FromSums(double weight, double days, double kw, double kvar, double kwSquares, double kvarSquares)
    {
        if (weight == 0)
        {
            return new(0, 0, 0, 0, 0, 0);
        }

        (kw, kvar) = (kw / weight, kvar / weight);
        return new(weight, days, kw, kvar, Math.Max((kwSquares / weight) - (kw * kw), 0),
            Math.Max((kvarSquares / weight) - (kvar * kvar), 0));
    }
}
