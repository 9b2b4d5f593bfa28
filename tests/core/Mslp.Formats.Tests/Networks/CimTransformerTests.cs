using Mslp.Formats.Tests.Dss;
using Mslp.Networks;
using static Mslp.Formats.Tests.Networks.CimModels;

namespace Mslp.Formats.Tests.Networks;

internal sealed class CimTransformerTests
{
    // 10 + j30 Ω at 20 kV are 4 + j12 mΩ at 400 V.
    private const string Station = """
        ExternalNetworkInjection grid @m
        PowerTransformer t @m @a
        PowerTransformerEnd high PowerTransformer=#t Terminal=#t.1 endNumber=1 ratedU=20 ratedS=0.4 r=10 x=30
        PowerTransformerEnd low PowerTransformer=#t Terminal=#t.2 endNumber=2 ratedU=0.4 ratedS=0.4 r=0 x=0

        """;

    private const string Loaded = Station + "EquivalentShunt load @a g=2 b=0\n";
    private const string Dyn5 =
        "PowerTransformerEnd high connectionKind=#W.D\nPowerTransformerEnd low connectionKind=#W.Yn phaseAngleClock=5\n";
    private const string Steps = "c lowStep=1 highStep=9 neutralStep=5 normalStep=6";
    private const string Control =
        "TapChangerControl k mode=#Kind.voltage enabled=true targetValue=0.41 targetDeadband=0.01 Terminal=#t.2\n";

    private static readonly double E = Models.SourceVolts;
    private static readonly Complex Z = new(0.004, 0.012);

    [TestCase("step=8", 1.075)]
    [TestCase("ltcFlag=false", 1.025)]
    [TestCase("ltcFlag=false\nSvTapStep v TapChanger=#c position=2", 0.925)]
    [TestCase("step=8\nSvTapStep v TapChanger=#c position=2", 1.075)]
    [TestCase("step=8 TapChangerControl=#k\n" + Control + "SvTapStep v TapChanger=#c position=2", 0.925)]
    public void A_ratio_tap_changer_adds_turns_to_its_own_winding(string state, double ratio)
    {
        Complex Low(string end) => Volts(Loaded + $"RatioTapChanger {Steps} stepVoltageIncrement=2.5 TransformerEnd=#{end} {state}")["a.1"];

        AssertNear(Low("high"), E / ratio / (1 + (2 * Z)));
        AssertNear(Low("low"), E * ratio / (1 + (2 * Z * ratio * ratio)));
    }

    [Test]
    public void A_table_gives_the_ratio_the_angle_and_the_change_of_impedance()
    {
        var volts = Volts(Loaded + $"""
            PhaseTapChangerTabular {Steps} step=7 TransformerEnd=#high PhaseTapChangerTable=#table
            PhaseTapChangerTable table
            PhaseTapChangerTablePoint p6 PhaseTapChangerTable=#table step=6 ratio=1 angle=0
            PhaseTapChangerTablePoint p7 PhaseTapChangerTable=#table step=7 ratio=1.04 angle=6 r=10 x=-20
            """);

        AssertNear(
            volts["a.1"], E / Complex.FromPolarCoordinates(1.04, double.DegreesToRadians(6)) / (1 + (2 * new Complex(0.0044, 0.0096))));
    }

    [TestCase("PhaseTapChangerLinear", "stepPhaseShiftIncrement=2", 1, 8)]
    [TestCase("PhaseTapChangerSymmetrical", "voltageStepIncrement=5", 1, 11.4211863)]
    [TestCase("PhaseTapChangerAsymmetrical", "voltageStepIncrement=5 windingConnectionAngle=90", 1.0198039, 11.3099325)]
    public void A_phase_tap_changer_at_its_last_step_has_its_greatest_reactance(string kind, string values, double ratio, double degrees) =>
        AssertNear(
        Volts(Loaded + $"{kind} {Steps} step=9 TransformerEnd=#high xMin=30 xMax=45 {values}")["a.1"],
        E / Complex.FromPolarCoordinates(ratio, double.DegreesToRadians(degrees)) / (1 + (2 * new Complex(0.004, 0.018))));

