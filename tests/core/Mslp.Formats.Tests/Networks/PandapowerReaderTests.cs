using System.Text.Json;
using Mslp.Networks;
using static Mslp.Formats.Tests.Dss.Models;
using static Mslp.Formats.Tests.Networks.JsonModels;

namespace Mslp.Formats.Tests.Networks;

internal sealed class PandapowerReaderTests
{
    private static readonly string Buses = Table("bus", "name vn_kv in_service geo", """
        4: "Station", 0.4, true, "{\"coordinates\": [7.5, 48.25]}"; 9: "Mill", 0.4, true, null; 2: null, 20, true, null
        """);

    private static readonly string Grid = Table("ext_grid", "bus vm_pu va_degree in_service", "0: 4, 1.0, 0, true");

    /// <summary>Two cables of 0.2 Ω side by side.</summary>
    private static readonly string Cable = Table(
        "line",
        "name std_type from_bus to_bus length_km r_ohm_per_km x_ohm_per_km c_nf_per_km max_i_ka df parallel in_service",
        """12: "L1", "NAYY", 4, 9, 0.5, 0.4, 0, 0, 0.2, 0.5, 2, true""");

    private static readonly string Home = Table("load", "name bus p_mw q_mvar scaling in_service", """7: "Mill", 9, 0.06, 0, 0.5, true""");

    [Test]
    public void Elements_go_by_their_indices_and_keep_names_types_ratings_switches_and_positions()
    {
        var fuse = Table("switch", "name bus element et closed", """3: "F3", 9, 12, "l", false; 5: "Coupler", 4, 9, "b", true""");
        var barn = Table(
            "asymmetric_load", "bus p_a_mw p_b_mw p_c_mw q_a_mvar q_b_mvar q_c_mvar in_service", "7: 9, 0.001, 0, 0.003, 0, 0, 0, true");

        var model = Parse(Net(Grid, Cable, Home, fuse, barn));

        var line = model.Element<Line>("line.12");
        Assert.That(line.Aliases, Is.EquivalentTo((string[])["L1", "F3", "switch.3"]));
        Assert.That((line.Type.Name, line.LengthMetres, line.RatedAmps, line.From.Open.Length, line.To.Open.Length),
            Is.EqualTo(("2 x nayy", 500, 200, 0, 3)));
        Assert.That(model.Element<Line>("line.switch_5").IsSwitch);
        Assert.That(model.Element<LoadElement>("load.7").Aliases, Does.Contain("Mill"));
        Assert.That(model.Element<LoadElement>("load.asymmetric_load_7").At.Conductors, Is.EqualTo((int[])[1, 3, 0]));
        Assert.That((model.Feeder.Bus("4").Aliases.Single(), model.Feeder.Bus("4").Position), Is.EqualTo(("Station", (7.5, 48.25))));
    }

    [Test]
    public void Before_version_2_powers_are_in_kilowatts_and_generation_is_negative()
    {
        const string Old = """
            {"version": 1.4, "bus": {"vn_kv": {"0": 0.4, "1": 0.4}, "in_service": {"0": true, "1": true}},
             "ext_grid": {"bus": {"0": 0}, "vm_pu": {"0": 1.0}, "in_service": {"0": 1}, "rx_max": {"0": NaN}},
             "line": {"from_bus": {"0": 0}, "to_bus": {"0": 1}, "length_km": {"0": 1}, "r_ohm_per_km": {"0": 0.1},
                      "x_ohm_per_km": {"0": 0}, "c_nf_per_km": {"0": 0}, "imax_ka": {"0": Infinity}, "in_service": {"0": true}},
             "load": {"bus": {"0": 1}, "p_kw": {"0": 42}, "q_kvar": {"0": 0}, "in_service": {"0": true}},
             "sgen": {"name": {"0": "\ud800"}, "bus": {"0": 1}, "p_kw": {"0": -12}, "q_kvar": {"0": 0}, "in_service": {"0": true}}}
            """;

        Assert.That(Solve(Parse(Old))["1.1"].Magnitude, Is.EqualTo(Behind(0.1, 10e3)).Within(1e-4));
    }

