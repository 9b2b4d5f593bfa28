using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss;

/// <summary>The one frequency at which a model is read.</summary>
/// <param name="throughout">What an earlier pass found to be stated late.</param>
internal sealed class CircuitFrequency(double? throughout)
{
    private const double OpenDssDefault = 60;

    private double stated = OpenDssDefault;
    private double atCircuit = OpenDssDefault;

    public double Hertz => throughout ?? atCircuit;

    public bool IsStated { get; private set; }

    /// <summary>The frequency, if it was changed after the circuit was made.</summary>
    public double? StatedLate => stated == atCircuit ? null : stated;

    public void BeginCircuit() => atCircuit = stated;

    /// <summary>Takes the frequency from an option, or from the source of a model that has no such option.</summary>
    public void State(DssValue value, bool hasCircuit, ModelReading reading)
    {
        var hertz = value.Positive();
        if (hasCircuit && hertz != stated)
        {
            reading.Warn(
                $"{value.Property}={DssValue.Format(hertz)}",
                "comes after the circuit is made, where OpenDSS would leave every voltage at 0. The model is read at this frequency "
                + "throughout; put \"set defaultbasefrequency\" before \"new circuit\".");
        }

        (stated, atCircuit, IsStated) = (hertz, hasCircuit ? atCircuit : hertz, true);
    }
}
