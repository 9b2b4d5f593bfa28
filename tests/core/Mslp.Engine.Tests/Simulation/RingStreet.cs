using Mslp.Engine.Simulation;
using Mslp.Estimation;

namespace Mslp.Engine.Tests.Simulation;

/// <summary>Two arms, a1 to a3 and b1 to b3, with three one-phase homes at each bus and an open tie between their ends.</summary>
internal static class RingStreet
{
    public static readonly SimulationOptions OneDay = new() { PastDays = 0, Days = 1, Meters = 5, EvaluationMeters = 1, SolarShare = 0 };

    public static string Script(bool hasNeutral = false)
    {
        var (wires, count, star) = hasNeutral ? (".1.2.3.4", 4, ".4") : ("", 3, "");
        (string From, string To)[] lines = [("lv", "a1"), ("a1", "a2"), ("a2", "a3"), ("lv", "b1"), ("b1", "b2"), ("b2", "b3")];
        return string.Join('\n',
        [
            "new circuit.ring basekv=10 bus1=mv",
            $"new transformer.t buses=[mv lv{wires}] conns=[delta wye] kvs=[10 0.4] kvas=[250 250] xhl=4",
            hasNeutral ? "new reactor.rod bus1=lv.4 phases=1 r=1 x=0" : "",
            $"new linecode.thick nphases={count} r1=0.3 x1=0.08 r0=0.3 x0=0.08 c1=0 c0=0 units=km",
            $"new linecode.thin nphases={count} r1=0.6 x1=0.08 r0=0.6 x0=0.08 c1=0 c0=0 units=km",
            .. lines.Append((From: "a3", To: "b3")).Select(line =>
                $"new line.{line.From}_{line.To} bus1={line.From}{wires} bus2={line.To}{wires} linecode=thick length=0.08 units=km"),
            "open line.a3_b3 1",
            .. lines.SelectMany(line => Enumerable.Range(1, 3).Select(phase =>
                $"new load.{line.To}p{phase} bus1={line.To}.{phase}{star} phases=1 kv=0.23 kw=2")),
        ]);
    }

    public static Feeder Feeder(bool hasNeutral = false) => DssReader.Parse(Script(hasNeutral)).Feeder;

    public static int Bus(this Case input, string name) => input.Feeder.Buses.Select(bus => bus.Name).ToList().IndexOf(name);

    public static double[] TrueVolts(this Case input, string bus, int step) =>
        input.Truth!.Volts.Row(step).Slice(3 * input.Truth.Buses.IndexOf(input.Bus(bus)), 3).ToArray();

    public static double[] Read(this Case input, string meter, Quantity quantity, int step) =>
    [
        .. input.Estimation.Metering.Channels.Index()
            .Where(one => input.Estimation.Metering.Meters[one.Item.Meter].Name == meter && one.Item.Quantity == quantity)
            .Select(one => input.Estimation.Readings[step, one.Index]),
    ];

    public static double[] Values(this TimeTable table) =>
        [.. Enumerable.Range(0, table.Rows).SelectMany(row => table.Row(row).ToArray()).Where(double.IsFinite)];
}
