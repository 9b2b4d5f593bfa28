using System.Globalization;
using Mslp.Grid.Solving;
using static System.FormattableString;

namespace Mslp.Cli.Tests.Networks;

/// <summary>A case of one step, whose meters read a model's own solution while its history is a share of the model's loads.</summary>
internal sealed class MeasuredNetwork : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly Feeder feeder;
    private readonly Complex[] volts;

    /// <param name="model">The network with its true loads.</param>
    /// <param name="meters">Rows of <c>meter,bus,fed_by</c>, with spaces between.</param>
    /// <param name="historyShare">The history over the true loads.</param>
    public MeasuredNetwork(string model, string meters, double historyShare)
    {
        feeder = DssReader.Parse(model).Feeder;
        volts = WrittenPowerFlow.Solve(feeder).Volts.ToArray();
        var rows = meters.Split(' ').Select(meter => meter.Split(',')).ToList();
        var history =
            from hour in Enumerable.Range(0, 48)
            from load in feeder.Loads
            select Invariant(
                $"2025-03-0{3 + (hour / 24)}T{hour % 24:00}:00:00Z,{load.Name},{load.Kw * historyShare},{load.Kvar * historyShare}");
        scratch.Write("network.dss", model);
        Write("meters.csv", "meter,bus,role,fed_by", rows.Select(row => $"{row[0]},{row[1]},estimation,{row[2]}"));
        Write("history.csv", "time,load,p_kw,q_kvar", history);
        Write("readings.csv", "time,meter,v1,v2,v3,p1_kw,p2_kw,p3_kw,q1_kvar,q2_kvar,q3_kvar", rows.Select(Reading));
        scratch.Write("case.yaml", """
            network: network.dss
            meters: meters.csv
            history: history.csv
            readings: readings.csv
            time-zone: UTC
            from: 2025-03-05T12:00:00Z
            to: 2025-03-05T12:15:00Z
            step: 15min
            """);
    }

    /// <summary>Volts to neutral by <c>bus.phase</c>, where there are any.</summary>
    public Dictionary<string, double> Truth => (
        from bus in feeder.Buses.Index()
        from phase in Enumerable.Range(1, 3)
        where VoltsAt(bus.Index, phase) is not null
        select ($"{bus.Item.Name}.{phase}", VoltsAt(bus.Index, phase)!.Value)).ToDictionary();

    public Dictionary<string, double> Estimated => (
        from cells in Rows("voltages.csv")
        from phase in Enumerable.Range(1, 3)
        where cells[1 + phase].Length > 0
        select ($"{cells[1]}.{phase}", double.Parse(cells[1 + phase], CultureInfo.InvariantCulture))).ToDictionary();

    public Outcome Estimate(string pipeline) =>
        Outcome.Of("estimate", scratch.Root, "--pipeline", pipeline, "--out", scratch.PathOf("results"));

    public IEnumerable<string[]> Rows(string result) =>
        File.ReadLines(scratch.PathOf($"results/{result}")).Skip(1).Select(line => line.Split(','));

    public void Dispose() => scratch.Dispose();

    private void Write(string file, string header, IEnumerable<string> rows) =>
        scratch.Write(file, string.Join('\n', rows.Prepend(header)));

    private double? VoltsAt(int bus, int phase) => feeder.ToNeutral(bus, phase)?.Across(volts).Magnitude;

    private string Reading(string[] meter)
    {
        var bus = feeder.Buses.Index().Single(bus => bus.Item.Name == meter[1]).Index;
        var phases = Enumerable.Range(1, 3).ToList();
        var kva = phases.ConvertAll(
            phase => meter[2].Length == 0 ? (Complex?)null : Arriving(meter[2], feeder.ToNeutral(bus, phase)!.Value) / 1000);
        var cells = phases.Select(phase => VoltsAt(bus, phase) ?? (feeder.FindNode(bus, phase) is null ? null : 0.0))
            .Concat(kva.Select(power => power?.Real)).Concat(kva.Select(power => power?.Imaginary));
        return $"2025-03-05T12:00:00Z,{meter[0]},{string.Join(',', cells.Select(cell => Invariant($"{cell:F4}")))}";
    }

    private Complex Arriving(string element, Port port)
    {
        var branch = feeder.Branches.Single(branch => branch.Name == element);
        var nodes = branch.Terminals.SelectMany(terminal => terminal.Nodes).ToList();
        var amps = nodes.Select(
            (node, i) => node == Node.Earth ? 0 : branch.AdmittanceSiemens[(nodes.IndexOf(port.From) * nodes.Count) + i] * volts[node]);
        return -port.Across(volts) * Complex.Conjugate(amps.Aggregate(Complex.Add));
    }
}