    [TestCase("2.14.0", "tap_phase_shifter", "false", 1.05)]
    [TestCase("2.14.0", "tap_phase_shifter", "true", 1)]
    [TestCase("3.1.0", "tap_changer_type", "\"Ratio\"", 1.05)]
    [TestCase("3.1.0", "tap_changer_type", "null", 1)]
    public void A_tap_moves_the_ratio_as_its_version_says(string version, string column, string value, double tap)
    {
        var model = Parse(Net(Grid, Transformer(column, value)).Replace("3.1.0", version, StringComparison.Ordinal));

        Assert.That(model.Element<Transformer>("transformer.3").Windings[0].Tap, Is.EqualTo(tap).Within(1e-12));
        Assert.That(model.Warnings.Count(warning => warning.Message.Contains("tap_changer_type", StringComparison.Ordinal)),
            Is.EqualTo(value == "null" ? 1 : 0));
    }

    [Test]
    public void Before_version_3_a_short_circuit_voltage_may_follow_the_tap()
    {
        const string Curve = """{"_class": "SplineCharacteristic", "_object": "{\"x_vals\": [-2, 0, 2], \"y_vals\": [3, 4, 5]}"}""";
        var transformer = Transformer("tap_phase_shifter tap_dependent_impedance vk_percent_characteristic", "false, true, 0");

        var model = Parse(Net(Grid, transformer, Table("characteristic", "object", $"0: {Curve}")));

        Assert.That(model.Element<Transformer>("transformer.3").Reactances[0], Is.EqualTo(0.05).Within(1e-12));
    }

    [Test]
    public void A_missing_zero_sequence_is_assumed_with_one_warning_and_follows_the_settings()
    {
        var json = Net(Grid, Cable, Home, Transformer("tap_changer_type", "\"Ratio\""));
        static double ZeroOhms(NetworkDescription network) =>
            ((Line)network.Find("line.12")!).Type.OhmsPerKm.Take(3).Sum(ohms => ohms.Real);
        static double ZeroPerUnit(NetworkDescription network) =>
            1 / ((Transformer)network.Find("transformer.3")!).Sequences!.Zero.Shunts[1].Magnitude;

        var (usual, set) = (Parse(json), ReadWith("pandapower", json, ("ZeroResistanceRatio", 2.5), ("TransformerZeroRatio", 0.5)));

        Assert.That(
            usual.Warnings.Count(warning => warning.Message.Contains("zero-resistance-ratio", StringComparison.Ordinal)), Is.EqualTo(1));
        Assert.That((double[])[ZeroOhms(usual.Feeder.Description!), ZeroOhms(set)], Is.EqualTo((double[])[0.8, 0.5]).Within(1e-12));
        Assert.That((double[])[ZeroPerUnit(usual.Feeder.Description!), ZeroPerUnit(set)], Is.EqualTo((double[])[0.04, 0.02]).Within(1e-12));
    }

    [TestCase("Dyn5", LoadWiring.Wye)]
    [TestCase("YNd5", LoadWiring.Delta)]
    public void Balanced_loads_lie_between_phases_where_there_is_no_earth(string group, LoadWiring wiring)
    {
        var above = Table("ext_grid", "bus vm_pu in_service", "0: 2, 1.0, true");

        var model = Parse(Net(above, Transformer("vector_group", $"\"{group}\""), Cable, Home));

        Assert.That(model.Element<LoadElement>("load.7").Wiring, Is.EqualTo(wiring));
    }

