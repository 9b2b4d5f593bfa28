using Mslp.Plugins.Cim.Rdf;

namespace Mslp.Plugins.Cim;

/// <summary>What a model leaves to its exporter's habits: its units, its signs and its frequency.</summary>
internal sealed class Conventions
{
    public const double MostReactancePerKm = 10;

    // No line has less, and no likely one more.
    private const double LeastOhmsPerKm = 0.01;
    private const double UsualMostReactancePerKm = 0.6;

    // No network is rated above this many kV, nor below this many volts.
    private const double HighestKv = 1200;
    private const double LowestVolts = 50;

    private static readonly double[] SixtyHertzKv =
        [0.208, 0.48, 0.6, 2.4, 4.16, 4.8, 7.2, 12.47, 13.2, 13.8, 14.4, 22.86, 24.9, 24.94, 34.5, 69, 115, 138];

    private readonly bool allowsMilliohms;

    public Conventions(CimModel model, CimSettings settings, Messages messages)
    {
        IsOpenDss = model.OfClass("CoordinateSystem").Any(system => system.Text("crsUrn") == "OpenDSSLocalBusCoordinates")
            || model.OfClass("LoadResponseCharacteristic").Any(response => response.Name == "Variable P, Fixed X");
        IEnumerable<double> Rated(string kind, string name) => model.OfClass(kind).Select(item => item.AboveZero(name)).OfType<double>();
        double[] rated =
            [.. Rated("PowerTransformerEnd", "ratedU"), .. Rated("TransformerEndInfo", "ratedU"),
                .. Rated("EnergySource", "nominalVoltage")];
        double[] levels = [.. rated, .. Rated("BaseVoltage", "nominalVoltage")];
        var hasPhases = model.Has(
            "ACLineSegmentPhase", "EnergyConsumerPhase", "SwitchPhase", "TransformerTank", "PerLengthPhaseImpedance", "WireSpacingInfo",
            "PowerElectronicsConnectionPhase", "LinearShuntCompensatorPhase", "NonlinearShuntCompensatorPhase")
            || model.OfClass("Terminal").Any(terminal => terminal.Choice("phases") is not (null or "ABC" or "ABCN" or "N" or "none"));

        var isInVolts = settings.Units == CimUnits.Volts;
        if (settings.Units == CimUnits.Auto)
        {
            isInVolts = IsOpenDss || levels.Any(level => level > HighestKv);
            if (!isInVolts && !levels.Any(level => level < LowestVolts))
            {
                isInVolts = hasPhases || !model.Has("FullModel");
                messages.Warn(
                    null, $"the model does not show its units, so they are taken as {(isInVolts ? "V and W" : "kV and MW")} (units).");
            }
        }

        (Kv, Kw, Metres) = isInVolts ? (0.001, 0.001, 1) : (1.0, 1000.0, 1000);
        IsBalanced = !hasPhases && !isInVolts;
        var perLength = model.OfClass("ACLineSegment").Select(line => line.NonZero("r", "x")?.Magnitude / line.AboveZero("length"))
            .OfType<double>().Order().ToList();
        var hasStrayMetres = !isInVolts && perLength.Count > 0 && perLength[perLength.Count / 2] < LeastOhmsPerKm;
        if (hasStrayMetres)
        {
            messages.Warn(null, "its lines' impedances are too small for lengths in km, so those are taken as metres.");
        }

        (SegmentMetres, allowsMilliohms) = (hasStrayMetres ? 1 : Metres, hasStrayMetres && settings.Milliohms);
        DoubtsSolution = model.OfClass("ACLineSegment").Any(IsInMilliohms);
        GivesPositive = settings.Generation == GenerationSign.Auto ? IsOpenDss : settings.Generation == GenerationSign.Positive;

        var stated = model.OfClass("BaseFrequency").Select(item => item.AboveZero("frequency")).FirstOrDefault(hertz => hertz is not null);
        var isAmerican = (rated.Length > 0 ? rated : levels).Any(level => SixtyHertzKv.Any(kv => Math.Abs((level * Kv / kv) - 1) < 1e-3));
        Hertz = stated ?? (settings.Hertz > 0 ? settings.Hertz : isAmerican && !IsBalanced ? 60 : 50);
        IsHertzStated = stated is not null || settings.Hertz > 0;
    }

    /// <summary>Whether OpenDSS exported the model. It departs from the standard in ways that change voltages.</summary>
    public bool IsOpenDss { get; }

    /// <summary>Whether it is a positive-sequence model, as those of CGMES are.</summary>
    public bool IsBalanced { get; }

    /// <summary>The kV in its unit of voltage.</summary>
    public double Kv { get; }

    /// <summary>The kW in its unit of power.</summary>
    public double Kw { get; }

    /// <summary>The metres in its unit of length.</summary>
    public double Metres { get; }

    /// <summary>The same for a line that has its own r and x. CGMES gives kilometres, but some utilities write metres.</summary>
    public double SegmentMetres { get; }

    /// <summary>Whether the model's solution is that of other impedances than are read.</summary>
    public bool DoubtsSolution { get; }

    public bool GivesPositive { get; }

    public double Hertz { get; }

    public bool IsHertzStated { get; }

    /// <summary>Ohms per km times metres are milliohms, a slip that only a CGMES model with its lengths in metres can have made.</summary>
    public bool IsInMilliohms(CimObject line) => allowsMilliohms && line.Number("length") >= 2
        && 1000 * line.Number("x") / line.Number("length") is > 2 * MostReactancePerKm and < 1000 * UsualMostReactancePerKm;
}
