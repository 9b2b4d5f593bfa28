namespace Mslp;

/// <summary>The <c>phases</c> contract: how each load is split over its phases.</summary>
public interface IPhaseDisaggregation : IPlugin
{
    /// <summary>Splits every load at every one of <see cref="Day.Times"/>.</summary>
    PhaseSplits Split(Day day);
}

/// <summary>The split of the loads through one day.</summary>
/// <param name="Steps">One for each of <see cref="Day.Times"/>.</param>
public sealed record PhaseSplits(ImmutableArray<PhaseSplit> Steps)
{
    /// <summary>Gives every phase of a load the same share, all day.</summary>
    public static PhaseSplits Even(Day day)
    {
        var split = new PhaseSplit([.. day.Feeder.LoadPhases.Select(phase => 1.0 / day.Feeder.PhasesOf(phase.Load).Count)]);
        return new([.. day.Times.Select(_ => split)]);
    }
}

/// <summary>The split of the loads at one step.</summary>
/// <param name="Shares">For each of <see cref="Feeder.LoadPhases"/>, its share of its load. A load's shares add up to 1.</param>
public sealed record PhaseSplit(ImmutableArray<double> Shares)
{
    /// <summary>Power added to each load phase beyond its share, as for solar on one phase. A load's add up to 0. Empty for none.</summary>
    public ImmutableArray<double> ShiftsKw { get; init; } = [];

    /// <summary>For each of <see cref="Feeder.Loads"/>, the standard deviation of each of its shifts. Empty for none.</summary>
    public ImmutableArray<double> ShiftSpreadsKw { get; init; } = [];

    /// <summary>
    /// What one standard deviation of sunshine adds to each load phase. The forecast says how far that moves the loads' totals; this
    /// says on which phases. Empty where that is by their shares.
    /// </summary>
    public ImmutableArray<double> SunshineKw { get; init; } = [];
}
