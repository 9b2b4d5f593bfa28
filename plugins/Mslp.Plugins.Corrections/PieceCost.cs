namespace Mslp.Plugins.Corrections;

/// <summary>
/// One item's cost: half its square, drawn as straight pieces of equal width, and straight from the last piece on. Piece k runs
/// from <c>k * Width</c> to the next edge, for k from <c>-Count</c> to <c>Count - 1</c>; the two outermost have no end.
/// </summary>
internal readonly record struct PieceCost(double Width, int Count)
{
    private const double CausesAtFullWidth = 300;

    /// <summary>Those of the causes and then of the channels' errors. The more causes share a residual, the narrower they are.</summary>
    public static PieceCost[] OfItems(WeightedLpSettings settings, CauseSpace space)
    {
        var causes = space.Effects.Count;
        var width = settings.PieceWidth * Math.Min(CausesAtFullWidth / Math.Max(causes, 1), 1);
        var costs = new PieceCost[causes + space.Channels];
        for (var item = 0; item < costs.Length; item++)
        {
            costs[item] = For(settings, width, item < causes ? item : space.KeyOf(item - causes));
        }

        return costs;
    }

    /// <summary>Widths differ a little from item to item, so that items which act alike do not tie and the optimum is unique.</summary>
    private static PieceCost For(WeightedLpSettings settings, double usualWidth, int key)
    {
        var turns = key * 0.6180339887498949;
        var width = usualWidth * (0.9 + (0.2 * (turns - Math.Truncate(turns))));
        return new(width, (int)Math.Ceiling((settings.LinearBeyond / width) + 0.5));
    }

    public double SlopeOf(int piece) => (piece + 0.5) * Width;

    /// <summary>The first piece that is at least this steep, or <see cref="Count"/> when none is.</summary>
    public int FirstFrom(double slope) => (int)Math.Clamp(Math.Ceiling((slope / Width) - 0.5), -Count, Count);
}
