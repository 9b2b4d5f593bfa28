using NodaTime;

namespace Mslp.Engine;

/// <summary>The estimate of one step.</summary>
public sealed record EstimatedStep
{
    /// <summary>The start of the step's interval.</summary>
    public required Instant Time { get; init; }

    /// <summary>As in <c>steps.csv</c>: <c>converged</c>, <c>stage-limit</c>, <c>prior-only</c> or <c>failed</c>.</summary>
    public required string Status { get; init; }

    /// <summary>The reason for a status other than converged.</summary>
    public string Note { get; init; } = "";

    /// <summary>Every energised phase of every bus. A failed step has none.</summary>
    public ImmutableArray<PhaseVoltage> Voltages { get; init; } = [];
}

/// <summary>The voltage from one phase to neutral.</summary>
/// <param name="Bus">The bus's name, in lower case.</param>
/// <param name="Phase">1 to 3.</param>
/// <param name="Volts">The estimate.</param>
public readonly record struct PhaseVoltage(string Bus, int Phase, double Volts)
{
    /// <summary>Its standard deviation, where the pipeline gives one.</summary>
    public double? SpreadVolts { get; init; }
}
