using Mslp.Networks;
using static Mslp.Scripts.DssText;

namespace Mslp.Scripts;

/// <summary>Writes <see cref="Feeder.Script"/> from a feeder's description.</summary>
internal static class DssScript
{
    public static ImmutableArray<string> Of(Feeder feeder, NetworkDescription network)
    {
        network = network with
        {
            Elements =
            [
                .. network.Elements.SelectMany(element => element switch
                {
                    Transformer { Sequences: not null } transformer => SequenceTransformerParts.Of(transformer),
                    LoadElement load => LoadCommands.WithImbalance(load),
                    _ => [element],
                }),
            ],
        };
        var lines = new LineCommands(network);
        var nominalVolts = feeder.Buses.ToDictionary(bus => bus.Name, bus => bus.NominalVolts);
        var sources = network.Elements.OfType<VoltageSource>().ToList();
        var main = sources.Find(source => source.Name == "source");
        var circuit = Object("circuit", network.Name.Length == 0 ? "network" : network.Name.ToLowerInvariant());
        return
        [
            $"set defaultbasefrequency={Number(network.Hertz)}",

            // A circuit always comes with a source of that name.
            $"new {circuit} {Properties(main ?? sources[0] with { IsInService = false })}",
            .. lines.Codes(),
            .. network.Elements.Where(element => !ReferenceEquals(element, main)).SelectMany(element => element switch
            {
                VoltageSource source => [$"new {Object(source.Class, source.Name)} {Properties(source)}"],
                LoadElement load => [LoadCommands.Of(load, nominalVolts.GetValueOrDefault(load.At.Bus)) + Service(load)],
                Line line => lines.Of(line),
                _ => BranchCommands.Of(element),
            }),
            .. network.Elements.SelectMany(Openings),
            .. network.TapControls.Select(ControlCommands.Of),
            .. network.CapacitorControls.Select(ControlCommands.Of),
            "set controlmode=off",
            .. Buses(feeder, network),
        ];
    }

    public static string Service(NetworkElement element) => element.IsInService ? "" : " enabled=no";

    private static string Properties(VoltageSource source)
    {
        // OpenDSS stops at an impedance of 0.
        string Ohms(Complex? ohms) => (ohms ?? source.PositiveOhms) is var z && z.Magnitude < VoltageSource.LeastOhms
            ? Pair(z + VoltageSource.LeastOhms) : Pair(z);

        // OpenDSS gives a source of one phase its positive-sequence impedance.
        var phases = source.At.Conductors.Length;
        var positive = phases > 1 ? source.PositiveOhms
            : (source.PositiveOhms + (source.NegativeOhms ?? source.PositiveOhms) + (source.ZeroOhms ?? source.PositiveOhms)) / 3;
        return $"phases={phases} bus1={Bus(source.At)}{(source.Return is { } back ? $" bus2={Bus(back)}" : "")} "
            + $"basekv={Number(source.Kv)} pu={Number(source.PerUnit)}{Unless(0, "angle", source.Degrees)}"
            + (source.Sequence switch { 1 => "", 0 => " sequence=zero", _ => " sequence=negative" })
            + $" z1={Ohms(positive)} z0={Ohms(source.ZeroOhms)}{(source.NegativeOhms is null ? "" : $" z2={Ohms(source.NegativeOhms)}")}"
            + Service(source);
    }

    private static IEnumerable<string> Openings(NetworkElement element) =>
        from end in element.IsInService ? element.Connections.Index() : []
        let isWhole = element is Line && end.Item.Open.Length == end.Item.Conductors.Length
        from conductor in isWhole ? [""] : end.Item.Open.Select(index => $" {index + 1}")
        select $"open {Object(element.Class, element.Name)} {end.Index + 1}{conductor}";

    private static IEnumerable<string> Buses(Feeder feeder, NetworkDescription network)
    {
        var levels = network.BaseVolts.IsEmpty ? feeder.Buses.Select(bus => bus.NominalVolts) : network.BaseVolts;
        var kilovolts = levels.Where(volts => volts > 0).Select(volts => volts * Math.Sqrt(3) / 1000);
        yield return $"set voltagebases={List(kilovolts.DistinctBy(Number))}";
        yield return "makebuslist";

        // OpenDSS knows only the buses of the elements that are in service.
        var known = network.Elements.Where(element => element.IsInService).SelectMany(element => element.Connections, (_, at) => at.Bus);
        foreach (var bus in network.Buses.IntersectBy(known, bus => bus.Name))
        {
            var name = Token(Name(bus.Name, isBus: true));
            if (bus.NominalVolts is > 0 and var volts)
            {
                yield return $"setkvbase bus={name} kvln={Number(volts / 1000)}";
            }

            if (bus.Position is var (x, y))
            {
                yield return $"setbusxy bus={name} x={Number(x)} y={Number(y)}";
            }
        }
    }
}
