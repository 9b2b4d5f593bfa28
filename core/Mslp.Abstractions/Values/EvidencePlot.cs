using NodaTime;

namespace Mslp;

/// <summary>
/// Some past hours that show a finding: what was measured, beside what the records and the finding predict. NaN is a gap.
/// </summary>
/// <param name="Title">What the series are.</param>
/// <param name="Unit">Their unit, such as <c>V</c> or <c>kW</c>.</param>
/// <param name="Times">The start of each hour.</param>
/// <param name="Measured">What was measured.</param>
/// <param name="AsWritten">What the records predict.</param>
/// <param name="AsFound">What the finding predicts.</param>
public sealed record EvidencePlot(
    string Title,
    string Unit,
    ImmutableArray<Instant> Times,
    ImmutableArray<double> Measured,
    ImmutableArray<double> AsWritten,
    ImmutableArray<double> AsFound);
