using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>
/// What one row's log-likelihood ratio adds to a rival's score. Rows are far from independent, so it is less than the whole.
/// </summary>
internal static class Evidence
{
    // Loads stay off their forecast for hours, so a row counts for half. What a row says beyond `Gross` is no such error.
    private const double RowShare = 0.5;
    private const double Gross = 10;
    private const double GrossShare = 0.7;

    // Beside a large disturbance, or before offsets are learned, a row says less of switching.
    private const double BesideLarge = 0.25;
    private const double UnlearnedMargins = 2;

    // Two places for one open point differ by little but a few loads, whose errors last longest.
    private const double BetweenPlaces = 0.4;

    /// <summary>For a rival on the leader's network.</summary>
    public static double Of(double logRatio, ErrorModel errors) => Tempered(logRatio, errors.Day.Steps.RowWeight);

    public static double Of(double logRatio, ErrorModel errors, Hypothesis rival, Hypothesis leader)
    {
        if (rival.Network == leader.Network)
        {
            return Of(logRatio, errors);
        }

        var weight = errors.Day.Steps.RowWeight;
        var evidence = Tempered(logRatio, rival.Network.IsOtherPlaceOf(leader.Network) ? BetweenPlaces * weight : weight);
        var isBesideLarge = evidence > 0 && Array.Exists(rival.Disturbances, disturbance => disturbance.IsLarge);
        return (isBesideLarge ? BesideLarge * evidence : evidence)
            - (weight * rival.Margin * (errors.Learned is null ? UnlearnedMargins : 1));
    }

    private static double Tempered(double logRatio, double weight)
    {
        var ordinary = Math.Clamp(logRatio, -Gross, Gross);
        return (RowShare * weight * ordinary) + (GrossShare * (logRatio - ordinary));
    }
}
