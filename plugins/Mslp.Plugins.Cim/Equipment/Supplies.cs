using Mslp.Plugins.Cim.Rdf;
using Mslp.Plugins.Cim.Topology;

namespace Mslp.Plugins.Cim.Equipment;

/// <summary>Chooses what holds the voltage of each island. Whatever else could is left to give its written power.</summary>
internal sealed class Supplies(Reading reading)
{
    private readonly HashSet<CimObject> sources = [];
    private readonly HashSet<CimObject?> references =
        [.. reading.Model.OfClass("TopologicalIsland").Select(island => island.Known("AngleRefTopologicalNode"))];

    /// <summary>The nodes that closed switches join.</summary>
    public Sets Busbars { get; } = new();

    /// <summary>The roots of those of <see cref="Busbars"/> whose voltage a source fixes.</summary>
    public HashSet<CimNode> Fixed { get; } = [];

    public bool IsSource(CimObject item) => sources.Contains(item);

    /// <summary>The kV between phases that equipment is set to hold, and where.</summary>
    public (double Kv, CimNode At)? TargetOf(CimObject item)
    {
        var own = reading.Wiring.Only(item).Node;
        if (item.Class == "EquivalentInjection")
        {
            return item.Flag("regulationCapability") != false && item.Flag("regulationStatus") == true
                ? (item.Positive("regulationTarget") * reading.Conventions.Kv, own) : null;
        }

        return Reading.ControlOf(item) is { } control && control.Choice("mode") == "voltage"
            && control.AboveZero("targetValue") is { } target
            ? (target * reading.KvOf(control), reading.Wiring.Find(control.Link("Terminal"))?.Node ?? own) : null;
    }

    /// <summary>Whether it stands for the other side of a boundary, although the model has that side.</summary>
    public bool IsReplaced(CimObject item) => item.Class == "EquivalentInjection" && reading.Wiring.Only(item).Node is var node
        && (node.Source.Flag("boundaryPoint") == true || node.Source.Children("BoundaryPoint", "ConnectivityNode").Any())
        && node.Terminals.Where(end => end.Equipment.RoleOf() is Role.Line or Role.Switch or Role.Series or Role.Transformer)
            .DistinctBy(end => end.Equipment.Place.File).Count() > 1;

    public void AddSources()
    {
        var islands = new Sets();
        reading.Messages.Each(reading.Wiring.Equipment.Where(item => reading.Wiring.Of(item).Count > 1), item =>
        {
            var isSwitch = item.RoleOf() == Role.Switch;
            if (reading.IsInService(item) && !(isSwitch && reading.IsOpen(item)))
            {
                var ends = reading.Wiring.Of(item).Where(end => end.IsConnected);
                islands.Join(ends);
                Busbars.Join(isSwitch ? ends : []);
            }
        });

        var candidates = new List<(CimObject Item, CimTerminal End, int Rank)>();
        reading.Messages.Each(reading.Of(Role.Producer).Concat(reading.Model.OfClass("EquivalentInjection")), item =>
        {
            if (reading.Wiring.Only(item) is { IsConnected: true } end && reading.IsInService(item) && !IsReplaced(item))
            {
                candidates.Add((item, end, RankOf(item, end)));
            }
        });

        // A lone equivalent may be all that a model has of the grid above it.
        var best = candidates.FindAll(candidate => candidate.Rank < int.MaxValue);
        best = best.Count > 0 ? best
            : [.. candidates.Where(at => at.Item.Class == "EquivalentInjection").OrderByDescending(at => at.End.Node.Level.Kv).Take(1)];
        foreach (var island in best.GroupBy(candidate => islands.RootOf(candidate.End.Node)))
        {
            var ranked = island.OrderBy(at => at.Rank).ThenByDescending(at => at.Item.Number("ratedS"))
                .ThenBy(at => at.Item.Id, StringComparer.Ordinal);
            reading.Messages.Each(ranked.Where((at, place) => place == 0 || IsGridOfUnknownPower(at.Item)).Select(at => at.Item), Add);
        }

        reading.Messages.ThrowIfFaulty();
        if (sources.Count == 0)
        {
            throw new BadInputException(
                "nothing holds its voltage. It needs an EnergySource with a voltage, an ExternalNetworkInjection, an "
                + "EquivalentInjection, or a machine that regulates or has a referencePriority, connected and in service.");
        }
    }

