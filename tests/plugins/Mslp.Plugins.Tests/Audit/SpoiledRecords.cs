using Mslp.Grid;
using Mslp.Networks;

namespace Mslp.Plugins.Tests.Audit;

/// <summary>A true network, records of it with faults, and the past that its meters logged.</summary>
internal sealed class SpoiledRecords
{
    private readonly Random random;
    private readonly DrawnNetwork drawn;
    private readonly Queue<LoadElement> homes;
    private readonly List<(string Name, string Bus)> meters;
    private readonly Queue<int> soundMeters;
    private readonly List<MeterCorrection> meterFaults = [];
    private NetworkDescription real;
    private NetworkDescription written;

    public SpoiledRecords(Draw draw)
    {
        random = new Random(draw.Seed);
        drawn = new DrawnNetwork(random, draw.Homes, draw.IsThreePhase, draw.Faults.Contains(FindingKind.Tap) ? 2 : 1);
        (real, written) = (drawn.Description, drawn.Description);
        homes = new(real.Elements.OfType<LoadElement>().OrderBy(_ => random.Next()));
        meters = [.. real.Elements.OfType<Transformer>()
            .Select(head => (head.Name, head.Name)), .. drawn.Mains.Select(main => (main[^1], main[^1]))];
        soundMeters = new(Enumerable.Range(1, meters.Count - 1).OrderBy(_ => random.Next()));
        foreach (var kind in draw.Faults)
        {
            Spoil(kind, draw.IsThreePhase);
        }

        foreach (var home in homes.Where(home => home.Phases == 1))
        {
            var phase = home.At.Conductors[0];
            var wrong = draw.WrongPhases == 1 ? 1 : random.NextDouble() < draw.WrongPhases ? ((phase + random.Next(2)) % 3) + 1 : phase;
            if (wrong != phase)
            {
                written = written.With(new RephaseLoad(home.FullName, phase, wrong));
                Faults.Add((FindingKind.Phase, home.FullName, $"{phase}"));
            }
        }

        written = draw.HasOnePhaseServices ? written with { Elements = [.. written.Elements.Select(WithOnePhase)] } : written;

        // No length is exactly as written.
        real = real with
        {
            Elements = [.. real.Elements.Select(element => element is Line { IsSwitch: false } line
            ? line with { LengthMetres = line.LengthMetres * Math.Exp(0.08 * DrawnDemand.Normal(random)) } : element)]
        };
        Real = real.ToFeeder();
        Day = new LoggedPast(draw, random, Real, written.ToFeeder(), meters).Day(meterFaults);
    }

    public Feeder Real { get; }

    public Day Day { get; }

    /// <summary>With the truth, where a finding must give it to be right.</summary>
    public List<(FindingKind Kind, string Element, string? Real)> Faults { get; } = [];

    /// <summary>Whether a finding names a fault. A missing load may be named by any bus within 80 m of its own.</summary>
    public bool Names(Finding finding, (FindingKind Kind, string Element, string? Real) fault) => finding.Kind == fault.Kind
        && (fault.Real is null || fault.Real == finding.Found)
        && (finding.Element == fault.Element
            || (fault.Kind == FindingKind.MissingLoad && MetresBetween(finding.Element[4..], fault.Element[4..]) <= 80));

    private NetworkElement WithOnePhase(NetworkElement element) =>
        element is Line service && written.Find($"load.{service.Name}") is LoadElement { At.Conductors: [var phase, _] }
            ? service with
            {
                From = new(service.From.Bus, [phase]),
                To = new(service.To.Bus, [phase]),
                Type = new("service", [service.Type.OhmsPerKm[0]]),
            }
            : element;

    private double MetresBetween(string first, string second)
    {
        var graph = new FeederGraph(Real);
        List<int> Above(int bus) => bus < 0 ? [] : [bus, .. Above(graph.ParentBus[bus])];
        var ways = Array.ConvertAll([first, second], name => Above(Real.Buses.Index().First(bus => bus.Item.Name == name).Index));
        return ways.Sum(way => graph.DistanceMetres[way[0]] - graph.DistanceMetres[ways[0].Intersect(ways[1]).First()]);
    }

