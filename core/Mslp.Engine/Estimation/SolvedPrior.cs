using Mslp.Grid.Algebra;

namespace Mslp.Engine.Estimation;

/// <summary>The power flow and sensitivities at a prior. The step's time alone fixes them, so steps with one prior share them.</summary>
internal sealed class SolvedPrior(MeteredFeeder model)
{
    private readonly CauseEffects effects = new(model.Metering.Channels.Length);
    private double[] slopes = [];
    private Prior? prior;
    private Sensitivities? sensitivities;

    public Prior Prior => prior ?? throw new InvalidOperationException("No prior is solved.");

    /// <summary>Why the prior has no power flow; null when it has.</summary>
    public string? Failure { get; private set; }

    public Complex[] Volts { get; } = new Complex[model.Feeder.Nodes.Length];

    public double[] Computed { get; } = new double[model.Metering.Channels.Length];

    public SolvedState Point => new(Prior.Mean, Volts);

    public Sensitivities Sensitivities => sensitivities ??= Keep(model.Linearise(Point));

    public CauseEffects Effects
    {
        get
        {
            effects.Update(Prior.Causes, Sensitivities);
            return effects;
        }
    }

    /// <summary>Solves a prior unless it is the current one. Returns whether it was new.</summary>
    public bool MoveTo(Prior next)
    {
        if (ReferenceEquals(prior, next))
        {
            return false;
        }

        (prior, sensitivities) = (null, null);
        var solution = model.Solve(new PowerFlowRequest(next.Mean) { Tolerance = StageLoop.PowerFlowTolerance });
        Failure = solution.Failure;
        if (Failure is null)
        {
            solution.Volts.CopyTo(Volts);
            model.Measure(new SolvedState(next.Mean, Volts), Computed);
        }

        prior = next;
        return true;
    }

    private Sensitivities Keep(Sensitivities fresh)
    {
        fresh.Values.Span.CopyTo(Kernels.Fit(ref slopes, fresh.Values.Length));
        return fresh with { Values = slopes };
    }
}
