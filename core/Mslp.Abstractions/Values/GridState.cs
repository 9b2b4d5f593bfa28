using Mslp.Networks;

namespace Mslp;

/// <summary>How the grid differs at a step from what is written and told. A voltage's index is <c>3 * bus + phase - 1</c>.</summary>
public sealed record GridState
{
    /// <summary>No difference.</summary>
    public static GridState AsTold { get; } = new();

    /// <summary>The likeliest network, as changes that follow the told ones.</summary>
    public ImmutableArray<NetworkChange> Changes { get; init; } = [];

    /// <summary>What was found to hold at the step.</summary>
    public ImmutableArray<GridEvent> Events { get; init; } = [];

    /// <summary>Voltages that have lost their supply although <see cref="Changes"/> leave them live, as at a source that is off.</summary>
    public ImmutableArray<int> Unsupplied { get; init; } = [];

    /// <summary>What other likely states add to each voltage's standard deviation; infinite for an unknown one. May be empty.</summary>
    public ImmutableArray<double> AddedSpreadVolts { get; init; } = [];

    /// <summary>Power that the forecast does not allow for.</summary>
    public ImmutableArray<UnusualLoad> UnusualLoads { get; init; } = [];

    /// <summary>Parts whose neutral is broken.</summary>
    public ImmutableArray<NeutralShift> NeutralShifts { get; init; } = [];

    /// <summary>
    /// The readings as they would be on the <see cref="UsualNetwork"/>, for screening to judge; NaN for one that it is to leave alone.
    /// When this is empty, a step on that network is screened as it was read, and any other not at all.
    /// </summary>
    public ImmutableArray<double> UsualReadings { get; init; } = [];
}

/// <summary>Power beyond the forecast, in equal parts on some phases of loads. Consumption is positive.</summary>
/// <param name="Phases">Where it is drawn.</param>
/// <param name="Kw">Its likeliest size.</param>
/// <param name="SpreadKw">The standard deviation that the estimate is to allow it.</param>
public sealed record UnusualLoad(ImmutableArray<LoadPhase> Phases, double Kw, double SpreadKw);

/// <summary>
/// The star point behind a broken neutral has moved. The network is solved whole, and the shift is applied to the result.
/// </summary>
/// <param name="Buses">The buses behind the break.</param>
/// <param name="Volts">The neutral's voltage less what it would be without the break.</param>
public sealed record NeutralShift(ImmutableArray<int> Buses, Complex Volts);
