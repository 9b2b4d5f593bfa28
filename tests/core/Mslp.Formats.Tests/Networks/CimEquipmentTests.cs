using Mslp.Formats.Tests.Dss;
using Mslp.Networks;
using static Mslp.Formats.Tests.Networks.CimModels;

namespace Mslp.Formats.Tests.Networks;

/// <summary>Each kind of equipment against a hand calculation.</summary>
internal sealed class CimEquipmentTests
{
    private const string Feed = Infeed + "ACLineSegment l1 @s @a r=0.1 x=0.2\n";
    private const string Resistive = Infeed + "ACLineSegment l1 @s @a r=0.1 x=0\n";

    private static readonly double E = Models.SourceVolts;
    private static readonly Complex Z = new(0.1, 0.2);

    [TestCase("EnergyConsumer c @a p=0.03 q=0", 30)]
    [TestCase("NonConformLoad c @a pfixed=0.02", 20)]
    [TestCase("ConformLoad c @a pfixed=0.02\nSvPowerFlow f Terminal=#c.1 p=0.01 q=0", 10)]
    [TestCase("ConformLoad c @a p=0.03 q=0\nSvPowerFlow f Terminal=#c.1 p=0.01 q=0", 30)]
    [TestCase("SynchronousMachine c @a p=-0.03 q=0", -30)]
    [TestCase("SynchronousMachine c @a GeneratingUnit=#u\nGeneratingUnit u initialP=0.02", -20)]
    [TestCase("AsynchronousMachine c @a p=0.015 q=0", 15)]
    [TestCase("PowerElectronicsConnection c @a p=-0.012 q=0", -12)]
    [TestCase("EquivalentInjection c @a p=0.04 q=0", 40)]
    [TestCase("EnergySource c @a activePower=-0.02 reactivePower=0", -20)]
    [TestCase("ExternalNetworkInjection c @a p=0.02 q=0\nExternalNetworkInjection grid referencePriority=1", 20)]
    [TestCase("EnergyConsumer c @a p=0.03 q=0 inService=false", 0)]
    [TestCase("EnergyConsumer c @a p=0.03 q=0 normallyInService=false", 0)]
    [TestCase("EnergyConsumer c @a p=0.03 q=0\nSvStatus t ConductingEquipment=#c inService=false", 0)]
    [TestCase("EnergyConsumer c @a p=0.03 q=0\nTerminal c.1 connected=false", 0)]
    public void An_injection_draws_the_power_of_its_inputs_or_else_of_its_solution(string lines, double kw) =>
        AssertNear(Volts(Resistive + lines)["a.1"], Models.Behind(0.1, kw * 1000 / 3));

    [Test]
    public void The_solution_wins_when_the_setting_says_so() => AssertNear(
        Volts(Parse(Street + "SvPowerFlow f Terminal=#home.1 p=0.012 q=0", "State", "Sv"))["a.1"], Models.Behind(0.1, 4000));

    [TestCase("pConstantImpedance=100 qConstantImpedance=100", 2)]
    [TestCase("pConstantCurrent=1 qConstantPower=1", 1)]
    [TestCase("exponentModel=true pVoltageExponent=1.4 pConstantPower=1", 1.4)]
    public void A_load_follows_its_response(string response, double exponent)
    {
        var v = Volts(Street + $"EnergyConsumer home LoadResponse=#r\nLoadResponseCharacteristic r {response}")["a.1"].Real;

        Assert.That(v * (E - v) / 0.1, Is.EqualTo(10e3 * Math.Pow(v / E, exponent)).Within(0.1));
    }

    [TestCase("LinearShuntCompensator c @a bPerSection=0.1 gPerSection=0 sections=3 normalSections=1", 0, 0.3)]
    [TestCase("LinearShuntCompensator c @a bPerSection=-0.1 gPerSection=0.02 grounded=true normalSections=2", 0.04, -0.2)]
    [TestCase("LinearShuntCompensator c @a bPerSection=0.1 b0PerSection=0.05 grounded=true normalSections=1", 0, 0.1)]
    [TestCase("LinearShuntCompensator c @a bPerSection=0.1 normalSections=1\nSvShuntCompensatorSections v ShuntCompensator=#c sections=2",
        0, 0.2)]
    [TestCase("LinearShuntCompensator c @a bPerSection=0.1 sections=0", 0, 0)]
    [TestCase("EquivalentShunt c @a g=0.3 b=0.1", 0.3, 0.1)]
    [TestCase("NonlinearShuntCompensator c @a sections=2\n"
        + "NonlinearShuntCompensatorPoint p1 NonlinearShuntCompensator=#c sectionNumber=1 b=0.1 g=0\n"
        + "NonlinearShuntCompensatorPoint p2 NonlinearShuntCompensator=#c sectionNumber=2 b=0.15 g=0.01\n"
        + "NonlinearShuntCompensatorPoint p3 NonlinearShuntCompensator=#c sectionNumber=3 b=0.5 g=0", 0.01, 0.25)]
    [TestCase("ACLineSegment l1 gch=0.02 bch=0.2", 0.01, 0.1)]
    public void A_shunt_makes_a_divider(string lines, double g, double b) =>
        AssertNear(Volts(Feed + lines)["a.1"], E / (1 + (Z * new Complex(g, b))));

