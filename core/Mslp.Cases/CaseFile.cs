using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Mslp.Estimation;
using Mslp.Tables;

namespace Mslp.Cases;

/// <summary>The keys of <c>case.yaml</c>.</summary>
internal sealed record CaseFile
{
    public const int NewestVersion = 1;

    [Description("The version of this format.")]
    [Range(1, int.MaxValue)]
    public int Version { get; init; } = NewestVersion;

    [Description("The network: a file, a zip or a folder in any format that a reader knows.")]
    public required string Network { get; init; }

    [Description("The feeders to estimate, each by its transformer; all if not given. Rows of the others are passed over.")]
    public ImmutableArray<string> Feeders { get; init; } = [];

    [Description("The table of meters: meter, bus, role, fed_by, feeds.")]
    public required ImmutableArray<TableFile> Meters { get; init; } = [];

    [Description("The tables of past consumption: time, load, p_kw, q_kvar, and optionally v or v1, v2, v3. Write [] for none.")]
    public required ImmutableArray<TableFile> History { get; init; } = [];

    [Description("The tables of meter readings: time, meter, then voltages, powers and currents. Write [] for none.")]
    public required ImmutableArray<TableFile> Readings { get; init; } = [];

    [Description("The table of the load that each metering point in the history belongs to: point, load.")]
    public ImmutableArray<TableFile> Connections { get; init; } = [];

    [Description("What the utility knows of its switches and taps: time, element, state.")]
    public ImmutableArray<TableFile> Switching { get; init; } = [];

    [Description("The known voltages of a simulated case, for scoring only: time, bus, v1, v2, v3.")]
    public ImmutableArray<TableFile> Truth { get; init; } = [];

    [Description("The zone of the feeder's days and of times without an offset, such as Europe/Copenhagen or UTC.")]
    public required string TimeZone { get; init; }

    [Description("The start of the first step, such as 2025-12-13 00:00.")]
    public required string From { get; init; }

    [Description("The end of the last step.")]
    public required string To { get; init; }

    [Description("The length of a step: whole minutes that divide an hour.")]
    public string Step { get; init; } = "15min";

    [Description("The power factor of loads where the history has no reactive power. Without it, 0.95 is assumed with a warning.")]
    [Range(0.1, 1.0)]
    public double? PowerFactor { get; init; }

    [Description("How far the meters can be trusted.")]
    public CaseAccuracy Accuracy { get; init; } = new();

    [Description("The findings of the audit that are applied, or never applied, whatever their probability.")]
    public CaseFindings Findings { get; init; } = new();
}

/// <summary>Findings by name: an element, a kind, or a kind and an element.</summary>
internal sealed record CaseFindings
{
    [Description("Findings to apply even when they are unsure, such as load.c30, \"phase load.c30\" or tap.")]
    public ImmutableArray<string> Accept { get; init; } = [];

    [Description("Findings never to apply, named in the same way.")]
    public ImmutableArray<string> Forbid { get; init; } = [];
}

/// <summary>One standard deviation of a meter's errors.</summary>
internal record MeterAccuracy
{
    [Description("The standard deviation of a voltage's error, in per cent of the nominal voltage; 0.1 if not given.")]
    [Range(0.0, 100.0, MinimumIsExclusive = true)]
    public double? VoltagePercent { get; init; }

    [Description("The standard deviation of a power's or a current's error, in per cent of the reading; 1 if not given.")]
    [Range(0.0, 100.0, MinimumIsExclusive = true)]
    public double? FlowPercent { get; init; }

    [Description("The standard deviation of a reactive power's error, in per cent of the reading; flow-percent if not given.")]
    [Range(0.0, 100.0, MinimumIsExclusive = true)]
    public double? ReactivePercent { get; init; }
}

/// <summary>The accuracy of all meters, and the exceptions.</summary>
internal sealed record CaseAccuracy : MeterAccuracy
{
    [Description("The meters that differ, by name.")]
    public IReadOnlyDictionary<string, MeterAccuracy> Meters { get; init; } = ImmutableDictionary<string, MeterAccuracy>.Empty;
}
