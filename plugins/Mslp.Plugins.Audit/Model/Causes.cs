using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Audit.Model;

/// <summary>Independent reasons for the state to differ from the replayed one, each by one standard deviation.</summary>
internal sealed class Causes(Replay replay)
{
    public const double UsualKvarPerKw = 0.25;

    // The reactive power that does not follow the active, as a share of it.
    private const double OwnKvar = 0.15;

    private readonly List<(int Variable, double Change)[]> changes = [];
    private readonly List<double[]> patterns = [];

    public bool IsEmpty => patterns.Count == 0;

    /// <summary>The covariance that they give the signals.</summary>
    public Matrix Covariance => field ??= Matrix.Of(patterns, replay.Signals.Length).ColumnProducts();

    /// <summary>Power that some variables share equally.</summary>
    public Causes AddTotal(int[] shared, double kw, double kvarPerKw) =>
        AddPower(shared, Array.ConvertAll(shared, _ => kw / shared.Length), kvarPerKw);

    /// <summary>Power that passes between some variables, and leaves their sum alone.</summary>
    public Causes AddContrasts(int[] shared, double kw, double kvarPerKw)
    {
        foreach (var contrast in shared.Length > 1 ? Contrasts.Of(shared.Length) : [])
        {
            AddPower(shared, Series.Scaled(kw, contrast), kvarPerKw);
        }

        return this;
    }

    public Causes AddSources(double share = 1)
    {
        for (var offset = 0; offset < 3 * replay.Network.State.Sources; offset++)
        {
            Add([(replay.Network.State.SourceVolts(0, 0) + offset, share * SourceFit.Spread(replay.Network.Feeder, offset))]);
        }

        return this;
    }

    /// <summary>A change of the signals that no state stands for.</summary>
    public void AddPattern(double[] pattern)
    {
        changes.Add([]);
        patterns.Add(pattern);
    }

    /// <summary>Adds a multiple of the covariance of the state, by rows, with the signals.</summary>
    public void AddStateCovariance(double factor, Matrix into)
    {
        for (var cause = 0; cause < changes.Count; cause++)
        {
            foreach (var (variable, change) in changes[cause])
            {
                Kernels.AddScaled(factor * change, patterns[cause], into[variable]);
            }
        }
    }

    private Causes AddPower(int[] variables, double[] kw, double kvarPerKw)
    {
        var (both, reactive) = (new (int, double)[2 * variables.Length], new (int, double)[variables.Length]);
        for (var index = 0; index < variables.Length; index++)
        {
            var kvar = replay.Network.State.Kvar(variables[index]);
            (both[2 * index], both[(2 * index) + 1]) = ((variables[index], kw[index]), (kvar, kvarPerKw * kw[index]));
            reactive[index] = (kvar, OwnKvar * kw[index]);
        }

        if (variables.Length > 0 && kw[0] != 0)
        {
            Add(both);
            Add(reactive);
        }

        return this;
    }

    private void Add((int Variable, double Change)[] change)
    {
        var pattern = new double[replay.Signals.Length];
        foreach (var (variable, by) in change)
        {
            Kernels.AddScaled(by, replay.Slopes[variable], pattern);
        }

        changes.Add(change);
        patterns.Add(pattern);
    }
}
