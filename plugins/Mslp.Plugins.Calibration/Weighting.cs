namespace Mslp.Plugins.Calibration;

/// <summary>How much the past hours are trusted.</summary>
/// <param name="HoursAsOne">How many of them count as one independent observation.</param>
/// <param name="ShareSpread">That of a phase's share before anything is learned, relative to an even share.</param>
/// <param name="Persistence">The share of an hour's residuals that lasts into the next.</param>
/// <param name="ReactiveSpread">How far a load's kvar strays from the shares of its kW, as a share of its size.</param>
internal sealed record Weighting(double HoursAsOne, double ShareSpread, double Persistence = 0, double ReactiveSpread = 0)
{
    /// <summary>
    /// Where solar hides behind loads of several phases, the sunshine index is wrong for hours on end and for all of them at once, and
    /// that would be taken for phase shares. So the fit goes by changes from hour to hour, which are nearly independent, keeps the
    /// shares nearer to even, and trusts the kvar less, of which solar gives none. It does so as far as the index's changes
    /// can be relied on.
    /// </summary>
    public static Weighting Of(RegressionSettings settings, Sunshine sunshine)
    {
        var part = sunshine.Reliability;
        return new(settings.HoursAsOne / (1 + (4 * part)), settings.ShareSpread * (1 - (0.5 * part)), 0.9 * part, 0.3 * part);
    }
}
