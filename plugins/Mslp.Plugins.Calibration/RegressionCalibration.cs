using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Mslp.Grid.Solving;

namespace Mslp.Plugins.Calibration;

internal sealed record RegressionSettings
{
    [Description("Whether to learn each voltage channel's constant error.")]
    public bool Offsets { get; init; } = true;

    [Description("The standard deviation of a phase's share before anything is learned, relative to an even share; 0 keeps the shares.")]
    [Range(0.0, 2.0)]
    public double ShareSpread { get; init; } = 0.6;

    [Description("The standard deviation of a line's length before anything is learned, relative to the written one; 0 keeps the lengths.")]
    [Range(0.0, 0.5)]
    public double LengthSpread { get; init; } = 0.08;

    [Description("How many past hours count as one independent observation.")]
    [Range(1.0, 1000.0)]
    public double HoursAsOne { get; init; } = 10;

    [Description("How many channels of the homes' logged volts to learn from as well, those farthest from the live meters first.")]
    [Range(0, 300)]
    public int HomeChannels { get; init; } = 24;
}

[Plugin("regression", "Learns meters' constant errors, phase shares and line lengths from past readings and consumption together.")]
internal sealed class RegressionCalibration : ICalibration
{
    // The regression is linear around the hindcast, so a past that was further off than this is solved again.
    private const double LinearScale = 0.1;
    private const int MostAttempts = 4;

    private readonly RegressionSettings settings;
    private readonly Action<string> warn;
    private readonly NetworkCache networks = new();

    public RegressionCalibration(RegressionSettings settings, PluginContext context)
    {
        (this.settings, warn) = (settings, context.Warn);
    }

    public Mslp.Calibration Calibrate(CalibrationRequest request)
    {
        var learned = request.Week?.Learn(Learn) ?? Learn(request);
        if (learned.MayBeTaps)
        {
            warn("Meters behind different transformers disagree with the model by as much as a tap, so nothing is calibrated, and the "
                + "error bands are wide. Check the transformers' taps and vector groups, or state the meters' accuracy in the case.");
        }

        return learned.Constants with { Splits = learned.Shares?.SplitsOf(request.Day, request.Splits) };
    }

    private Learned Learn(CalibrationRequest request)
    {
        var (scale, live) = (1.0, request.Day.Metering.Channels.Length);
        request = request with { Day = HomeVolts.AddedTo(request.Day, settings.HomeChannels) };
        for (var attempt = 0; attempt < MostAttempts && scale is > 0.1 and < 10; attempt++)
        {
            var (learned, missed) = LearnAt(request, scale);
            if (Math.Abs(missed - 1) < LinearScale)
            {
                var all = learned.Constants;
                return learned with
                {
                    Constants = all with
                    {
                        ChannelOffsets = [.. all.ChannelOffsets.Take(live)],
                        ChannelSpreads = [.. all.ChannelSpreads.Take(live)],
                    },
                };
            }

            scale *= missed;
        }

        return new(new());
    }

    /// <summary>What the past says when its consumption is scaled, and by how much more it should have been.</summary>
    private (Learned, double Missed) LearnAt(CalibrationRequest request, double scale)
    {
        var hindcast = Hindcast.Of(request.Day, PastDemand.Of(request, scale), networks);
        if (hindcast is null)
        {
            return (new(new()), 1);
        }

        var sunshine = new Sunshine(hindcast);
        var weighting = Weighting.Of(settings, sunshine);
        var design = new Design();
        var demand = new DemandTerms(design, hindcast);
        var offsets = new MeterTerms(design, hindcast, settings.Offsets);
        var shares = new ShareTerms(design, hindcast, sunshine, weighting.ShareSpread);
        var lengths = new LengthTerms(design, hindcast, settings.LengthSpread);
        var usualSource = new Mslp.Calibration { SourceVolts = hindcast.UsualSourceVolts };
        if (RidgeRegression.Fit(design, hindcast, weighting) is not { } fit)
        {
            return (new(usualSource), 1);
        }

        var ratios = fit.MeterErrorScale > 1 ? RatioErrors.Of(hindcast, offsets.RelativeOffsets(fit)) : null;
        usualSource = usualSource with { BusSpreadsVolts = ratios?.SpreadsVolts ?? [] };
        if (ratios is { MayBeTaps: true })
        {
            return (new(usualSource) { MayBeTaps = true }, 1);
        }

        var learned = usualSource with
        {
            ChannelOffsets = offsets.Offsets(fit, ratios?.CommonShare ?? 0),
            ChannelSpreads = offsets.Spreads(fit),
            LengthFactors = lengths.Factors(fit),
        };
        return (new(learned, shares.Learned(fit)), demand.Scale(fit));
    }

    /// <param name="Constants">All but the phase shares, which follow each day's steps and sunshine.</param>
    private sealed record Learned(Mslp.Calibration Constants, LearnedShares? Shares = null)
    {
        public bool MayBeTaps { get; init; }
    }
}
