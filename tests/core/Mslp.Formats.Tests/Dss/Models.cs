using Mslp.Cases.Networks;
using Mslp.Grid.Solving;

namespace Mslp.Formats.Tests.Dss;

/// <summary>Small models, and ways to solve and to fail them.</summary>
internal static class Models
{
    /// <summary>An all but ideal source of 230.94 V at bus s.</summary>
    public const string Supply = "new circuit.c bus1=s basekv=0.4 r1=1e-8 x1=0 r0=1e-8 x0=0\n";

    /// <summary>Three lines: the source, 0.1 Ω to bus a, and a load there.</summary>
    public const string Street = Supply
        + "new line.l1 bus1=s bus2=a r1=0.1 x1=0 r0=0.1 x0=0 c1=0 c0=0\nnew load.home bus1=a kv=0.4 kw=30 pf=1\n";

    public static double SourceVolts { get; } = 400 / Math.Sqrt(3);

    /// <summary>The voltage at a constant power behind a resistance: the upper root of V² − E V + R P = 0.</summary>
    public static double Behind(double ohms, double wattsPerPhase) =>
        (SourceVolts + Math.Sqrt((SourceVolts * SourceVolts) - (4 * ohms * wattsPerPhase))) / 2;

    public static Dictionary<string, Complex> Solve(NetworkModel model) =>
        ExpectedVolts.Of(model.AsWritten, WrittenPowerFlow.Solve(model.AsWritten));

    public static Dictionary<string, Complex> Solve(string text) => Solve(DssReader.Parse(text));

    public static void AssertIsStreet(NetworkModel model) =>
        Assert.That(Solve(model)["a.1"].Magnitude, Is.EqualTo(Behind(0.1, 10e3)).Within(1e-4));

    public static ImmutableArray<InputFault> Faults(Func<NetworkModel> read) => Assert.Throws<BadInputException>(() => read())!.Faults;

    public static Bus Bus(this Feeder feeder, string name) => feeder.Buses.Single(bus => bus.Name == name);

    public static IEnumerable<string> DeadNodes(this Feeder feeder) =>
        feeder.Nodes.Where(node => !node.IsEnergised).Select(node => $"{feeder.Buses[node.Bus].Name}.{node.Conductor}");
}
