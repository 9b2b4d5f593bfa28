namespace Mslp.Plugins.Calibration;

/// <summary>The hindcast's hours, grouped by their channels and split into alternate days, from which normal equations are made.</summary>
internal sealed class CrossValidation(Design design, Hindcast hindcast, Weighting weighting) : IDisposable
{
    private readonly HourGroup[] groups = Array.FindAll(HourGroup.Of(hindcast), group => group.Hours.Count > 0);

    // Sums take megabytes, and those of a few hours are soon made again, so only the largest group's are kept.
    private readonly HourSums?[] kept = new HourSums?[2];

    /// <summary>Adds to the equations of the two folds, weighted by the scatter of what is unexplained.</summary>
    public void AddTo(NormalEquations[] folds, List<double[]> unexplained)
    {
        var largest = groups.MaxBy(group => group.Hours.Count);
        foreach (var group in groups)
        {
            var whitener = group.Whitening(hindcast, unexplained, weighting.ReactiveSpread) / Math.Sqrt(weighting.HoursAsOne);
            using var patterns = new WhitenedPatterns(design, group.Channels, whitener);
            foreach (var fold in group.Hours.GroupBy(FoldOf))
            {
                using var temporary = group == largest ? null : new HourSums(design, hindcast, group.Channels, [.. fold]);
                folds[fold.Key].Add(patterns, temporary ?? (kept[fold.Key] ??= new HourSums(design, hindcast, group.Channels, [.. fold])));
            }
        }
    }

    public void Dispose() => Array.ForEach(kept, sums => sums?.Dispose());

    /// <summary>With a single day, its two halves stand in for days.</summary>
    private int FoldOf(int hour) =>
        hindcast.Hours[0].DaysAgo == hindcast.Hours[^1].DaysAgo ? 2 * hour / hindcast.Hours.Count : hindcast.Hours[hour].DaysAgo % 2;
}