    [TestCase("SeriesCompensator k @s @a r=0.1 x=0.2")]
    [TestCase("EquivalentBranch k @s @a r=0.1 x=0.2 r21=0.1 x21=0.2")]
    [TestCase("ACLineSegment k @s @a length=0.5 PerLengthImpedance=#t\nPerLengthSequenceImpedance t r=0.2 x=0.4 r0=1 x0=1")]
    public void A_series_impedance_is_in_ohms(string lines) =>
        AssertNear(Volts(Infeed + "EquivalentShunt c @a g=0.5 b=0\n" + lines)["a.1"], E / (1 + (Z * 0.5)));

    [Test]
    public void A_line_without_a_zero_sequence_gets_one_by_the_settings_and_says_so_once()
    {
        const string Lines =
            Resistive + "ACLineSegment l2 @s @b r=0.1 x=0\nEnergyConsumer c @a p=0.01 q=0\nTerminal c.1 phases=#PhaseCode.BN";

        Assert.That(Volts(Lines)["a.2"].Magnitude, Is.EqualTo(Models.Behind(0.2, 10e3)).Within(1e-3));
        Assert.That(Volts(Parse(Lines, "ZeroResistanceRatio", "7"))["a.2"].Magnitude, Is.EqualTo(Models.Behind(0.3, 10e3)).Within(1e-3));
        Assert.That(
            Parse(Lines).Warnings.Single(said => said.Message.Contains("zero-resistance-ratio")).Message, Does.EndWith("for 1 more."));
    }

    [TestCase("", false)]
    [TestCase("normalOpen=true", true)]
    [TestCase("normalOpen=true open=false", false)]
    [TestCase("normalOpen=false open=true", true)]
    [TestCase("normalOpen=false\nSvSwitch v Switch=#k open=true", true)]
    [TestCase("open=false\nTerminal k.2 connected=false", true)]
    public void A_switch_is_kept_with_its_state(string state, bool isOpen)
    {
        var feeder = Parse(Street + $"Breaker k @a @b ratedCurrent=250 {state}".TrimEnd()).Feeder;

        Assert.That(feeder.DeadNodes().Count(), Is.EqualTo(isOpen ? 3 : 0));
        Assert.That(feeder.Description!.Find("line.k") is Line { IsSwitch: true, RatedAmps: 250 }, Is.True);
    }

    [Test]
    public void A_switchs_phases_may_cross_and_open_alone()
    {
        var volts = Volts(Infeed + """
            Fuse k @s @a
            SwitchPhase k1 Switch=#k phaseSide1=#SinglePhaseKind.A phaseSide2=#SinglePhaseKind.C closed=true
            SwitchPhase k2 Switch=#k phaseSide1=#SinglePhaseKind.B phaseSide2=#SinglePhaseKind.B closed=false
            """);

        AssertNear(volts["a.3"], E);
        Assert.That(volts["a.2"], Is.EqualTo(Complex.Zero));
    }

    [TestCase("row=1 column=1", "row=2 column=1", "row=2 column=2")]
    [TestCase("sequenceNumber=1", "sequenceNumber=2", "sequenceNumber=3")]
    public void A_neutral_is_earthed_all_along_unless_a_load_returns_by_it(string self, string mutual, string neutral)
    {
        var lines = Infeed + $"""
            ACLineSegment l1 @s @a length=2 PerLengthImpedance=#t
            ACLineSegmentPhase w2 ACLineSegment=#l1 phase=#SinglePhaseKind.N sequenceNumber=2
            ACLineSegmentPhase w1 ACLineSegment=#l1 phase=#SinglePhaseKind.A sequenceNumber=1
            PerLengthPhaseImpedance t conductorCount=2
            PhaseImpedanceData t1 PhaseImpedance=#t {self} r=0.1 x=0
            PhaseImpedanceData t2 PhaseImpedance=#t {mutual} r=0.04 x=0
            PhaseImpedanceData t3 PhaseImpedance=#t {neutral} r=0.16 x=0
            EnergyConsumerPhase c1 EnergyConsumer=#c phase=#SinglePhaseKind.A
            EnergyConsumer c @a p=0.01 q=0 phaseConnection=#PhaseShuntConnectionKind.Yn grounded=
            """;
        var kept = Volts(lines + "false");

        AssertNear(Volts(lines + "true")["a.1"], Models.Behind(2 * (0.1 - (0.04 * 0.04 / 0.16)), 10e3));
        AssertNear(kept["a.1"] - kept["a.4"], Models.Behind(2 * (0.1 + 0.16 - (2 * 0.04)), 10e3));
    }

