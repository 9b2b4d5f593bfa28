using System.Text;
using Mslp.Cases.Networks;

namespace Mslp.Tests.Events;

/// <summary>
/// A street of one-phase homes: a main from <c>lv</c> to <c>a6</c>, a branch from <c>a2</c> to <c>b4</c>, and an open tie.
/// </summary>
internal static class Street
{
    public static readonly string[] Main = ["lv", "a1", "a2", "a3", "a4", "a5", "a6"];
    public static readonly string[] Branch = ["a2", "b1", "b2", "b3", "b4"];

    /// <param name="hasNeutral">Whether the model has a fourth conductor.</param>
    /// <param name="regulatedAt">A bus after which three one-phase regulators hold 237 V.</param>
    /// <param name="more">Further commands.</param>
    public static Feeder Feeder(bool hasNeutral = false, string? regulatedAt = null, string more = "")
    {
        var (wires, phases, back) = hasNeutral ? (".1.2.3.4", 4, ".4") : ("", 3, "");
        var text = new StringBuilder($"""
            set defaultbasefrequency=50
            new circuit.street bus1=mv basekv=10 mvasc3=80 mvasc1=80
            new linecode.w3 nphases=3 r1=0.32 x1=0.08 r0=1.28 x0=0.32 c1=0 c0=0 units=km
            new linecode.w4 nphases=4 units=km cmatrix=[0|0 0|0 0 0|0 0 0 0]
            ~ rmatrix=[0.37|0.05 0.37|0.05 0.05 0.37|0.05 0.05 0.05 0.37] xmatrix=[0.78|0.7 0.78|0.7 0.7 0.78|0.7 0.7 0.7 0.78]
            new transformer.t1 buses=[mv lv{wires}] conns=[delta wye] kvs=[10 0.4] kvas=[250 250] xhl=4 %rs=[0.5 0.5]

            """);
        void Add(string line) => text.AppendLine(line);
        void AddLine(string name, string from, string to, int metres) =>
            Add($"new line.{name} phases={phases} bus1={from}{wires} bus2={to}{wires} linecode=w{phases} length={metres} units=m");
        foreach (var (from, to) in Main.Zip(Main[1..]).Concat(Branch.Zip(Branch[1..])))
        {
            AddLine($"{from}_{to}", from == regulatedAt && to[0] == from[0] ? "regulated" : from, to, 50);
            foreach (var phase in "123")
            {
                Add($"new load.{to}_{phase} bus1={to}.{phase}{back} phases=1 kv=0.23 kw=1.5 pf=0.97");
            }
        }

        foreach (var phase in regulatedAt is null ? "" : "123")
        {
            Add($"new transformer.r{phase} phases=1 buses=[{regulatedAt}.{phase} regulated.{phase}]");
            Add("~ kvs=[0.23 0.23] kvas=[100 100] xhl=0.1");
            Add($"new regcontrol.r{phase} transformer=r{phase} winding=2 vreg=118.5 band=1.5 ptratio=2");
        }

        foreach (var (bus, ohms) in hasNeutral ? [("lv", 1), ("a6", 15), ("b4", 15)] : Array.Empty<(string, int)>())
        {
            Add($"new reactor.earth_{bus} bus1={bus}.4 phases=1 r={ohms} x=0");
        }

        AddLine("tie", "a6", "b4", 80);
        return NetworkReaders.BuiltIn.Parse($"{text}open line.tie 1\n{more}", "network.dss").Feeder;
    }

    /// <summary>A meter of volts and flows at the head, and one of volts in the middle and at each end.</summary>
    public static Metering Meters(Feeder feeder, bool hasCurrents = false)
    {
        var head = new MeterFlow(
            ElementKind.Branch, feeder.Branches.Select(branch => branch.Name).ToList().IndexOf("transformer.t1"), true);
        Quantity[] flows = hasCurrents ? [Quantity.Amps] : [Quantity.Kw, Quantity.Kvar];
        ImmutableArray<Meter> meters =
        [
            new("head", feeder.Bus("lv")) { Flow = head },
            new("mid", feeder.Bus("a3")),
            new("enda", feeder.Bus("a6")),
            new("endb", feeder.Bus("b4")),
        ];
        return new(meters,
        [
            .. from meter in Enumerable.Range(0, meters.Length)
               from quantity in meter == 0 ? flows.Prepend(Quantity.Volts) : [Quantity.Volts]
               from phase in Enumerable.Range(1, 3)
               select new Channel(meter, quantity, phase),
        ]);
    }

    public static int Bus(this Feeder feeder, string name) => feeder.Buses.Index().First(bus => bus.Item.Name == name).Index;
}
