using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Calibration;

internal sealed record RegressionSettings
{
    [Description("Whether to learn each voltage channel's constant error.")]
    public bool Offsets { get; init; } = true;

    [Description("The standard deviation of a phase's share before anything is learned, relative to an even share; 0 keeps the shares.")]
    [Range(0.0, 2.0)]
    public double ShareSpread { get; init; } = 0.4;

    [Description("The standard deviation of a line's length before anything is learned, relative to the written one; 0 keeps the lengths.")]
    [Range(0.0, 0.5)]
    public double LengthSpread { get; init; } = 0.08;

    [Description("How many past hours count as one independent observation.")]
    [Range(1.0, 1000.0)]
    public double HoursAsOne { get; init; } = 4;
}

[Plugin("regression", "Learns meters' constant errors, phase shares and line lengths from past readings and consumption together.")]
internal sealed class RegressionCalibration : ICalibration
{
    private readonly RegressionSettings settings;

    public RegressionCalibration(RegressionSettings settings, PluginContext context)
    {
        this.settings = settings;
        DenseAlgebra.Use(context.Algebra);
    }

    public Mslp.Calibration Calibrate(CalibrationRequest request)
    {
        using var replay = Replay.Of(request.Day, PastDemand.Of(request));
        if (replay is null)
        {
            return new();
        }

        var design = new Design();
        var offsets = new MeterTerms(design, replay, settings.Offsets);
        var shares = new ShareTerms(design, replay, settings.ShareSpread);
        var lengths = new LengthTerms(design, replay, settings.LengthSpread);
        var fit = ShrunkRegression.Fit(design, replay, settings.HoursAsOne);
        var usualSource = new Mslp.Calibration { SourceVolts = replay.UsualSourceVolts };
        return fit is null ? usualSource : usualSource with
        {
            ChannelOffsets = offsets.Offsets(fit),
            ChannelSpreads = offsets.Spreads(fit),
            LengthFactors = lengths.Factors(fit),
            Splits = shares.Splits(fit, request.Splits),
        };
    }
}
