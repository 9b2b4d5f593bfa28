using Mslp.Plugins.Cim.Rdf;

namespace Mslp.Plugins.Cim.Equipment;

/// <summary>What the tap changers of one winding do at their present steps.</summary>
internal sealed record Tap
{
    /// <summary>The winding's voltage at no load over its rated one.</summary>
    public double Ratio { get; init; } = 1;

    /// <summary>How far that voltage is advanced.</summary>
    public double Degrees { get; init; }

    public (double Lowest, double Highest, int Steps)? Range { get; init; }

    /// <summary>The factors on the transformer's resistance, reactance, conductance and susceptance.</summary>
    public (double R, double X, double G, double B) Factors { get; init; } = (1, 1, 1, 1);

    /// <summary>The reactance in ohms that a phase tap changer puts in place of the written one.</summary>
    public double? Reactance { get; init; }

    public CimObject? RatioChanger { get; init; }
}

/// <summary>Reads tap changers. The phase tap changers' equations are those of ENTSO-E's "Phase Shift Transformers Modelling".</summary>
internal sealed class TapChangers(Reading reading)
{
    private static readonly string[] Kinds =
        ["RatioTapChanger", "PhaseTapChangerLinear", "PhaseTapChangerSymmetrical", "PhaseTapChangerAsymmetrical", "PhaseTapChangerTabular"];

    public void RefuseUnknownKinds()
    {
        foreach (var changer in ((string[])["TapChanger", "PhaseTapChanger", "PhaseTapChangerNonLinear"]).SelectMany(reading.Model.OfClass))
        {
            reading.Messages.Refuse(changer, $"a tap changer must be one of {string.Join(", ", Kinds)}.");
        }

        foreach (var changer in Kinds.SelectMany(reading.Model.OfClass))
        {
            if (changer.Link("TransformerEnd")?.Class is not ("PowerTransformerEnd" or "TransformerTankEnd"))
            {
                reading.Messages.Refuse(changer, "it names no winding as its TransformerEnd.");
            }
        }
    }

    /// <param name="ratedVoltage">The winding's, in the model's unit.</param>
    public Tap Of(CimObject end, double ratedVoltage)
    {
        var tap = new Tap();
        foreach (var changer in Kinds.SelectMany(kind => end.Children(kind, "TransformerEnd")))
        {
            var (step, low, high) = StepsOf(changer);
            var table = changer.Link("RatioTapChangerTable") ?? changer.Link("PhaseTapChangerTable");
            Complex At(double position) => table is null ? Formula(changer, position, ratedVoltage) : Tabled(PointOf(table, position));
            var (turns, point) = (At(step), table is null ? null : PointOf(table, step));
            double Factor(string name) => 1 + ((point?.Number(name) ?? 0) / 100);
            tap = tap with
            {
                Factors =
                    (tap.Factors.R * Factor("r"), tap.Factors.X * Factor("x"), tap.Factors.G * Factor("g"), tap.Factors.B * Factor("b")),
                Ratio = turns.Real > 0 || turns.Imaginary != 0
                    ? tap.Ratio * turns.Magnitude : throw changer.Fault("its step leaves no turns."),
                Degrees = tap.Degrees + double.RadiansToDegrees(turns.Phase),
            };
            if (changer.Class != "RatioTapChanger")
            {
                var widest = table is null ? Math.Max(Math.Abs(At(low).Phase), Math.Abs(At(high).Phase)) : 0;
                tap = tap with { Reactance = widest > 0 ? ReactanceOf(changer, turns.Phase, widest) : null };
            }
            else if (high > low)
            {
                var (one, other) = (At(low).Magnitude, At(high).Magnitude);
                tap = tap with
                {
                    Range = one == other
                    ? null : (Math.Min(one, other), Math.Max(one, other), high - low),
                    RatioChanger = changer
                };
            }
        }

        return tap;
    }

    private static CimObject PointOf(CimObject table, double step) =>
        table.Children($"{table.Class}Point", table.Class).FirstOrDefault(point => point.Needed("step") == Math.Round(step))
        ?? throw table.Fault($"it has no point for step {Math.Round(step)}.");

    private static Complex Tabled(CimObject point) =>
        Complex.FromPolarCoordinates(point.AboveZero("ratio") ?? 1, double.DegreesToRadians(point.Number("angle") ?? 0));

    private static Complex Formula(CimObject changer, double step, double ratedVoltage)
    {
        var steps = step - changer.Needed("neutralStep");
        double Added() => steps * changer.Needed("voltageStepIncrement") / 100;

        // Some exporters give the neutral step's voltage to earth, or another winding's. It is then the rated one.
        var neutral = changer.AboveZero("neutralU") / ratedVoltage is > 0.8 and < 1.2 and var share ? share : 1;
        return changer.Class switch
        {
            "RatioTapChanger" => neutral * (1 + (steps * changer.Needed("stepVoltageIncrement") / 100)),
            "PhaseTapChangerLinear" =>
                Complex.FromPolarCoordinates(1, double.DegreesToRadians(steps * changer.Needed("stepPhaseShiftIncrement"))),
            "PhaseTapChangerSymmetrical" => Complex.FromPolarCoordinates(1, 2 * Math.Atan(Added() / 2)),
            "PhaseTapChangerAsymmetrical" =>
                1 + Complex.FromPolarCoordinates(Added(), double.DegreesToRadians(changer.Needed("windingConnectionAngle"))),
            _ => throw changer.Fault("it has no PhaseTapChangerTable."),
        };
    }

    private static double? ReactanceOf(CimObject changer, double angle, double widest)
    {
        var share = Math.Sin(angle / 2) / Math.Sin(widest / 2);
        if (changer.Class == "PhaseTapChangerAsymmetrical")
        {
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(changer.Needed("windingConnectionAngle")));
            share = Math.Tan(angle) / Math.Tan(widest) * (sin - (Math.Tan(widest) * cos)) / (sin - (Math.Tan(angle) * cos));
        }

        var least = changer.AboveZero("xMin") ?? changer.Link("TransformerEnd")?.AboveZero("x");
        return least + ((changer.AboveZero("xMax") - least) * share * share) is { } ohms && double.IsFinite(ohms) ? ohms : null;
    }

    private (double Step, int Low, int High) StepsOf(CimObject changer)
    {
        var isControlled = Reading.ControlOf(changer, "TapChangerControl") is not null;
        var step = reading.State(changer.Number("step"), () => changer.Solved(
            "SvTapStep", "TapChanger", state => state.Number("position") ?? state.Number("continuousPosition")), isControlled);
        if (step is null)
        {
            reading.Messages.Warn(changer, "no SSH or SV file gives its step, so it is at its normal one.");
        }
        else if (isControlled && step != (changer.Number("step") ?? step))
        {
            reading.Messages.Warn(
                changer, "its control has moved it, so it is at the step of the SV file and not that of the SSH file (state).");
        }

        var at = step ?? changer.Number("normalStep") ?? changer.Needed("neutralStep");
        var whole = (int)Math.Clamp(at, -CimLimits.Steps, CimLimits.Steps);
        var (low, high) =
            (changer.Whole("lowStep", -CimLimits.Steps, CimLimits.Steps), changer.Whole("highStep", -CimLimits.Steps, CimLimits.Steps));
        if ((at < low && at < high) || (at > low && at > high))
        {
            reading.Messages.Warn(changer, "its step is outside its range. It is read as written.");
        }

        return (at, Math.Min(low ?? whole, high ?? whole), Math.Max(low ?? whole, high ?? whole));
    }
}