    private void Spoil(FindingKind kind, bool isThreePhase)
    {
        var (substation, main) = (random.Next(drawn.Mains.Count / 3), drawn.Mains[random.Next(drawn.Mains.Count)]);
        switch (kind)
        {
            case FindingKind.Bus:
                var moved = homes.Dequeue();
                written = written.With(new MoveLoad(moved.FullName, homes.First(other => MetresApart(other, moved) > 80).At.Bus));
                Faults.Add((kind, moved.FullName, null));
                break;
            case FindingKind.ForeignLoad:
                AddOtherFeeder(homes.Dequeue(), isThreePhase);
                break;
            case FindingKind.MissingLoad:
                var lost = homes.Dequeue();
                written = written with { Elements = written.Elements.RemoveAll(element => element.FullName == lost.FullName) };
                Faults.Add((kind, $"bus.{lost.At.Bus}", null));
                break;
            case FindingKind.Cable:
                var line = (Line)real.Find($"line.{main[random.Next(main.Count - 1)]}")!;
                written = written.With(new RetypeLine(line.FullName, DrawnNetwork.Types[(DrawnNetwork.Types.IndexOf(line.Type) + 2) % 4]));
                Faults.Add((kind, line.FullName, null));
                break;
            case FindingKind.Switch:
                var side = drawn.Mains[(3 * substation) + random.Next(2)];
                var (tie, opened) = ($"line.st{substation}tie", $"line.s{side[random.Next(2) == 0 ? side.Count / 2 : side.Count - 1]}");
                real = real.With(new SetOpen(tie, IsOpen: false), new SetOpen(opened, IsOpen: true));
                Faults.AddRange([(kind, tie, "closed"), (kind, opened, "open")]);
                break;
            case FindingKind.Tap:
                var tap = random.Next(2) == 0 ? 0.975 : 1.025;
                real = real.With(new SetTap($"transformer.t{substation}", 1, tap));
                Faults.Add((kind, $"transformer.t{substation}", FormattableString.Invariant($"{tap}")));
                break;
            default:
                SpoilMeter(kind);
                break;
        }
    }

    private double MetresApart(LoadElement first, LoadElement second) => first.At.Bus[..2] != second.At.Bus[..2] ? 1000
        : Math.Abs(JointOf(first).Main - JointOf(second).Main) * 1000 + (30 * Math.Abs(JointOf(first).Joint - JointOf(second).Joint));

    private (int Main, int Joint) JointOf(LoadElement home)
    {
        var bus = (drawn.Description.Find($"line.{home.Name}") is Line service ? service.From.Bus : home.At.Bus).TrimEnd('b');
        var main = drawn.Mains.FindIndex(buses => buses.Contains(bus));
        return (main, drawn.Mains[main].IndexOf(bus));
    }

    private void SpoilMeter(FindingKind kind)
    {
        var fault = kind switch
        {
            FindingKind.MeterPhases => new MeterCorrection(soundMeters.Dequeue()) { Phases = random.Next(2) == 0 ? [2, 3, 1] : [1, 3, 2] },
            FindingKind.MeterClock =>
                new MeterCorrection(soundMeters.Dequeue()) { LateMinutes = random.GetItems([-60, -15, 30, 60], 1)[0] },
            _ => new MeterCorrection(0) { FlowFactor = random.GetItems([-1, 0.5, 2, 1000], 1)[0] },
        };
        meterFaults.Add(fault);
        Faults.Add((kind, $"meter.{meters[fault.Meter].Name}", kind == FindingKind.MeterPhases ? string.Concat(fault.Phases)
            : FormattableString.Invariant($"{(kind == FindingKind.MeterClock ? fault.LateMinutes : fault.FlowFactor)}")));
    }

    /// <summary>A substation that the records lack, with the home and a dozen others at the end of one cable.</summary>
    private void AddOtherFeeder(LoadElement home, bool isThreePhase)
    {
        var name = $"x{home.Name}";
        var others = Enumerable.Range(0, 12)
            .Select(index => new LoadElement($"{name}_{index}", DrawnNetwork.Wye(name + "e", isThreePhase ? 0 : (index % 3) + 1), 1, 0));
        real = real with
        {
            Elements = [.. real.Elements, DrawnNetwork.Substation(name),
                new Line(name, DrawnNetwork.At(name), DrawnNetwork.At(name + "e"), DrawnNetwork.Types[2], 200), .. others],
        };
        real = real.With(new MoveLoad(home.FullName, name + "e"));
        Faults.Add((FindingKind.ForeignLoad, home.FullName, null));
    }
}
