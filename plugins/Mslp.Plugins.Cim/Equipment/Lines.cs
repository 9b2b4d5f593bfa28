using Mslp.Plugins.Cim.Rdf;
using Mslp.Plugins.Cim.Topology;

namespace Mslp.Plugins.Cim.Equipment;

/// <summary>Reads line segments.</summary>
internal sealed class Lines(Reading reading)
{
    private readonly LineTypes types = new(reading);
    private bool keepsNeutrals;

    /// <summary>Marks the nodes whose neutral is a conductor of its own.</summary>
    public void FindNeutrals()
    {
        keepsNeutrals = reading.Settings.Neutrals == Neutrals.Kept || (reading.Settings.Neutrals == Neutrals.Auto && HasLoadsOnNeutrals());
        if (!keepsNeutrals)
        {
            return;
        }

        var switched = new Sets();
        foreach (var link in reading.Of(Role.Switch))
        {
            switched.Join(reading.Wiring.Of(link));
        }

        var reached = new HashSet<CimNode>();
        reading.Messages.Each(reading.Of(Role.Line), line =>
        {
            if (reading.Wiring.Of(line) is [var near, var far] && WiresOf(line, near).Any(wire => wire.Conductor == PhaseCode.Neutral))
            {
                reached.UnionWith([switched.RootOf(near.Node), switched.RootOf(far.Node)]);
            }
        });
        foreach (var node in reading.Wiring.Nodes)
        {
            node.HasNeutral = reached.Contains(switched.RootOf(node));
        }
    }

    public void AddAll() => reading.Messages.Each(reading.Of(Role.Line), Add);

    /// <summary>The three-phase types that the model lists, used or not.</summary>
    public ImmutableArray<CableType> Catalogue() => types.Listed();

    /// <summary>
    /// OpenDSS calls every wye load earthed, but a matrix with a fourth row or a load's phase N shows that it had a neutral.
    /// </summary>
    private bool HasLoadsOnNeutrals() =>
        reading.Of(Role.Consumer).Any(load =>
            load.Choice("phaseConnection") is var wiring and not "D" && !(load.Flag("grounded") ?? wiring != "Yn"))
        || (reading.Conventions.IsOpenDss
            && (reading.Of(Role.Line).Any(line => line.Known("PerLengthImpedance")?.Number("conductorCount") > 3)
                || reading.Model.OfClass("EnergyConsumerPhase").Any(phase => phase.Choice("phase") is [.., 'N'])));

    private void Add(CimObject item)
    {
        if (Links.IsOnNeutralOnly(reading, item))
        {
            return;
        }

        var (near, far) = reading.Wiring.Both(item);
        var wires = WiresOf(item, near);
        ImmutableArray<int> kept =
            [.. wires.Select(wire => wire.Conductor).Where(wire => keepsNeutrals || wire != PhaseCode.Neutral).Distinct()];
        if (kept.Length < wires.Count && !keepsNeutrals)
        {
            reading.Messages.Warn(item, "its neutral is taken as earthed all along (neutrals).");
        }
        else if (kept.Contains(PhaseCode.Neutral) && reading.Conventions.IsOpenDss)
        {
            reading.Messages.Warn(item, "the export does not say where its neutral is earthed. That is taken to be at the transformer or "
                + "the source only, with the wye loads returning to it (neutrals).");
        }

        var length = item.Number("length") is not < 0 ? item.Number("length") : throw item.Fault("its length is negative.");
        var (type, metres) = types.Of(item, wires, kept, length);
        if (metres >= 1 && type.OhmsPerKm is [var self, var mutual, ..] && (self - mutual).Imaginary > Conventions.MostReactancePerKm)
        {
            reading.Messages.Warn(
                item, $"it has more than {Conventions.MostReactancePerKm} ohms of reactance for each km, which no line has. "
                + "It is read as written, so check its units.");
        }

        // Without objects for its phases, a line may join other phases at its far end.
        var other = wires.TrueForAll(wire => wire.Source is null) && near.Phases is not null
            && far.Phases?.Phases is { } named && named.Length == kept.Remove(PhaseCode.Neutral).Length
            ? named.AddRange(kept.Skip(named.Length)) : kept;
        reading.Add(item, new Line(reading.NameOf(item), near.At(kept), far.At(other), type, metres ?? 1000)
        {
            HasLength = metres is not null,
            RatedAmps = reading.RatedAmps(item),
        });
    }

    /// <summary>The conductors in the order of its matrix or its spacing. Those that these have beyond its phases are neutrals.</summary>
    private List<Wire> WiresOf(CimObject line, CimTerminal near)
    {
        var count = LineTypes.ConductorCount(line);
        var listed = line.Children("ACLineSegmentPhase", "ACLineSegment").Select(phase => new Wire(PhaseCode.One(phase, "phase"), phase));
        List<Wire> wires = [.. listed.OrderBy(wire => wire.Source!.Number("sequenceNumber")).ThenBy(wire => wire.Conductor)];
        if (wires.Count == 0 || (reading.Conventions.IsOpenDss && count < wires.Count && wires.Count == 3))
        {
            // For a bus that is named without its nodes, OpenDSS lists three phases however many the line has.
            wires = wires.Count > 0 ? wires[..count!.Value]
                : [.. (near.Phases?.Phases ?? PhaseCode.Three).Select(phase => new Wire(phase, null))];
        }

        var phases = wires.Where(wire => wire.Conductor != PhaseCode.Neutral).ToList();
        if (phases.Count == 0 || phases.DistinctBy(wire => wire.Conductor).Count() < phases.Count)
        {
            throw line.Fault("it must have a phase, and none twice.");
        }

        // OpenDSS counts the letter of s1 as a conductor, so it gives that phase the wire after its own, and the neutral none.
        if (reading.Conventions.IsOpenDss && count > wires.Count && wires[^1].Source is { } last && last.Text("WireInfo") is not null
            && wires[^1].Conductor != PhaseCode.Neutral)
        {
            reading.Messages.Warn(line, "the export has lost one of its wires, so its phases and its neutral are taken to have the same.");
            wires.Add(new Wire(PhaseCode.Neutral, last));
        }

        wires = count is null || count == phases.Count ? phases : wires;
        while (wires.Count < count)
        {
            wires.Add(new Wire(PhaseCode.Neutral, wires.FindLast(wire => wire.Conductor == PhaseCode.Neutral)?.Source));
        }

        return wires.Count > count
            ? throw line.Fault($"it has {wires.Count} conductors, and its impedance or spacing is for {count}.") : wires;
    }
}

/// <summary>One conductor of a line, and the ACLineSegmentPhase that describes it, if any does.</summary>
internal sealed record Wire(int Conductor, CimObject? Source);
