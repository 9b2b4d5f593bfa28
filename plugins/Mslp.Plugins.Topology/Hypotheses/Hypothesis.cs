using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>
/// One explanation of the readings: a configuration and what disturbs it, with the score of the best way to have come to it.
/// </summary>
internal sealed class Hypothesis(WeightedModel network, Disturbance[] disturbances)
{
    public WeightedModel Network => network;

    public Disturbance[] Disturbances => disturbances;

    /// <summary>The logarithm of its probability over that of the leader.</summary>
    public double Score { get; set; }

    /// <summary>Its score if it were to follow from the leader just now; minus infinity if it cannot.</summary>
    public double Entry { get; set; } = double.NegativeInfinity;

    /// <summary>Whether it stays a rival however poorly it fits.</summary>
    public bool IsStanding { get; set; }

    /// <inheritdoc cref="Switching.Margin"/>
    public double Margin { get; set; }

    /// <summary>The switching that leads to it from the leader, if that alone does and is news.</summary>
    public Switching? Switching { get; set; }

    /// <summary>The most that it has gained since it was last at its entry.</summary>
    public double Peak { get; set; }

    /// <summary>The step at which its best way left the leader's.</summary>
    public int Since { get; set; }

    public Hypothesis Copy() => (Hypothesis)MemberwiseClone();

    public bool Is(WeightedModel other, ReadOnlySpan<Disturbance> others)
    {
        if (network != other || disturbances.Length != others.Length)
        {
            return false;
        }

        foreach (var disturbance in others)
        {
            if (Array.IndexOf(disturbances, disturbance) < 0)
            {
                return false;
            }
        }

        return true;
    }
}
