namespace Mslp.Cli.Tests.Networks;

internal sealed class ControlTests
{
    [TestCase("regulators", "transformer.r2 came to rest at the taps")]
    [TestCase("capacitors", "capacitor.b came to rest with 2 of 3 steps in")]
    public void Controls_come_to_rest_where_OpenDSS_leaves_them_also_after_a_conversion(string name, string move)
    {
        using var scratch = new ScratchFolder();
        var model = Checkout.PathOf($"tests/validation/controls/{name}.dss");
        var expected = ExpectedVolts.Read(Path.ChangeExtension(model, "csv"));
        Assert.That(Outcome.Of("convert", model, "--out", scratch.PathOf("converted.dss")).Exit, Is.Zero);

        foreach (var file in new[] { model, scratch.PathOf("converted.dss") })
        {
            var followed = Outcome.Of("powerflow", file, "--controls", "--out", scratch.PathOf("volts.csv"));

            ExpectedVolts.AssertSame(ExpectedVolts.Read(scratch.PathOf("volts.csv")), expected);
            Assert.That(followed.Messages, Does.Contain(move).And.Not.Contain("is held"));
        }
    }

    [Test]
    public void Without_the_option_controls_are_held_with_a_warning()
    {
        using var scratch = new ScratchFolder();
        var model = Checkout.PathOf("tests/validation/controls/regulators.dss");

        var held = Outcome.Of("powerflow", model);

        var without = scratch.Write("m.dss", string.Join('\n', File.ReadLines(model).Where(line => !line.Contains("new regcontrol"))));
        Assert.That(held.Output, Is.EqualTo(Outcome.Of("powerflow", without).Output));
        Assert.That(held.Messages, Does.Contain("regulators.dss:4: regcontrol.main is held").And.Contain("3 more"));
    }

    [Test]
    public void A_voltage_override_switches_in_a_bank_that_its_control_would_leave_out()
    {
        using var scratch = new ScratchFolder();
        var model =
            File.ReadAllText(Checkout.PathOf("tests/validation/controls/capacitors.dss")) + "edit capcontrol.d type=kvar on=9000 off=-9000";

        // Bus s stays near 6,280 V, which the relay sees as 104.7.
        string Moves(string more) => Outcome.Of("powerflow", scratch.Write("m.dss", model + more), "--controls").Messages;

        Assert.That(Moves(" voltoverride=yes vmin=110"), Does.Contain("capacitor.d came to rest with 1 of 1"));
        Assert.That(Moves(" voltoverride=yes vmin=100"), Does.Not.Contain("capacitor.d"));
    }

    [Test]
    public void Controls_that_never_come_to_rest_give_no_volts()
    {
        using var scratch = new ScratchFolder();
        var hunting = File.ReadAllText(Checkout.PathOf("tests/validation/controls/capacitors.dss")) + "edit capcontrol.b on=100 off=90";

        var run = Outcome.Of("powerflow", scratch.Write("m.dss", hunting), "--controls");

        Assert.That((run.Exit, run.Output), Is.EqualTo((1, "")));
        Assert.That(run.Messages, Does.Contain("still switching"));
    }

    [Test]
    public void Converting_never_replaces_the_model_itself()
    {
        using var scratch = new ScratchFolder();
        var model = scratch.Write("m.dss", "new circuit.c basekv=0.4");

        Assert.That(Outcome.Of("convert", model, "--out", model).Exit, Is.EqualTo(2));
        Assert.That(File.ReadAllText(model), Is.EqualTo("new circuit.c basekv=0.4"));
    }
}
