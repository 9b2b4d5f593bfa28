using Mslp.Estimation;
using Mslp.Results;
using NodaTime;

namespace Mslp.Engine.Runs;

/// <summary>What a run came to, in short.</summary>
/// <param name="Folder">Where its files are.</param>
/// <param name="Steps">How many steps ended with each status. One that never occurred is absent.</param>
internal sealed record RunSummary(string Folder, RunMetrics Metrics, IReadOnlyDictionary<StepStatus, int> Steps)
{
    public int StepCount => Steps.Values.Sum();

    public int FailedSteps => Steps.GetValueOrDefault(StepStatus.Failed);

    /// <summary>The first step without an estimate, and why.</summary>
    public (Instant Time, string Note)? FirstFailure { get; init; }

    /// <summary>The report's verdict on the limits, in a few words.</summary>
    public string Headline { get; init; } = "";

    /// <summary>The report's lines on feeders, events and findings.</summary>
    public ImmutableArray<string> Remarks { get; init; } = [];

    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>What screening left out, in the order of the meters.</summary>
    public ImmutableArray<MeterFault> MeterFaults { get; init; } = [];
}

/// <summary>All readings of one meter that were rejected for one reason.</summary>
/// <param name="Channels">Their column names.</param>
/// <param name="Since">When the fault was first seen, which may be before the run's first step.</param>
/// <param name="Last">The last step that it touched.</param>
/// <param name="Steps">How many steps it touched.</param>
internal sealed record MeterFault(string Meter, ImmutableArray<string> Channels, string Reason, Instant Since, Instant Last, int Steps)
{
    public override string ToString() =>
        $"meter {Meter} ({string.Join(", ", Channels)}): {Reason} since {CsvWriter.Format(Since)}; "
        + $"rejected in {Steps} step{(Steps == 1 ? "" : "s")}, last at {CsvWriter.Format(Last)}";
}
