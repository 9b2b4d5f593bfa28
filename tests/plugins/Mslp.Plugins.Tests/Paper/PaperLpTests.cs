using static Mslp.Plugins.Tests.Paper.PaperParts;

namespace Mslp.Plugins.Tests.Paper;

/// <summary>
/// One stage on two loads, <c>near</c> and <c>far</c>, which each draw 2 kW and 2 kvar, with sensitivities given by hand. A change
/// is listed as near and far kW, near and far kvar, and the source's three offsets.
/// </summary>
internal sealed class PaperLpTests
{
    private static readonly string Radial = Line("head", "mid") + Line("mid", "end") + Load("near", "mid.1") + Load("far", "end.1");
    private static readonly double[] ByKw = [-0.25, -1, 0, 0, 1, 1, 0];
    private static readonly double[] ByKvar = [0, 0, -0.25, -1, 1, 1, 0];

    [Test]
    public void Equation_4_prefers_the_smallest_change() =>
        // The far load alone costs (A + B) 0.5 = 0.0010; both at 0.4 kW would cost 0.8 A + 0.4 B = 0.0012.
        Expect([0, 0.5], Change([Volts(-0.5, ByKw)]));

    [TestCase("correction.weight-a=1.1")]
    [TestCase("correction.weight-b=1.3")]
    public void Equation_4_leaves_a_mismatch_that_costs_less_than_its_cure(string weight) =>
        Expect([], Change([Volts(-0.5, ByKw)], sets: weight));

    [Test]
    public void Equation_5_adds_the_effects_of_active_and_reactive_power() =>
        // −2 p − q = −1 and −p − 3 q = −1 give p = 0.4 and q = 0.2.
        Expect([0, 0.4, 0, 0.2], Change([Volts(-1, [0, -2, 0, -1]), Volts(-1, [0, -1, 0, -3], phase: 2)]));

    [TestCase(1)]
    [TestCase(-1)]
    public void Equation_6_counts_mismatches_by_their_size_so_the_median_reading_wins(int sign) =>
        Expect([0, -0.3 * sign], Change([Volts(0.2 * sign, ByKw), Volts(0.3 * sign, ByKw, 2), Volts(5 * sign, ByKw, 3)]));

    [Test]
    public void Equation_7_charges_a_fall_of_active_power_like_a_rise() => Expect([0, -0.5], Change([Volts(0.5, ByKw)]));

    [Test]
    public void Equation_8_charges_a_fall_of_reactive_power_like_a_rise() => Expect([0, 0, 0, -0.5], Change([Volts(0.5, ByKvar)]));

    [TestCase(1)]
    [TestCase(0)]
    public void Equation_9_holds_the_active_power_behind_a_middle_meter_to_its_reading(int phase) =>
        // The far load may rise by 0.2 kW only; the other 0.2 V take 0.8 kW of the near one.
        Expect([0.8, 0.2], Change([Volts(-0.4, ByKw), Flow(Quantity.Kw, phase, 2.2)]));

    [TestCase(1)]
    [TestCase(0)]
    public void Equation_10_holds_the_reactive_power_behind_a_middle_meter_to_its_reading(int phase) =>
        Expect([0, 0, 0.8, 0.2], Change([Volts(-0.4, ByKvar), Flow(Quantity.Kvar, phase, 2.2)]));

    [Test]
    public void Equation_11_spreads_active_power_when_the_largest_change_is_dear() =>
        Expect([0.4, 0.4], Change([Volts(-0.5, ByKw)], sets: "correction.weight-b=0.01"));

    [Test]
    public void Equation_12_spreads_reactive_power_when_the_largest_change_is_dear() =>
        Expect([0, 0, 0.4, 0.4], Change([Volts(-0.5, ByKvar)], sets: "correction.weight-b=0.01"));

    [Test]
    public void Equation_13_limits_each_change_of_active_power() =>
        Expect([0.7, 0.7], Change([Volts(-10, ByKw)], sets: "correction.step-limit-kw=0.7"));

    [Test]
    public void Equation_14_limits_each_change_of_reactive_power() => Expect([0, 0, -1, -1], Change([Volts(10, ByKvar)]));

    [Test]
    public void A_balance_is_a_bound_and_not_a_measurement() => Expect([], Change([Flow(Quantity.Kw, 1, 9)]));

