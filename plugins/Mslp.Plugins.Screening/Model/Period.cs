namespace Mslp.Plugins.Screening.Model;

/// <summary>How healthy readings covariances about the expected ones in one part of the day. Matrices have padded rows.</summary>
/// <param name="Covariance">Channels by channels.</param>
/// <param name="Weights">Its inverse.</param>
/// <param name="Spreads">Each channel's standard deviation.</param>
/// <param name="PriorSpreads">The part of that which the prior itself states.</param>
internal sealed record Period(double[] Covariance, double[] Weights, double[] Spreads, double[] PriorSpreads)
{
    /// <summary>The currents whose direction is in doubt. Their magnitudes cannot be held against the other channels.</summary>
    public int[] Undirected { get; init; } = [];
}
