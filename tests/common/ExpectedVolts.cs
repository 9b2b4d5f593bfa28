using System.Globalization;

namespace Mslp.Tests;

/// <summary>Tables of <c>bus,conductor,volts,degrees</c>, and the bound within which two solutions are the same.</summary>
internal static class ExpectedVolts
{
    /// <summary>The names of the models in <c>tests/validation/networks</c>.</summary>
    public static IEnumerable<string> Models =>
        Directory.GetFiles(Checkout.PathOf("tests/validation/networks"), "*.dss").Select(path => Path.GetFileNameWithoutExtension(path))
            .Order();

    public static string ModelPath(string name) => Checkout.PathOf($"tests/validation/networks/{name}.dss");

    public static Dictionary<string, Complex> OfModel(string name) => Read(Path.ChangeExtension(ModelPath(name), "csv"));

    /// <summary>Phasors by <c>bus.conductor</c>.</summary>
    public static Dictionary<string, Complex> Read(string csv) => File.ReadLines(csv).Skip(1).Select(line => line.Split(',')).ToDictionary(
        cells => $"{cells[0]}.{cells[1]}",
        cells => Complex.FromPolarCoordinates(Number(cells[2]), double.DegreesToRadians(Number(cells[3]))));

    public static Dictionary<string, Complex> Of(Feeder feeder, PowerFlowSolution solution)
    {
        Assert.That(solution.Failure, Is.Null);
        return feeder.Nodes.Index()
            .ToDictionary(node => $"{feeder.Buses[node.Item.Bus].Name}.{node.Item.Conductor}", node => solution.Volts.Span[node.Index]);
    }

    /// <summary>Each phasor must be within 1 mV plus 1e-5 of the largest voltage at its bus, or the given share of that.</summary>
    public static void AssertSame(Dictionary<string, Complex> actual, Dictionary<string, Complex> expected, double share = 1)
    {
        Assert.That(actual.Keys.Order(), Is.EqualTo(expected.Keys.Order()));
        var wrong =
            from node in expected
            group node by node.Key.Split('.')[0] into bus
            let bound = share * (1e-3 + (1e-5 * bus.Max(node => node.Value.Magnitude)))
            from node in bus
            where !((actual[node.Key] - node.Value).Magnitude <= bound)
            select $"{node.Key}: {actual[node.Key]} for {node.Value}";
        Assert.That(wrong, Is.Empty);
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
}