    [Test]
    public void A_balance_on_another_phase_does_not_bind() => Expect([0, 0.4], Change([Volts(-0.4, ByKw), Flow(Quantity.Kw, 2, 0)]));

    [Test]
    public void A_balance_that_one_stage_cannot_reach_still_has_a_solution() => Expect([0, -1], Change([Flow(Quantity.Kw, 1, -30)]));

    [TestCase("head", "head_mid", false)]
    [TestCase("mid", "head_mid", true)]
    public void The_head_and_meters_with_fed_by_give_no_balance(string bus, string line, bool arrives) =>
        Expect([], Change([Flow(Quantity.Kw, 1, 0.5)], flow: (bus, line, arrives)));

    [Test]
    public void In_a_mesh_the_metered_flow_itself_is_bounded() =>
        // 1.3 kW flow where 1 kW is read, and half of the far load's change passes the meter.
        Expect([0, -0.6], Change([Flow(Quantity.Kw, 1, 1) with { Computed = 1.3, Slopes = [0, 0.5] }], Radial + Line("head", "end")));

    [Test]
    public void A_capacitor_behind_the_meter_does_not_count_as_excess_demand() =>
        Expect([], Change(
            [Flow(Quantity.Kvar, 1, -3) with { Computed = -3, Slopes = [0, 0, 0, 1] }],
                Radial + "new capacitor.c bus1=end kv=0.4 kvar=15"));

    [Test]
    public void A_free_source_takes_up_what_all_meters_share() =>
        Expect([0, 0.5, 0, 0, -3], Change([Volts(-3.5, ByKw), Volts(-3, [0, 0, 0, 0, 1, 1], 2)], sets: "correction.free-source=true"));

    [Test]
    public void Line_to_line_readings_count_as_voltages() =>
        Expect([0, 0.5], Change([Volts(-0.5, ByKw) with { Channel = new(0, Quantity.LineVolts, 1) }]));

    [Test]
    public void Channels_without_a_reading_do_not_change_how_a_tie_is_broken()
    {
        string[] tie = ["correction.weight-b=0"];
        var both = Volts(-0.5, [-1, -1, -1, -1], 2);
        Reading[] unread = [Volts(double.NaN, ByKw), both, Flow(Quantity.Kw, 1, double.NaN), Flow(Quantity.Amps, 1, 3)];
        var alone = Change([both], sets: tie);

        using var all = Assert.EnterMultipleScope();
        Assert.That(alone.Sum(), Is.EqualTo(0.5).Within(1e-9));
        Assert.That(Change(unread, sets: tie), Is.EqualTo(alone));
    }

    private static Reading Volts(double gap, double[] slopes, int phase = 1) => new(new(0, Quantity.Volts, phase), 230 + gap, 230, slopes);

    private static Reading Flow(Quantity quantity, int phase, double measured) => new(new(1, quantity, phase), measured, 2, []);

    private static void Expect(double[] first, double[] change) =>
        Assert.That(change, Is.EqualTo(first.Concat(new double[7 - first.Length])).Within(1e-7));

    private static double[] Change(
        Reading[] readings, string? elements = null, (string Bus, string Line, bool Arrives)? flow = null, params string[] sets)
    {
        var feeder = Feeder(elements ?? Radial);
        var (bus, line, arrives) = flow ?? ("mid", "mid_end", false);
        var metering = new Metering([feeder.MeterAt("end"), feeder.MeterAt(bus, line, arrives)], [.. readings.Select(one => one.Channel)]);
        double[] state = [2, 2, 2, 2, 0, 0, 0];
        using var parts = With(sets);
        var found = parts.Correction.Plugin.Prepare(new CorrectionSetup(feeder, metering)).Correct(new Stage
        {
            Index = 0,
            Prior = new Prior(state, new SparseMatrix(state.Length, new int[1], default, default)),
            State = state,
            Sensitivities =
                new(readings.Length, state.SelectMany((_, at) => readings.Select(one => one.Slopes.ElementAtOrDefault(at))).ToArray()),
            Measured = readings.Select(one => one.Measured).ToArray(),
            Computed = readings.Select(one => one.Computed).ToArray(),
            Spreads = readings.Select(_ => 0.1).ToArray(),
        });
        Assert.That(found.Failure, Is.Null);
        return found.Change.ToArray();
    }

    private sealed record Reading(Channel Channel, double Measured, double Computed, double[] Slopes);
}
