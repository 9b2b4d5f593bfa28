using System.Globalization;
using Mslp.Grid.Algebra;

namespace Mslp.Estimation;

/// <summary>How a step's stages ended. Unless they failed, the last power flow covers every node.</summary>
internal readonly record struct StagesOutcome(StepStatus Status, int Stages, string Note, SolvedState Last)
{
    public static StagesOutcome Failed(int stages, string why) => new(StepStatus.Failed, stages, why, default);
}

/// <summary>The paper's flow chart: linearise, correct, solve, until the change is small.</summary>
internal sealed class StageLoop(MeteredFeeder model, Part<ICorrection> part, IPreparedCorrection correction, StageSettings settings)
{
    /// <summary>The error allowed in a power flow that is reported, as a share of the voltage: 0.23 mV at 230 V.</summary>
    public const double PowerFlowTolerance = 1e-6;

    // A change of the source counts as so many kW per unit, which makes it volts on a 230 V feeder.
    private const double KwPerUnitOfSource = 230;

    private readonly OperatingPoint point = new(model, settings.ToleranceKw);

    public StagesOutcome Run(SolvedPrior start, Prior prior, ReadOnlyMemory<double> measured, ReadOnlyMemory<double> spreads)
    {
        point.StartAt(start);
        var lastSize = double.PositiveInfinity;
        for (var stage = 1; ; stage++)
        {
            var found = Correct(stage - 1, prior, measured, spreads);
            if (found.Failure is { } reason)
            {
                return StagesOutcome.Failed(stage, $"the correction \"{part.Name}\" failed: {reason}");
            }

            var size = SizeOf(found.Change.Span);
            var isSmall = size < settings.ToleranceKw;
            var isLast = isSmall || stage == settings.Max;
            if (!(isLast ? point.TryFinish(found.Change.Span) : point.TryMove(found.Change.Span)))
            {
                return StagesOutcome.Failed(stage, "the readings ask for more demand than the feeder can carry");
            }

            if (isLast)
            {
                return new(isSmall ? StepStatus.Converged : StepStatus.StageLimit, stage, isSmall ? "" : StillMoving(size), point.Solved);
            }

            if (settings.Linearise == LinearisationPoint.EachStage || size > 0.5 * lastSize)
            {
                point.Linearise();
            }

            lastSize = size;
        }
    }

    private static string StillMoving(double size) =>
        string.Create(CultureInfo.InvariantCulture, $"the last stage changed a power by {size:0.###} kW");

    private Correction Correct(int index, Prior prior, ReadOnlyMemory<double> measured, ReadOnlyMemory<double> spreads)
    {
        var stage = new Stage
        {
            Index = index,
            Prior = prior,
            State = point.Solved.State,
            Sensitivities = point.Sensitivities,
            Measured = measured,
            Computed = point.Computed,
            Spreads = spreads,
        };
        try
        {
            var found = correction.Correct(stage);
            if (found.Failure is null)
            {
                part.RequireNumbers(found.Change.Span, model.Feeder.State.Count, "changes");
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
}
