namespace Mslp;

/// <summary>The <c>calibration</c> contract: what the past says about the meters, the phase shares and the model.</summary>
public interface ICalibration : IPlugin
{
    /// <summary>Learns the corrections for one day.</summary>
    Calibration Calibrate(CalibrationRequest request);
}

/// <summary>What a calibration learns from.</summary>
/// <param name="Day">The day, with the readings that screening rejected left out of its past.</param>
/// <param name="Forecast">What the input plugin expects.</param>
/// <param name="Splits">What the phases plugin expects.</param>
/// <param name="Model">The power flow of the network as written, valid during the call.</param>
public sealed record CalibrationRequest(Day Day, Forecast Forecast, PhaseSplits Splits, IMeteredFeeder Model)
{
    /// <summary>Where to learn what moves slowly, once a week; null while the past is short. It is valid during the call.</summary>
    public IWeekStart<CalibrationRequest>? Week { get; init; }
}

/// <summary>Corrections for one day. A member that is left empty changes nothing.</summary>
public sealed record Calibration
{
    /// <summary>Each channel's constant error, which is taken off its readings.</summary>
    public ImmutableArray<double> ChannelOffsets { get; init; } = [];

    /// <summary>For each channel, the standard deviation of the error that is left; NaN to go by the meter's stated accuracy.</summary>
    public ImmutableArray<double> ChannelSpreads { get; init; } = [];

    /// <summary>For each of <see cref="Feeder.Branches"/>, its true length over the written one. Only lines may differ from 1.</summary>
    public ImmutableArray<double> LengthFactors { get; init; } = [];

    /// <summary>The usual value of each source offset, three to a source.</summary>
    public ImmutableArray<double> SourceVolts { get; init; } = [];

    /// <summary>For each of <see cref="Feeder.Buses"/>, the standard deviation of a constant error that could not be put right.</summary>
    public ImmutableArray<double> BusSpreadsVolts { get; init; } = [];

    /// <summary>Splits that replace those of the phases plugin.</summary>
    public PhaseSplits? Splits { get; init; }
}
