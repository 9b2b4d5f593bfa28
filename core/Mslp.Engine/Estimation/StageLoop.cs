using System.Globalization;
using Mslp.Engine.Pipelines;
using Mslp.Formats.Results;
using Mslp.Grid.Algebra;

namespace Mslp.Engine.Estimation;

/// <summary>How a step's stages ended. Unless they failed, the last power flow covers every node.</summary>
internal readonly record struct StagesOutcome(StepStatus Status, int Stages, string Note, SolvedState Last);

/// <summary>The paper's flow chart: linearise, correct, solve, until the change is small.</summary>
internal sealed class StageLoop(MeteredFeeder model, Part<ICorrection> part, IPreparedCorrection correction, StageSettings settings)
{
    /// <summary>The error allowed in a power flow that is reported, as a share of the voltage: 0.23 mV at 230 V.</summary>
    public const double PowerFlowTolerance = 1e-6;

    // Between stages a power flow need only be well within what the stages' tolerance does to a voltage.
    private const double TolerancePerKw = 5e-5;
    private const double LoosestTolerance = 2e-5;

    // A change of the source counts as so many kW per unit, which makes it volts on a 230 V feeder.
    private const double KwPerUnitOfSource = 230;
    private const int MaxHalvings = 6;

    private readonly double[] state = new double[model.Feeder.State.Count];
    private readonly double[] computed = new double[model.Metering.Channels.Length];

    public StagesOutcome Run(SolvedPrior start, Prior prior, ReadOnlyMemory<double> measured, ReadOnlyMemory<double> spreads)
    {
        start.Prior.Mean.CopyTo(state);
        start.Computed.CopyTo(computed, 0);
        var (point, sensitivities) = (new SolvedState(state, start.Volts), start.Sensitivities);
        var lastSize = double.PositiveInfinity;
        for (var index = 0; ; index++)
        {
            var found = Correct(new Stage
            {
                Index = index,
                Prior = prior,
                State = state,
                Sensitivities = sensitivities,
                Measured = measured,
                Computed = computed,
                Spreads = spreads,
            });
            if (found.Failure is { } reason)
            {
                return new(StepStatus.Failed, index + 1, $"the correction \"{part.Name}\" failed: {reason}", default);
            }

            var size = SizeOf(found.Change.Span);
            var converged = size < settings.ToleranceKw;
            var isLast = converged || index + 1 == settings.Max;
            var solution = Move(found.Change.Span, point.Volts, isLast, out var shortened);
            if (solution.Failure is not null || (isLast && shortened))
            {
                return new(StepStatus.Failed, index + 1, "the readings ask for more demand than the feeder can carry", default);
            }

            point = new SolvedState(state, solution.Volts);
            if (isLast)
            {
                return converged
                    ? new(StepStatus.Converged, index + 1, "", point) : new(StepStatus.StageLimit, index + 1, StillMoving(size), point);
            }

            model.Measure(point, computed);
            if (settings.Linearise == LinearisationPoint.EachStage || size > 0.5 * lastSize)
            {
                (sensitivities, point) = (model.Linearise(point), point with { Volts = model.LinearisedVolts });
            }

            lastSize = size;
        }
    }

    private static string StillMoving(double size) =>
        string.Create(CultureInfo.InvariantCulture, $"the last stage changed a power by {size:0.###} kW");

    private Correction Correct(Stage stage)
    {
        try
        {
            var found = correction.Correct(stage);
            if (found.Failure is null)
            {
                part.RequireNumbers(found.Change.Span, state.Length, "changes");
            }

            return found;
        }
        catch (Exception error) when (Blame.IsPlugins(error))
        {
            throw part.Threw(error);
        }
    }

    private double SizeOf(ReadOnlySpan<double> change)
    {
        var powers = model.Feeder.State.SourceVolts(0, 0);
        var size = Kernels.LargestMagnitude(change[..powers]);
        for (var offset = 0; powers + offset < change.Length; offset++)
        {
            var volts = Math.Max(model.Feeder.Sources[offset / 3].Volts[0].Magnitude, 1);
            size = Math.Max(size, Math.Abs(change[powers + offset]) * KwPerUnitOfSource / volts);
        }

        return size;
    }

    /// <summary>Adds a change and solves. A change that overshoots what the feeder can carry is halved until it does not.</summary>
    private PowerFlowSolution Move(ReadOnlySpan<double> change, ReadOnlyMemory<Complex> nearby, bool everywhere, out bool shortened)
    {
        Kernels.AddScaled(1, change, state);
        var tolerance = Math.Min(TolerancePerKw * settings.ToleranceKw, everywhere ? PowerFlowTolerance : LoosestTolerance);
        var request = new PowerFlowRequest(state) { StartVolts = nearby, WatchedOnly = !everywhere, Tolerance = tolerance };
        var solution = model.Solve(request);
        shortened = solution.Failure is not null;
        for (var halving = 1; solution.Failure is not null && halving <= MaxHalvings; halving++)
        {
            Kernels.AddScaled(-Math.ScaleB(1, -halving), change, state);
            solution = model.Solve(request with { StartVolts = default });
        }

        return solution;
    }
}