    [TestCase("svc", "bus in_service", "1: 9, true", "the table \"svc\" is not supported, and its row 1 is in service")]
    [TestCase("flywheel", "bus in_service", "1: 9, true", "the table \"flywheel\" is not supported")]
    [TestCase("impedance", "from_bus to_bus sn_mva rft_pu xft_pu rtf_pu xtf_pu in_service", "1: 4, 9, 1, 1, 1, 2, 1, true",
        "impedance 1: an impedance whose rtf_pu")]
    [TestCase("sgen", "bus p_mw q_mvar in_service", "1: 8, 0, 0, true", "sgen 1: bus is 8, which the network lacks")]
    [TestCase("sgen", "bus p_mw q_mvar in_service", "1: 9, null, 0, true", "sgen 1: p_mw has no value")]
    [TestCase("sgen", "bus p_mw q_mvar in_service", "1: 9, \"much\", 0, true", "sgen 1: p_mw must be a number, but is \"much\"")]
    [TestCase("sgen", "bus p_mw q_mvar in_service", "1: 9, 0, true", "the row 1 does not have a value for each of the 4 columns")]
    [TestCase("sgen", "bus p_mw q_mvar in_service", "1: 9, 0, 0, true; 1: 9, 0, 0, true", "the index 1 is there twice")]
    [TestCase("sgen", "bus p_mw q_mvar in_service", "1: 9, 0,, true", "the JSON of the table \"sgen\" is damaged at character")]
    [TestCase("switch", "bus element et closed", "1: 2, 12, \"l\", false", "switch 1: it is open, but no line 12 ends at its bus 2")]
    public void A_fault_or_what_is_not_supported_is_named_with_its_line(string table, string columns, string rows, string cause)
    {
        var fault = Refusal(Net(Grid, Cable, Table(table, columns, rows)));

        Assert.That(fault.Message, Does.Contain(cause));
        Assert.That((fault.File, fault.Line), Is.EqualTo(("network.json", 5)));
    }

    [Test]
    public void What_is_out_of_service_need_not_be_supported_or_whole()
    {
        var spare = Table("sgen", "bus p_mw q_mvar in_service", "1: 9, null, null, false");

        var model = Parse(Net(Grid, Cable, Home, spare, Table("svc", "bus in_service", "1: 9, false")));

        Assert.That(Solve(model)["9.1"].Magnitude, Is.EqualTo(Behind(0.1, 10e3)).Within(1e-4));
    }

    [Test]
    public void An_option_that_is_not_supported_is_refused() => Assert.That(
        Refusal(Net(Grid, "\"user_pf_options\": {\"distributed_slack\": true}")).Message,
            Does.Contain("distributed_slack is not supported"));

    [Test]
    public void A_file_that_is_cut_says_so_at_its_last_line()
    {
        var fault = Refusal(Net(Grid, Cable)[..^40]);

        Assert.That((fault.Line, fault.Message), Is.EqualTo((4, "the JSON ends too soon: it is cut short.")));
    }

    private static string Transformer(string columns, string values) => Table(
        "trafo",
        "hv_bus lv_bus sn_mva vn_hv_kv vn_lv_kv vk_percent vkr_percent pfe_kw i0_percent "
        + $"tap_side tap_neutral tap_pos tap_step_percent in_service {columns}",
        $"3: 2, 4, 0.4, 20, 0.4, 4, 0, 0, 0, \"hv\", 0, 2, 2.5, true, {values}");

    /// <summary>A net with the three buses on its second line, and each member on a line of its own.</summary>
    private static string Net(params string[] members) =>
        $"{{\"_class\": \"pandapowerNet\", \"_object\": {{\"version\": \"3.1.0\",\n{string.Join(",\n", members.Prepend(Buses))}}}}}";

    /// <param name="name">The table's name.</param>
    /// <param name="columns">Its columns, with spaces between.</param>
    /// <param name="rows">Each as <c>index: values</c>, with semicolons between.</param>
    private static string Table(string name, string columns, string rows)
    {
        var split = rows.Split("; ").Select(row => row.Split(": ", 2)).ToList();
        var frame =
            $"{{\"columns\": {JsonSerializer.Serialize(columns.Split(' '))}, \"index\": [{string.Join(',', split.Select(row => row[0]))}], "
            + $"\"data\": [{string.Join(',', split.Select(row => $"[{row[1]}]"))}]}}";
        return $"\"{name}\": {{\"_class\": \"DataFrame\", \"_object\": {JsonSerializer.Serialize(frame)}}}";
    }
}
