namespace Mslp;

/// <summary>The <c>correction</c> contract: one stage's change of the injections and the source voltage.</summary>
public interface ICorrection : IPlugin
{
    /// <summary>Prepares a feeder and its meters for many steps.</summary>
    IPreparedCorrection Prepare(CorrectionSetup setup);
}

/// <summary>A correction that is ready for stages. It belongs to one worker.</summary>
public interface IPreparedCorrection
{
    /// <summary>Whether it weighs by <see cref="Prior.Causes"/> and the meters' spreads. Only then do estimates get error bands.</summary>
    bool UsesSpreads { get; }

    /// <summary>Finds one stage's change. It may depend on the earlier stages of this step, never on another step.</summary>
    Correction Correct(Stage stage);
}

/// <summary>What a correction is prepared for.</summary>
/// <param name="Feeder">The network.</param>
/// <param name="Metering">The estimation meters.</param>
public sealed record CorrectionSetup(Feeder Feeder, Metering Metering);

/// <summary>One stage of one step. Its memory is valid during the call.</summary>
public readonly record struct Stage
{
    /// <summary>How many stages of this step came before.</summary>
    public required int Index { get; init; }

    /// <summary>The step's prior.</summary>
    public required Prior Prior { get; init; }

    /// <summary>The state so far: where the step started, at or near the prior's mean, and the earlier stages' changes.</summary>
    public required ReadOnlyMemory<double> State { get; init; }

    /// <summary>The linearisation. It is the same object for as long as it is reused.</summary>
    public required Sensitivities Sensitivities { get; init; }

    /// <summary>Each channel's calibrated reading; NaN where it is missing or rejected.</summary>
    public required ReadOnlyMemory<double> Measured { get; init; }

    /// <summary>What each channel would read at <see cref="State"/>.</summary>
    public required ReadOnlyMemory<double> Computed { get; init; }

    /// <summary>The standard deviation of each reading's error, in the channel's unit.</summary>
    public required ReadOnlyMemory<double> Spreads { get; init; }
}

/// <summary>The outcome of a stage.</summary>
/// <param name="Change">What to add to the state. The next call may reuse the memory.</param>
public readonly record struct Correction(ReadOnlyMemory<double> Change)
{
    /// <summary>Why no change was found; null when one was.</summary>
    public string? Failure { get; init; }
}
