using Mslp.Grid.Algebra;
using Mslp.Plugins.Topology.Hypotheses;

namespace Mslp.Plugins.Topology.Models;

/// <summary>The distribution of the readings in one period, on one configuration.</summary>
/// <param name="Weights">The inverse covariance, with padded rows.</param>
/// <param name="LogDeterminant">That of the covariance.</param>
/// <param name="Offsets">Each channel's usual residual.</param>
internal sealed record Distribution(double[] Weights, double LogDeterminant, double[] Offsets);

/// <summary>A configuration that is ready to be held against readings.</summary>
internal sealed class WeightedModel(ErrorModel errors, NetworkModel model)
{
    private readonly Distribution?[] periods = new Distribution[model.Periods.Length];

    public NetworkModel Model => model;

    /// <summary>The configurations that one switching leads to.</summary>
    public Switching[] Switchings => field ??= [.. Hypotheses.Switchings.From(model, errors)];

    /// <summary>The places where its neutral may break.</summary>
    public BrokenNeutral[] NeutralBreaks => model.Switched.NeutralBreaks;

    /// <summary>Whether both have a found open point, at different places.</summary>
    public bool IsOtherPlaceOf(WeightedModel other) =>
        this != other && model.Configuration.Found is { Length: > 1 } found && found.Length == other.Model.Configuration.Found.Length;

    public Distribution In(int period) => periods[period] ??= Invert(period);

    private Distribution Invert(int period)
    {
        var size = errors.Day.Observed.Count;
        var (weights, factors) = (new double[size * Kernels.Padded(size)], new SmallCholesky(size));
        factors.Factorise(errors.Covariance(model.Periods[period]), new double[size]);
        factors.Invert(weights);
        return new Distribution(weights, factors.LogDeterminant(), errors.Offsets(model, period));
    }
}
