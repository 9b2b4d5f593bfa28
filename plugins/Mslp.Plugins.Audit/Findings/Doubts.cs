using Mslp.Plugins.Audit.Model;

namespace Mslp.Plugins.Audit.Findings;

/// <summary>Gathers what is unsure, as a variance of each site's voltages.</summary>
internal sealed class Doubts(Fit fit)
{
    // The live meters see part of any error, and the estimate then corrects it.
    private const double LeftByEstimate = 0.5;
    private const double NegligibleVolts = 0.01;

    private readonly double[] variances = new double[fit.Past.Sites.Slots];
    private readonly List<double[]> moves = [];

    /// <summary>The change of the state when some power goes from one place to another.</summary>
    public double[] Move(Place from, Place to, double kw)
    {
        var change = new double[fit.Network.State.Count];
        fit.Network.Add(change, fit.Network.VariablesOf(to), kw, Causes.UsualKvarPerKw * kw);
        fit.Network.Add(change, fit.Network.VariablesOf(from), -kw, -Causes.UsualKvarPerKw * kw);
        return change;
    }

    /// <summary>The largest change of a site's voltage that each change of the state makes.</summary>
    public double[] Effects(IReadOnlyList<double[]> changes)
    {
        var response = changes.Count == 0 ? new Matrix(0, 0) : fit.Replay.Response(Matrix.Of(changes, fit.Network.State.Count))
            .Transposed();
        return [.. changes.Select((_, row) => response[row].ToArray().Max(Math.Abs))];
    }

    public void AddMove(Place from, Place to, double kw, double probability) =>
        moves.Add(Move(from, to, kw * Math.Sqrt(probability * LeftByEstimate)));

    /// <summary>Adds a change of every slot's voltage that has some probability.</summary>
    public void Add(double[] volts, double probability)
    {
        for (var slot = 0; slot < variances.Length; slot++)
        {
            variances[slot] += probability * volts[slot] * volts[slot];
        }
    }

    /// <summary>Adds a share of the mean drop from its transformer to every slot.</summary>
    public void AddShareOfDrops(double share) => Add(Series.Scaled(share, fit.Replay.MeanDrops()), 1);

    /// <summary>For each phase of each bus, the standard deviation at its nearest site; empty when all are negligible.</summary>
    public ImmutableArray<double> SpreadVolts()
    {
        foreach (var chunk in moves.Chunk(256))
        {
            var response = fit.Replay.Response(Matrix.Of(chunk, fit.Network.State.Count));
            for (var slot = 0; slot < variances.Length; slot++)
            {
                variances[slot] += Series.Dot(response[slot], response[slot]);
            }
        }

        moves.Clear();
        var sites = fit.Past.Sites;
        return variances.Max() < NegligibleVolts * NegligibleVolts ? []
            : [.. fit.Network.Graph.NearestOf(sites.Buses).SelectMany((near, bus) =>
            Enumerable.Range(0, 3).Select(phase =>
                sites.Of(bus) >= 0 || near >= 0 ? Math.Sqrt(variances[(3 * sites.Of(sites.Of(bus) >= 0 ? bus : near)) + phase]) : 0))];
    }
}
