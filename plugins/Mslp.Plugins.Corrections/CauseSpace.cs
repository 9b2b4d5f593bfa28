using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Corrections;

/// <summary>
/// A stage as a problem in the prior's causes y, each in units of its own spread: the state is <c>mean + F y</c>, and the readings
/// ask for <c>A y + e = r</c>. Changes count from the prior, not from the last stage.
/// </summary>
internal sealed class CauseSpace(CorrectionSetup setup)
{
    private readonly double[] change = new double[setup.Feeder.State.Count];
    private readonly CauseEffects own = new(setup.Metering.Channels.Length);
    private double[] causes = [];
    private Sensitivities? linearisation;

    public int Channels { get; } = setup.Metering.Channels.Length;

    public CauseEffects Effects { get => field ?? own; private set; }

    /// <summary>The factors of <c>A A' + R</c>.</summary>
    public SmallCholesky Innovation => Effects.Innovation(Variances);

    /// <summary>r: each reading less what the linearisation gives at the prior's mean; zero where there is no reading.</summary>
    public double[] Residuals { get; } = new double[setup.Metering.Channels.Length];

    /// <summary>The variance of e; infinite where there is no reading.</summary>
    public double[] Variances { get; } = new double[setup.Metering.Channels.Length];

    /// <summary>y, for the correction to fill in.</summary>
    public Span<double> Causes => causes.AsSpan(0, Effects.Count);

    /// <summary>A number for a channel that, unlike its index, stays the same when another channel first reports.</summary>
    public int KeyOf(int channel)
    {
        var (meter, quantity, phase) = setup.Metering.Channels[channel];
        return (23 * meter) + (4 * (int)quantity) + phase;
    }

    /// <summary>Takes in a stage. Returns whether anything but the residuals may have changed.</summary>
    public bool MoveTo(in Stage stage)
    {
        var isNew = stage.Index == 0 || !ReferenceEquals(linearisation, stage.Sensitivities);
        (Effects, linearisation) = (own.For(stage.Prior.Causes, stage.Sensitivities), stage.Sensitivities);
        Buffers.Fit(ref causes, Effects.Count);
        ReadOnlySpan<double> state = stage.State.Span, mean = stage.Prior.Mean.Span, slopes = stage.Sensitivities.Values.Span;
        ReadOnlySpan<double> measured = stage.Measured.Span, computed = stage.Computed.Span, spreads = stage.Spreads.Span;
        mean[..change.Length].CopyTo(change);
        Kernels.AddScaled(-1, state[..change.Length], change);
        Kernels.Combine(change, slopes, Channels, Residuals);
        for (var channel = 0; channel < Channels; channel++)
        {
            var isMissing = double.IsNaN(measured[channel]);
            Residuals[channel] = isMissing ? 0 : measured[channel] - computed[channel] - Residuals[channel];
            Variances[channel] = isMissing ? double.PositiveInfinity : spreads[channel] * spreads[channel];
        }

        return isNew;
    }

    /// <summary>The standard deviation of a channel's error; 0 without a reading.</summary>
    public double SpreadOf(int channel) => double.IsFinite(Variances[channel]) ? Math.Sqrt(Variances[channel]) : 0;

    /// <summary>The slope that dual values ask of each item's cost: the causes', and then the channels' errors'.</summary>
    public void SlopesAt(ReadOnlySpan<double> duals, Span<double> into)
    {
        Effects.Project(duals, into);
        for (var channel = 0; channel < Channels; channel++)
        {
            into[Effects.Count + channel] = duals[channel] * SpreadOf(channel);
        }
    }

    /// <summary>The change that takes the stage's state to <c>mean + F y</c>.</summary>
    public Correction ChangeFor(Prior prior)
    {
        prior.Causes.AddProduct(Causes, change);
        return new Correction(change);
    }
}
