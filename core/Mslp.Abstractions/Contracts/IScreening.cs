using NodaTime;

namespace Mslp;

/// <summary>The <c>screening</c> contract: which readings to leave out, and why.</summary>
public interface IScreening : IPlugin
{
    /// <summary>Judges a day's past, and learns what is needed to judge its steps.</summary>
    ScreeningFit Fit(ScreeningRequest request);
}

/// <summary>What a screening learns from. The model and its sensitivities are valid during the call.</summary>
/// <param name="Day">The day on the usual network of its past, with the readings as that network would have given them.</param>
/// <param name="Priors">The prior of each of <see cref="Day.Times"/>, with even phase shares.</param>
/// <param name="Model">The power flow of that network.</param>
/// <param name="Linearise">The sensitivities at a state, or null where the power flow has no solution.</param>
public sealed record ScreeningRequest(
    Day Day, ImmutableArray<Prior> Priors, IMeteredFeeder Model, Func<ReadOnlyMemory<double>, Sensitivities?> Linearise)
{
    /// <summary>The past as it was read, in which a value that is stuck still repeats; null where it is the day's own.</summary>
    public TimeTable? AsRead { get; init; }

    /// <summary>Where to learn what moves slowly, once a week; null while the past is short. It is valid during the call.</summary>
    public IWeekStart<ScreeningRequest>? Week { get; init; }
}

/// <summary>What a screening learned for one day.</summary>
/// <param name="CleanReadings">The day's past readings with NaN in place of the bad ones. Phases and calibration learn from these.</param>
/// <param name="Screening">What judges the day's steps. It is kept all day, so it should not hold on to the past.</param>
public sealed record ScreeningFit(TimeTable CleanReadings, IFittedScreening Screening);

/// <summary>A screening fitted to one day. Workers share it, so it must not change.</summary>
public interface IFittedScreening
{
    /// <summary>Makes one worker's screen.</summary>
    IStepScreen Open();
}

/// <summary>Judges the steps of one day, in any order. While it is in use, the reading of a given time does not change.</summary>
public interface IStepScreen
{
    /// <summary>The channels to leave out of a step. The answer must not depend on which steps were screened before.</summary>
    ImmutableArray<Rejection> Screen(StepReadings readings);
}

/// <summary>What a step may look at.</summary>
/// <param name="Step">Index into <see cref="Day.Times"/>.</param>
/// <param name="Latest">
/// Up to 24 hours of readings. The last row is the step's own. Where the grid is not as it usually was, the day's rows are as the
/// usual network would have given them, with NaN for a reading that is not to be judged.
/// </param>
public readonly record struct StepReadings(int Step, TimeTable Latest)
{
    /// <summary>The same rows as they were read; null where they are no different.</summary>
    public TimeTable? AsRead { get; init; }
}

/// <summary>A reading that is left out.</summary>
/// <param name="Channel">Index into <see cref="Metering.Channels"/>.</param>
/// <param name="Reason">What was seen, in a few words that stay the same while the fault lasts, such as <c>stuck value</c>.</param>
/// <param name="Since">When the fault began, as far as can be told.</param>
public sealed record Rejection(int Channel, string Reason, Instant Since);