    private bool IsGridOfUnknownPower(CimObject item) => item.Class == "EnergySource"
        ? !reading.Conventions.IsBalanced || item.NonZero("activePower", "reactivePower") is null
        : item.Class == "ExternalNetworkInjection" && Injections.PowerOf(reading, item) is null;

    /// <summary>Lower is better.</summary>
    private int RankOf(CimObject item, CimTerminal end)
    {
        const int Priorities = 1_000_000;
        var isReference = end.Node.Topological is { } node && references.Contains(node);
        return item.Class switch
        {
            "StaticVarCompensator" => int.MaxValue,
            "EnergySource" when item.AboveZero("voltageMagnitude") is null && item.NonZero("activePower", "reactivePower") is not null
                && !isReference => int.MaxValue,
            "EnergySource" when IsGridOfUnknownPower(item) => 0,
            _ when item.Whole("referencePriority", 0, Priorities) is > 0 and var priority => priority,
            "ExternalNetworkInjection" => Priorities + (isReference ? 1 : 3),
            _ when isReference => Priorities + 2,
            "EnergySource" => Priorities + 4,
            _ when TargetOf(item) is not null => Priorities + (item.Class == "EquivalentInjection" ? 5 : 6),
            _ => int.MaxValue,
        };
    }

    private void Add(CimObject item)
    {
        var (end, unit) = (reading.Wiring.Only(item), reading.Conventions.Kv);
        var (target, solved) = (TargetOf(item), end.Node.Solved);
        var isRemote = target is { } aim && !Busbars.AreJoined(aim.At, end.Node);
        if (isRemote && solved is null)
        {
            reading.Messages.Refuse(
                item, "it is the reference and holds the voltage of another node, which is not supported without an SV file.");
        }

        var own = item.Class == "EnergySource" ? item.AboveZero("voltageMagnitude") * unit : null;
        var kv = own ?? reading.State(isRemote ? null : target?.Kv, () => solved?.Size * unit);
        var ratedKv = item.AboveZero("nominalVoltage") * unit ?? end.Node.Level.Kv ?? kv ?? Reading.KvAt(end);
        if (kv is null)
        {
            reading.Messages.Warn(
                item, "it is the reference, and neither a control nor a solution gives its voltage. It holds the nominal one.");
        }
        else if (item.Class is "SynchronousMachine" or "EquivalentInjection")
        {
            reading.Messages.Warn(item, "it is taken as the reference: it holds its voltage and gives whatever power its island needs.");
        }

        var phases = end.Phases?.Phases is { IsEmpty: false } stated ? stated : PhaseCode.Three;
        var isBehindImpedance = item.Class == "EnergySource" && (own is not null || kv is null);
        var source = new VoltageSource(reading.NameOf(item), end.At(PhaseCode.Three), ratedKv)
        {
            PerUnit = (kv ?? ratedKv) / ratedKv,
            Degrees = isBehindImpedance ? double.RadiansToDegrees(item.Number("voltageAngle") ?? 0) : solved?.Degrees ?? 0,
            PositiveOhms = isBehindImpedance ? item.Pair("r", "x") ?? 0 : 0,
            NegativeOhms = isBehindImpedance ? item.NonZero("rn", "xn") : null,
            ZeroOhms = isBehindImpedance ? item.NonZero("r0", "x0") : null,
        };
        if (phases.Length < 3 || item.Children("EnergySourcePhase", "EnergySource").Count(phase => phase.Choice("phase") != "N") is 1 or 2)
        {
            reading.Messages.Refuse(item, "a source of fewer than three phases is not supported.");
        }

        sources.Add(item);
        end.Node.Level.IsEarthed = true;
        _ = source.PositiveOhms == 0 && Fixed.Add(Busbars.RootOf(end.Node));
        reading.Add(item, source);
        reading.Bond(end.Node, item);
    }
}
