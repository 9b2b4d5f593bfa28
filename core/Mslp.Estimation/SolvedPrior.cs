using Mslp.Grid.Algebra;

namespace Mslp.Estimation;

/// <summary>The power flow and sensitivities at a prior. The step's time alone fixes them, so steps with one prior share them.</summary>
internal sealed class SolvedPrior
{
    private readonly MeteredFeeder model;
    private readonly CauseEffects effects;
    private double[] slopes = [];
    private Prior? prior;
    private Sensitivities? sensitivities;

    public SolvedPrior(MeteredFeeder model)
    {
        (this.model, effects) = (model, new CauseEffects(model.Metering.Channels.Length));
        (Volts, Computed) = (new Complex[model.Feeder.Nodes.Length], new double[model.Metering.Channels.Length]);
        model.Linearising += KeepSensitivities;
    }

    public Prior Prior => prior ?? throw new InvalidOperationException("No prior is solved.");

    /// <summary>Why the prior has no power flow; null when it has.</summary>
    public string? Failure { get; private set; }

    public Complex[] Volts { get; }

    public double[] Computed { get; }

    public SolvedState Point => new(Prior.Mean, Volts);

    public Sensitivities Sensitivities => sensitivities ??= model.Linearise(Point);

    /// <summary>Valid until a correction has run.</summary>
    public CauseEffects Effects => effects.For(Prior.Causes, Sensitivities);

    /// <summary>Solves a prior unless it is the current one.</summary>
    public void MoveTo(Prior next)
    {
        if (ReferenceEquals(prior, next))
        {
            return;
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
    }

    /// <summary>Copies the sensitivities out of the plugin's memory. Most runs linearise nowhere else, and need no copy.</summary>
    private void KeepSensitivities()
    {
        if (sensitivities is { } current && !current.Values.Span.Overlaps(slopes))
        {
            current.Values.Span.CopyTo(Kernels.Fit(ref slopes, current.Values.Length));
            sensitivities = current with { Values = slopes };
        }
    }
}
