using Mslp.Cases.Networks;
using Mslp.Networks;
using static Mslp.Formats.Tests.Dss.Models;
using static Mslp.Formats.Tests.Networks.JsonModels;

namespace Mslp.Formats.Tests.Networks;

internal sealed class PgmReaderTests
{
    private const string Ends = """ "id": 5, "from_node": 1, "to_node": 2, "from_status": 1, "to_status": 1 """;
    private const string Cable = $$""" "line": [{ {{Ends}}, "r1": 0.1, "x1": 0, "c1": 0, "tan1": 0, "i_n": 200, "name": "L1"}] """;
    private const string Home = """ "sym_load": [{"id": 7, "node": 2, "status": 1, "type": 0, "p_specified": 30e3, "q_specified": 0}] """;

    private const string OnPhaseOne =
        """ "asym_load": [{"id": 7, "node": 2, "status": 1, "type": 0, "p_specified": [10e3, 0, 0], "q_specified": [0, 0, 0]}] """;

    [Test]
    public void Rows_may_be_objects_and_lists_in_one_file_and_go_by_their_ids()
    {
        var model = Parse(Input(Cable, Home, """ "sym_voltage_sensor": [[9, 1]] """));

        Assert.That(Solve(model)["2.1"].Magnitude, Is.EqualTo(Behind(0.1, 10e3)).Within(1e-4));
        Assert.That((model.Format, model.Element<Line>("line.5").RatedAmps, model.Element<Line>("line.5").Aliases[0]),
            Is.EqualTo(("pgm", 200, "L1")));
    }

    [Test]
    public void A_line_without_a_zero_sequence_returns_through_a_neutral_like_its_phases()
    {
        var model = Parse(Input(Cable, OnPhaseOne));

        Assert.That(Solve(model)["2.1"].Magnitude, Is.EqualTo(Behind(0.2, 10e3)).Within(1e-4));
        Assert.That(model.Warnings.Single().Message, Does.StartWith("line 5: no zero-sequence impedance"));
    }

    [Test]
    public void An_asymmetric_lines_neutral_adds_to_the_loop()
    {
        var entries =
            from row in Enumerable.Range(0, 4)
            from column in Enumerable.Range(0, row + 1)
            let pair = $"{"abcn"[row]}{"abcn"[column]}"
            select $"\"r_{pair}\": {(pair == "aa" ? "0.3" : pair == "na" ? "0.2" : row == column ? "0.4" : "0")}, \"x_{pair}\": 0";

        var model = Parse(Input($$""" "asym_line": [{ {{Ends}}, {{string.Join(", ", entries)}}, "c0": 0, "c1": 0}] """, OnPhaseOne));

        Assert.That(Solve(model)["2.1"].Magnitude, Is.EqualTo(Behind(0.3 - (0.2 * 0.2 / 0.4), 10e3)).Within(1e-4));
    }

    [Test]
    public void A_generic_branch_divides_by_its_complex_ratio()
    {
        var volts = Solve(
            Parse(Input($$""" "generic_branch": [{ {{Ends}}, "r1": 0, "x1": 0.1, "g1": 0, "b1": 0, "k": 1.25, "theta": 0.2}] """)));

        Assert.That((volts["2.1"] - Complex.FromPolarCoordinates(SourceVolts / 1.25, -0.2)).Magnitude, Is.LessThan(1e-3));
    }

    [Test]
    public void A_regulated_generator_holds_its_voltage_even_on_a_resistive_cable()
    {
        var cable = Cable.Replace("\"x1\": 0", "\"x1\": 0.02", StringComparison.Ordinal);
        var generator = Home.Replace("sym_load", "sym_gen", StringComparison.Ordinal);

        var volts = Solve(
            Parse(Input(cable, generator, """ "voltage_regulator": [{"id": 8, "regulated_object": 7, "status": 1, "u_ref": 1.015}] """)));

        Assert.That(volts["2.1"].Magnitude, Is.EqualTo(1.015 * SourceVolts).Within(1e-6));
    }

    [Test]
    public void The_frequency_is_a_setting()
    {
        var json = Input(Cable.Replace("\"c1\": 0", "\"c1\": 1e-6", StringComparison.Ordinal));

        var line = (Line)ReadWith("pgm", json, ("Hertz", 60.0)).Find("line.5")!;

        Assert.That(line.Type.SiemensPerKm[0].Imaginary, Is.EqualTo(2 * Math.PI * 60e-6).Within(1e-12));
    }

    [TestCase(""" "battery": [{"id": 9, "node": 2, "status": 1}] """, "battery 9: the component \"battery\" is not supported")]
    [TestCase(""" "shunt": [{"id": 5}] """, "shunt 5: line 5 has the same id")]
    [TestCase(""" "shunt": [[9, 2]] """, "a row is a list, but \"attributes\" does not name its values")]
    [TestCase(""" "shunt": [{"id": 9, "node": 6, "status": 1, "g1": 0, "b1": 1}] """, "shunt 9: node is 6, which the network lacks")]
    [TestCase(""" "sym_gen": [{"id": 9, "node": 2, "status": 1, "type": 3}] """, "sym_gen 9: type must be 0, 1 or 2, but is \"3\"")]
    [TestCase(""" "asym_gen": [{"id": 9, "node": 2, "status": 1, "type": 0, "p_specified": [1, 2]}] """, "must be a list of three numbers")]
    [TestCase(""" "shunt": [{"id": 9 "node": 2}] """, "the JSON is damaged at character 21")]
    public void A_fault_or_what_is_not_supported_is_named_with_its_line(string component, string cause)
    {
        var fault = Refusal(Input(Cable, component));

        Assert.That(fault.Message, Does.Contain(cause));
        Assert.That((fault.File, fault.Line), Is.EqualTo(("network.json", 5)));
    }

    [Test]
    public void Results_are_no_network_and_are_passed_over_beside_one()
    {
        const string Results = """{"version": "1.0", "type": "sym_output", "is_batch": false, "data": {"node": [{"id": 1, "u": 400}]}}""";
        using var scratch = new ScratchFolder();
        scratch.Write("a_output.json", Results);
        var input = scratch.Write("input.json", Input(Cable));

        Assert.That(Refusal(Results).Message, Does.Contain("its type is \"sym_output\""));
        Assert.That(NetworkReaders.BuiltIn.Read(scratch.Root).Files, Is.EqualTo((string[])[input]));
    }

    [Test]
    public void Deep_nesting_is_refused() =>
        Assert.That(Refusal(Input($"\"line\": {new string('[', 100_000)}")).Message, Does.Contain("more than 64 levels"));

    /// <summary>Two nodes and an ideal source on three lines, and each component on a line of its own.</summary>
    private static string Input(params string[] components) => $$"""
        {"version": "1.0", "type": "input", "is_batch": false, "attributes": {"node": ["u_rated", "id"]}, "data": {
        "node": [[400, 1], {"id": 2, "u_rated": 400}],
        "source": [{"id": 3, "node": 1, "status": 1, "u_ref": 1, "sk": "inf"}],
        {{string.Join(",\n", components)}} } }
        """;
}