    [Test]
    public void A_tap_keeps_its_range_and_its_control()
    {
        var network =
            Parse(Station + Control + $"RatioTapChanger {Steps} stepVoltageIncrement=2.5 TransformerEnd=#high TapChangerControl=#k")
            .Feeder.Description!;
        var (winding, control) = (((Transformer)network.Find("transformer.t")!).Windings[0], network.TapControls.Single());

        Assert.That(new[] { winding.MinTap, winding.MaxTap, winding.TapSteps }, Is.EqualTo(new[] { 0.9, 1.1, 8 }).Within(1e-12));
        Assert.That((control.Winding, control.TappedWinding), Is.EqualTo((1, 0)));
        Assert.That(control.TargetVolts, Is.EqualTo(410 / Math.Sqrt(3)).Within(1e-9));
    }

    [Test]
    public void A_balanced_models_clock_turns_the_volts_only_if_its_solution_or_a_setting_says_so()
    {
        const string Solution = "SvVoltage v1 TopologicalNode=#m v=20 angle=0\nSvVoltage v2 TopologicalNode=#a v=0.4 angle=-151";
        var turned = Complex.FromPolarCoordinates(E, double.DegreesToRadians(-150));

        AssertNear(Volts(Station + Dyn5)["a.1"], E);
        AssertNear(Volts(Station + Dyn5 + Solution)["a.1"], turned);
        AssertNear(Volts(Parse(Station + Dyn5, "Clocks", "Applied"))["a.1"], turned);
    }

    [TestCase("PowerTransformer t vectorGroup=Dyn11", 30, 0)]
    [TestCase("PowerTransformer t vectorGroup=Dyn5\nPowerTransformerEnd low grounded=true rground=0.05", -150, 0.15)]
    [TestCase("PowerTransformer t vectorGroup=Yzn11\nPowerTransformerEnd high r0=35 x0=30", 30, 0.01)]
    public void One_phase_meets_the_zero_sequence_of_its_vector_group(string group, double degrees, double moreZeroOhms)
    {
        var volts =
            Volts(Station + group + "\nLinearShuntCompensator load @a gPerSection=2 sections=1\nTerminal load.1 phases=#PhaseCode.AN");

        AssertNear(volts["a.1"], Complex.FromPolarCoordinates(E, double.DegreesToRadians(degrees)) / (1 + (2 * (Z + (moreZeroOhms / 3)))));
    }

    [Test]
    public void The_core_lies_in_the_middle_of_the_impedance() =>
        AssertNear(
            Volts(Station + "PowerTransformerEnd high g=1e-5 b=-4e-5")["a.1"], E / (1 + (new Complex(5, 15) * new Complex(1e-5, -4e-5))));

    [Test]
    public void Three_windings_make_a_star()
    {
        var volts = Volts(Loaded + """
            PowerTransformerEnd third PowerTransformer=#t Terminal=#t.3 endNumber=3 ratedU=0.42 ratedS=0.1 r=0.01 x=0.02
            Terminal t.3 ConductingEquipment=#t TopologicalNode=#b
            EquivalentShunt other @b g=1 b=0
            """);
        var third = 1 + new Complex(0.01, 0.02);
        var star = E / (1 + (Z * (2 + (1.05 * 1.05 / third))));

        AssertNear(volts["a.1"], star);
        AssertNear(volts["b.1"], star * 1.05 / third);
    }

    [Test]
    public void A_400_volt_network_is_earthed_unless_the_setting_says_otherwise()
    {
        const string Lines = Station + "PowerTransformer t vectorGroup=Yy0\nEnergyConsumer c @a p=0.1 q=0";
        static LoadWiring Wiring(Feeder feeder) => feeder.Loads[0].Element!.Wiring;

        Assert.That(Parse(Lines).Said(), Does.Contain("earth-low-voltage"));
        Assert.That(Wiring(Parse(Lines).Feeder), Is.EqualTo(LoadWiring.Wye));
        Assert.That(Wiring(Parse(Lines, "EarthLowVoltage", "false").Feeder), Is.EqualTo(LoadWiring.Delta));
        AssertNear(Volts(Parse(Lines, "EarthLowVoltage", "false"))["a.1"], Volts(Lines)["a.1"]);
    }
}