    [Test]
    public void Unequal_phases_become_loads_of_their_own()
    {
        var volts = Volts(Infeed + """
            ACLineSegment l1 @s @a r=0.1 x=0 r0=0.1 x0=0
            EnergyConsumer c @a p=0.014 q=0
            EnergyConsumerPhase c1 EnergyConsumer=#c phase=#SinglePhaseKind.A p=0.01 q=0
            EnergyConsumerPhase c3 EnergyConsumer=#c phase=#SinglePhaseKind.C p=0.004 q=0
            """);

        Assert.That(
            new[] { volts["a.1"].Magnitude, volts["a.2"].Magnitude, volts["a.3"].Magnitude },
            Is.EqualTo(new[] { Models.Behind(0.1, 10e3), E, Models.Behind(0.1, 4e3) }).Within(1e-3));
    }

    [TestCase("SvVoltage v TopologicalNode=#s v=0.41 angle=12", 410, 12)]
    [TestCase("SvVoltage v TopologicalNode=#s v=0.41 angle=0\nExternalNetworkInjection grid RegulatingControl=#r controlEnabled=true\n"
        + "RegulatingControl r mode=#Kind.voltage enabled=true targetValue=0.42 Terminal=#grid.1", 420, 0)]
    [TestCase("ExternalNetworkInjection grid inService=false\nEnergySource e @s voltageMagnitude=0.39 voltageAngle=0.5", 390, 28.6478898)]
    [TestCase(
        "ExternalNetworkInjection grid inService=false\nEquivalentInjection e @s regulationStatus=true regulationTarget=0.38", 380, 0)]
    public void The_reference_holds_its_target_or_else_its_solved_voltage(string lines, double volts, double degrees) =>
        AssertNear(Volts(Street + lines)["s.1"], Complex.FromPolarCoordinates(volts / Math.Sqrt(3), double.DegreesToRadians(degrees)));

    [Test]
    public void A_machine_holds_its_voltage_within_its_reactive_limits()
    {
        const string Machine = Feed + "RegulatingControl r mode=#Kind.voltage enabled=true targetValue=0.41 Terminal=#g.1\n"
            + "SynchronousMachine g @a p=-0.001 q=0 RegulatingControl=#r minQ=-1 maxQ=";
        var limited = Volts(Machine + "0.003")["a.1"];

        Assert.That(Volts(Machine + "1")["a.1"].Magnitude, Is.EqualTo(410 / Math.Sqrt(3)).Within(1e-3));
        Assert.That((3 * limited * Complex.Conjugate((limited - E) / Z)).Imaginary, Is.EqualTo(3000).Within(1));
    }

    [Test]
    public void Ratings_types_lengths_and_positions_are_kept()
    {
        var feeder = Parse(Street + """
            ACLineSegment l1 AssetDatasheet=#al95
            CableInfo al95
            OperationalLimitSet set Terminal=#l1.1
            CurrentLimit short OperationalLimitSet=#set value=300
            CurrentLimit lasting OperationalLimitSet=#set value=205
            Location route PowerSystemResources=#l1
            PositionPoint p2 Location=#route sequenceNumber=2 xPosition=8.5 yPosition=58.25
            PositionPoint p1 Location=#route sequenceNumber=1 xPosition=8 yPosition=58
            """).Feeder;
        var line = (Line)feeder.Description!.Find("line.l1")!;

        Assert.That((line.RatedAmps, line.LengthMetres, line.Type.Name), Is.EqualTo((205, 200, "al95")));
        Assert.That((feeder.Bus("s").Position, feeder.Bus("a").Position), Is.EqualTo(((8.0, 58.0), (8.5, 58.25))));
    }

    [Test]
    public void Milliohms_are_recognised_only_beside_lengths_in_metres()
    {
        const string Long = "ACLineSegment l1 @s @a r=100 x=40 length=500\n";
        const string Short = "ACLineSegment l2 @s @b r=0.02 x=0.004 length=50\nACLineSegment l3 @s @c r=0.02 x=0.004 length=50";
        static double Ohms(Mslp.Cases.Networks.NetworkModel model) => model.Feeder.Description!.Find("line.l1") is Line line
            ? (line.Type.OhmsPerKm[0] - line.Type.OhmsPerKm[1]).Real * line.LengthMetres / 1000 : 0;

        Assert.That(
            new[] { Ohms(Parse(Infeed + Long + Short)), Ohms(Parse(Infeed + Long + Short, "Milliohms", "false")),
                Ohms(Parse(Infeed + Long)) },
            Is.EqualTo(new[] { 0.1, 100, 100 }).Within(1e-9));
    }
}
