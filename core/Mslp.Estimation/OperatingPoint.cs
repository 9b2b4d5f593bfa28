using Mslp.Grid.Algebra;

namespace Mslp.Estimation;

/// <summary>The state that a step's stages move, with its power flow and its linearisation. Each step writes over the last.</summary>
internal sealed class OperatingPoint(MeteredFeeder model, double toleranceKw)
{
    // Between stages a power flow need only be well within what the stages' tolerance does to a voltage.
    private const double TolerancePerKw = 5e-5;
    private const double LoosestTolerance = 2e-5;
    private const int MaxHalvings = 6;

    private readonly double[] state = new double[model.Feeder.State.Count];
    private readonly double[] computed = new double[model.Metering.Channels.Length];
    private ReadOnlyMemory<Complex> volts;

    public SolvedState Solved => new(state, volts);

    /// <summary>What each channel would read here.</summary>
    public ReadOnlyMemory<double> Computed => computed;

    /// <summary>Those of the last point that was linearised.</summary>
    public Sensitivities Sensitivities { get; private set; } = new(0, default);

    public void StartAt(SolvedPrior start)
    {
        start.Prior.Mean.CopyTo(state);
        start.Computed.CopyTo(computed, 0);
        (volts, Sensitivities) = (start.Volts, start.Sensitivities);
    }

    /// <summary>Adds a change, and solves for the meters. One that overshoots what the feeder can carry is halved until it fits.</summary>
    public bool TryMove(ReadOnlySpan<double> change)
    {
        Kernels.AddScaled(1, change, state);
        var request = Request(LoosestTolerance) with { WatchedOnly = true };
        var isSolved = TrySolve(request);
        for (var halving = 1; !isSolved && halving <= MaxHalvings; halving++)
        {
            Kernels.AddScaled(-Math.ScaleB(1, -halving), change, state);
            isSolved = TrySolve(request with { StartVolts = default });
        }

        if (isSolved)
        {
            model.Measure(Solved, computed);
        }

        return isSolved;
    }

    /// <summary>Adds the last change whole, and solves every node.</summary>
    public bool TryFinish(ReadOnlySpan<double> change)
    {
        Kernels.AddScaled(1, change, state);
        return TrySolve(Request(StageLoop.PowerFlowTolerance));
    }

    public void Linearise() => (Sensitivities, volts) = (model.Linearise(Solved), model.LinearisedVolts);

    private PowerFlowRequest Request(double loosest) =>
        new(state) { StartVolts = volts, Tolerance = Math.Min(TolerancePerKw * toleranceKw, loosest) };

    private bool TrySolve(PowerFlowRequest request)
    {
        var solution = model.Solve(request);
        volts = solution.Volts;
        return solution.Failure is null;
    }
}
