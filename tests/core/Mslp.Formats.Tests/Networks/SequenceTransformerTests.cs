using Mslp.Grid;
using Mslp.Grid.Solving;
using Mslp.Networks;
using Mslp.Results;
using static Mslp.Formats.Tests.Dss.Models;

namespace Mslp.Formats.Tests.Networks;

internal sealed class SequenceTransformerTests
{
    private static readonly Complex Leakage = new(0.01, 0.04);

    [Test]
    public void The_low_side_lags_by_any_angle_and_a_script_says_the_same(
        [Values(0, 30, 60, 150, 180, 240, 330, 17.5)] double lag, [Values] bool passesZeroSequence)
    {
        var zero = passesZeroSequence ? new StarCircuit([Leakage, Leakage]) : new([null, null]) { Shunts = [0, 10 / Leakage] };
        var unloaded = Volts(Network(lag, zero, kw: 0).ToFeeder());
        var loaded = Network(lag, zero, kw: 60).ToFeeder();

        Assert.That(
            (unloaded["lv.1"] - Complex.FromPolarCoordinates(SourceVolts, double.DegreesToRadians(-lag))).Magnitude, Is.LessThan(1e-3));
        ExpectedVolts.AssertSame(Solve(NetworkScript.Of(loaded)), Volts(loaded), share: 0.05);
    }

    [Test]
    public void A_load_on_one_phase_meets_a_third_of_each_sequences_impedance()
    {
        var zero = new Complex(0.03, 0.09);
        var volts = Volts(Network(0, new([null, null]) { Shunts = [0, 1 / zero] }, kw: 60).ToFeeder())["lv.1"];

        var ohms = ((2 * Leakage) + zero) / 3 * 400 * 400 / 400e3;
        Assert.That((SourceVolts - volts - (ohms * Complex.Conjugate(60e3 / volts))).Magnitude, Is.LessThan(1e-3));
    }

    [Test]
    public void A_script_opens_the_transformer_together_with_the_parts_that_stand_for_it()
    {
        var feeder = Network(17.5, new([null, null]) { Shunts = [0, 10 / Leakage] }, kw: 60).ToFeeder()
            .With(new SetOpen("transformer.t", true));

        Assert.That(Solve(NetworkScript.Of(feeder))["lv.1"], Is.EqualTo(Complex.Zero));
    }

    private static Dictionary<string, Complex> Volts(Feeder feeder) => ExpectedVolts.Of(feeder, WrittenPowerFlow.Solve(feeder));

    private static NetworkDescription Network(double lag, StarCircuit zero, double kw) => new("", 50,
    [
        new VoltageSource("source", new("mv", [1, 2, 3]), 20) { PositiveOhms = 1e-6 },
        Transformer.ThreePhase(
            "t",
            [new(new("mv", [1, 2, 3, 0]), 20, 400), new(new("lv", [1, 2, 3, 0]), 0.4, 400)],
            [0, lag],
            new([Leakage / 2, Leakage / 2]),
            zero),
        new LoadElement("home", new("lv", [1, 0]), kw, 0),
    ]);
}
