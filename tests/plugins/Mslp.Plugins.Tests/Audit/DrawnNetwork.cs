using Mslp.Networks;

namespace Mslp.Plugins.Tests.Audit;

/// <summary>
/// Random streets: substations with three branching mains each, a tie between two of them, and a service to each one-phase home.
/// </summary>
internal sealed class DrawnNetwork
{
    private const int HomesPerSubstation = 100;

    private readonly Random random;
    private readonly List<NetworkElement> elements = [];

    public DrawnNetwork(Random random, int homes, bool isThreePhase, int leastSubstations)
    {
        this.random = random;
        elements.Add(new VoltageSource("grid", At("mv"), Kv: 10) { PerUnit = 1.02, PositiveOhms = new(0.2, 1) });
        var substations = Math.Max((homes + HomesPerSubstation - 1) / HomesPerSubstation, leastSubstations);
        for (var substation = 0; substation < substations; substation++)
        {
            AddSubstation($"t{substation}", homes / substations, isThreePhase);
        }

        Description = new("drawn", Hertz: 50, [.. elements]) { CableTypes = Types };
    }

    public static ImmutableArray<CableType> Types { get; } =
        [Type("al240", 0.125), Type("al150", 0.206), Type("al95", 0.32), Type("al50", 0.641), Type("cu16", 1.15)];

    public NetworkDescription Description { get; }

    /// <summary>The buses of each main, from its substation outwards.</summary>
    public List<List<string>> Mains { get; } = [];

    public static Connection At(string bus) => new(bus, [1, 2, 3]);

    public static Connection Wye(string bus, int phase = 0) => new(bus, phase == 0 ? [1, 2, 3, 0] : [phase, 0]);

    public static Transformer Substation(string name) => new(
        name,
        [new(Wye("mv"), Kv: 10, Kva: 400) { IsDelta = true, Resistance = 0.005 }, new(Wye(name), Kv: 0.4, Kva: 400) { Resistance = 0.005 }],
        [0.04]);

    private static CableType Type(string name, double ohms) => new(name, SequenceMatrix.Of(3, new(ohms, 0.08), new(3.5 * ohms, 0.3)));

    private void AddSubstation(string name, int homes, bool isThreePhase)
    {
        elements.Add(Substation(name));
        var (joints, first) = (new List<string>(), Mains.Count);
        for (var main = 0; main < 3; main++)
        {
            var (buses, length) = (new List<string>(), Math.Max(homes / (isThreePhase ? 5 : 7), 3));
            for (var joint = 0; joint < length; joint++)
            {
                var (from, bus) = (joint == 0 ? name : buses[^1], $"{name}m{main}j{joint}");
                if (joint == length / 2 || joint == length - 1)
                {
                    elements.Add(Line.Switch($"s{bus}", At(from), At(from += "s"), isOpen: false));
                }

                elements.Add(new Line(bus, At(from), At(bus), Types[Math.Min(3 * joint / length, 2)], 20 + (25 * random.NextDouble())));
                buses.Add(bus);
                if (random.NextDouble() < 0.25)
                {
                    elements.Add(new Line(bus + "b", At(bus), At(bus + "b"), Types[3], 30 + (30 * random.NextDouble())));
                    joints.Add(bus + "b");
                }
            }

            Mains.Add(buses);
            joints.AddRange(buses);
        }

        elements.Add(Line.Switch($"s{name}tie", At(Mains[first][^1]), At($"{name}tie"), isOpen: true));
        elements.Add(new Line($"{name}tie", At($"{name}tie"), At(Mains[first + 1][^1]), Types[2], 40));
        for (var home = 0; home < homes; home++)
        {
            var (load, joint) = ($"{name}h{home}", joints[random.Next(joints.Count)]);
            if (!isThreePhase)
            {
                elements.Add(new Line(load, At(joint), At(load), Types[4], 8 + (20 * random.NextDouble())));
            }

            elements.Add(new LoadElement(load, isThreePhase ? Wye(joint) : Wye(load, 1 + random.Next(3)), Kw: 1, Kvar: 0.25));
        }
    }
}
