namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>Something other than switching that can explain residuals: a meter's fault, an unusual load, a tap, a broken neutral.</summary>
/// <param name="rarity">Minus the logarithm of the chance that it begins in a given quarter of an hour.</param>
internal abstract class Disturbance(double rarity)
{
    public double Rarity => rarity;

    /// <summary>Whether <see cref="Undo"/> does anything.</summary>
    public virtual bool HasKnownSize => false;

    /// <summary>Whether it takes the grid so far from the prior that the linear model says little of finer things.</summary>
    public virtual bool IsLarge => false;

    /// <summary>The channels that it makes unfit to learn from; null for all.</summary>
    public virtual int[]? Spoils => null;

    /// <summary>Whether a row on which the leading hypothesis is open gives cause to try it.</summary>
    public virtual bool MayBegin(RowTest test) => true;

    /// <summary>Takes what is known of its effect off the readings.</summary>
    public virtual void Undo(RowTest test)
    {
    }

    /// <summary>Widens the covariance by what is unknown of its effect.</summary>
    public virtual void Allow(RowTest test)
    {
    }
}

/// <summary>A sag, a swell or an unbalance of the supply, far beyond the usual.</summary>
internal sealed class SourceDisturbance(int source) : Disturbance(5)
{
    private const double Spread = 0.12;

    public override bool IsLarge => true;

    public override void Allow(RowTest test)
    {
        for (var offset = 0; offset < 3; offset++)
        {
            test.Misfit.Allow(test.Period.SourceEffects[(3 * source) + offset], Spread);
        }
    }
}

/// <summary>A tap without a written control is not where the records have it.</summary>
internal sealed class MovedTap(int tap) : Disturbance(9.5)
{
    public int Tap => tap;

    public override int[] Spoils => [];

    public override void Allow(RowTest test) => test.AllowTap(tap);
}
