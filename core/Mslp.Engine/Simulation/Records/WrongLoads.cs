using System.Globalization;
using Mslp.Grid;
using Mslp.Networks;

namespace Mslp.Engine.Simulation.Records;

/// <summary>Spoils the records of loads, each at most once. A method gives null when no load is left that suits it.</summary>
internal sealed class WrongLoads(Places places)
{
    // A load that is written nearer than this to its place moves no voltage that a meter could show.
    private const double LeastMoveMetres = 50;

    private readonly Feeder real = places.Feeder;
    private readonly HashSet<int> spoiled = [];
    private readonly HashSet<int> removed = [];
    private readonly List<NetworkChange> changes = [];

    public List<int> Unlisted { get; } = [];

    private IEnumerable<int> Consumers => Enumerable.Range(0, real.Loads.Length)
        .Where(load => real.Loads[load] is { Kind: LoadKind.Load, Element: not null } && real.PhasesOf(load).Count > 0);

    public WrongRecord[]? AllOnPhaseOne()
    {
        int[] loads = [.. Consumers.Where(load => OwnPhase(load) is not null && real.ToNeutral(real.Loads[load].Bus, 1) is not null)];
        return loads.Length == 0
            ? null : [.. loads.Where(load => OwnPhase(load) != 1 && !spoiled.Contains(load)).Select(load => Rephase(load, 1))];
    }

    public WrongRecord[]? Rephase(Dice dice) =>
        Take(dice, load => OtherPhases(load).Length > 0) is { } load ? [Rephase(load, dice.Pick(OtherPhases(load)))] : null;

    public WrongRecord[]? Move(Dice dice)
    {
        if (Take(dice, load => OtherBuses(load).Any()) is not { } load)
        {
            return null;
        }

        var (element, bus) = (real.Loads[load].Element!, real.Buses[dice.Pick([.. OtherBuses(load)])].Name);
        changes.Add(new MoveLoad(element.FullName, bus));
        return [new(FindingKind.Bus, element.FullName, bus, element.At.Bus)];
    }

    /// <summary>A customer of another feeder, written beside one of this.</summary>
    public WrongRecord[]? AddForeign(Dice dice)
    {
        if (dice.Shuffled(Consumers) is not [var neighbour, ..])
        {
            return null;
        }

        var name = Enumerable.Range(real.Loads.Length + 1, int.MaxValue / 2).Select(number => $"c{Text(number)}")
            .First(free =>
                real.Description!.Elements.All(known => known.Name != free) && !changes.Exists(one => one.Element == $"load.{free}"));
        var load = real.Loads[neighbour].Element! with { Name = name, Aliases = [] };
        changes.Add(new AddLoad(load));
        return [new(FindingKind.ForeignLoad, load.FullName, load.At.Bus, "")];
    }

    public WrongRecord[]? Remove(Dice dice, bool keepsHistory)
    {
        if (Consumers.Count() - removed.Count < 2 || Take(dice, _ => true) is not { } load)
        {
            return null;
        }

        var element = real.Loads[load].Element!;
        removed.Add(load);
        Unlisted.AddRange(keepsHistory ? [load] : []);
        return keepsHistory
            ? [new(FindingKind.Bus, element.FullName, "", element.At.Bus)]
            : [new(FindingKind.MissingLoad, $"bus.{element.At.Bus}", "", "") { MissingLoad = load }];
    }

    /// <summary>The network as written, which keeps no trace of a removed load, and each of its loads' real index.</summary>
    public (Feeder Feeder, ImmutableArray<int?> RealLoads) Written(IReadOnlyList<NetworkChange> ofBranches)
    {
        var feeder = changes.Count + ofBranches.Count == 0 ? real : real.With([.. ofBranches, .. changes]);
        int[] kept = [.. Enumerable.Range(0, feeder.Loads.Length).Where(load => !removed.Contains(load))];
        if (removed.Count > 0)
        {
            var gone = removed.Select(load => real.Loads[load].Element!.FullName).ToHashSet();
            feeder = new Feeder(feeder.Buses, feeder.Nodes, feeder.Branches, feeder.Sources, [.. kept.Select(load => feeder.Loads[load])])
            {
                Name = feeder.Name,
                Description =
                    feeder.Description! with { Elements = feeder.Description.Elements.RemoveAll(one => gone.Contains(one.FullName)) },
            };
        }

        return (feeder, [.. kept.Select(load => load < real.Loads.Length ? load : (int?)null)]);
    }

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);

    private WrongRecord Rephase(int load, int written)
    {
        var (name, phase) = (real.Loads[load].Element!.FullName, OwnPhase(load)!.Value);
        spoiled.Add(load);
        changes.Add(new RephaseLoad(name, phase, written));
        return new(FindingKind.Phase, name, Text(written), Text(phase));
    }

    private int? Take(Dice dice, Func<int, bool> suits)
    {
        var load = dice.Shuffled(Consumers.Except(spoiled)).FirstOrDefault(suits, -1);
        return load >= 0 && spoiled.Add(load) ? load : null;
    }

    private int? OwnPhase(int load) => real.Loads[load].Element!.At.Conductors is [>= 1 and <= 3 and var phase, 0 or 4] ? phase : null;

    private int[] OtherPhases(int load) => OwnPhase(load) is { } own ? [.. places.PhasesAt(real.Loads[load].Bus).Except([own])] : [];

    private IEnumerable<int> OtherBuses(int load)
    {
        var (own, conductors) = (real.Loads[load].Bus, real.Loads[load].Element!.At.Conductors);
        return Consumers.Select(other => real.Loads[other].Bus).Distinct().Where(bus =>
            places.Graph.HeadOf(bus) == places.Graph.HeadOf(own)
            && conductors.All(conductor => conductor == 0 || (real.FindNode(bus, conductor) is { } node && real.Nodes[node].IsEnergised))
            && places.Between(own, bus).Sum(on => real.Branches[places.Graph.ParentBranch[on]].LengthMetres) >= LeastMoveMetres);
    }
}
