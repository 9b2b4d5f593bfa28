using Mslp.Plugins.Cim.Rdf;
using Mslp.Plugins.Cim.Topology;

namespace Mslp.Plugins.Cim.Equipment;

/// <summary>Reads switches, series impedances and what earths a neutral.</summary>
internal sealed class Links(Reading reading)
{
    // A closed switch's least resistance grows with the voltage, so that it does not round away the admittances beside it.
    private const double LeastOhms = 1e-6;
    private const double LeastOhmsPerKv = 2.5e-7;

    /// <summary>Whether it lies between a star point and earth, where it is left out.</summary>
    public static bool IsOnNeutralOnly(Reading reading, CimObject item)
    {
        var isNeutral = reading.Wiring.Of(item).Any(end => end.Phases is { Phases.IsEmpty: true });
        if (isNeutral)
        {
            LeaveOutEarthing(reading, item);
        }

        return isNeutral;
    }

    public void AddAll()
    {
        reading.Messages.Each(reading.Of(Role.Switch).Where(item => !IsOnNeutralOnly(reading, item)), AddSwitch);
        reading.Messages.Each(reading.Of(Role.Series), AddSeries);
        reading.Messages.Each(reading.Of(Role.Earthing).Where(reading.IsInService), AddEarthing);
    }

    private static void LeaveOutEarthing(Reading reading, CimObject item)
    {
        if (reading.Conventions.IsBalanced)
        {
            reading.Messages.Warn(
                item, "it is on a star point only, and is left out. It carries no current while the phases are balanced.");
        }
        else
        {
            reading.Messages.Refuse(
                item, "equipment on a star point alone is not supported. Give the winding rground and xground instead.");
        }
    }

    private void AddSwitch(CimObject item)
    {
        var (near, far) = reading.Wiring.Both(item);
        if (near.Node == far.Node && !item.Children("SwitchPhase", "Switch").Any())
        {
            return;
        }

        var poles = PolesOf(item, near, far);
        if (near.Node.HasNeutral && !poles.Exists(pole => pole.Near == PhaseCode.Neutral))
        {
            poles.Add((PhaseCode.Neutral, PhaseCode.Neutral, poles.TrueForAll(pole => pole.IsOpen)));
        }

        var start = near.At([.. poles.Select(pole => pole.Near)]);
        start = near.IsConnected ? start with { Open = [.. Enumerable.Range(0, poles.Count).Where(index => poles[index].IsOpen)] } : start;
        var ohms = Math.Max(reading.Settings.SwitchOhms, Math.Max(LeastOhms, LeastOhmsPerKv * (near.Node.Level.Kv ?? 0)));
        reading.Add(item, Line.Switch(reading.NameOf(item), start, far.At([.. poles.Select(pole => pole.Far)]), isOpen: false) with
        {
            Type = new CableType("", SequenceMatrix.Of(poles.Count, ohms, ohms)),
            RatedAmps = item.AboveZero("ratedCurrent") ?? reading.RatedAmps(item),
        });
    }

    private List<(int Near, int Far, bool IsOpen)> PolesOf(CimObject item, CimTerminal near, CimTerminal far)
    {
        var isOpen = reading.IsOpen(item);
        var (nearPhases, farPhases) =
            ((near.Phases ?? far.Phases)?.Phases ?? PhaseCode.Three, (far.Phases ?? near.Phases)?.Phases ?? PhaseCode.Three);
        List<(int Near, int Far, bool IsOpen)> poles =
        [
            .. from phase in item.Children("SwitchPhase", "Switch")
               let side = PhaseCode.One(phase, "phaseSide1")
               where side != PhaseCode.Neutral || near.Node.HasNeutral
               let isPoleOpen = !phase.Flag("closed") ?? (item.Flag("open") is null ? phase.Flag("normalOpen") : null) ?? isOpen
               select (side, phase.Text("phaseSide2") is null
                   ? side : PhaseCode.One(phase, "phaseSide2"), isPoleOpen || item.Flag("open") == true),
        ];
        return poles.DistinctBy(pole => pole.Near).Count() < poles.Count
            ? throw item.Fault("two of its SwitchPhase are for the same phase.")
            : poles.Count > 0 ? poles
            : nearPhases.Length == farPhases.Length ? [.. nearPhases.Zip(farPhases, (one, other) => (one, other, isOpen))]
            : [.. nearPhases.Intersect(farPhases).Select(phase => (phase, phase, isOpen))];
    }

    private void AddSeries(CimObject item)
    {
        var (ends, ohms) = (reading.Wiring.Of(item), new Complex(item.Number("r") ?? 0, item.Needed("x")));

        // OpenDSS writes every reactor as one of these, without the terminals that are on earth or on a neutral.
        if (reading.Conventions.IsOpenDss && (ends.Count < 2 || ends[0].Node == ends[1].Node))
        {
            reading.Messages.Warn(item, ends.Count == 1
                ? "it is a reactor whose export has one terminal: it is taken as three phases to earth."
                : "it is a reactor whose export does not say where it is, so it is left out. It may have earthed a neutral.");
            if (ends is [var only])
            {
                reading.Add(item, Reactor.Shunt(reading.NameOf(item), only.At(PhaseCode.Three), 1 / ohms, 1 / ohms));
            }

            return;
        }

        var (near, far) = reading.Wiring.Both(item);
        if (item.Class == "EquivalentBranch"
            && ((item.NonZero("r21", "x21") ?? ohms) != ohms || Levels.StatedAt(near.Node) / Levels.StatedAt(far.Node) is < 0.8 or > 1.25))
        {
            reading.Messages.Refuse(
                item, "an equivalent whose r21 and x21 are not its r and x, or between voltage levels, is not supported.");
            return;
        }

        var phases = near.Phases?.Phases is { IsEmpty: false } stated ? stated : PhaseCode.Three;
        var matrix = SequenceMatrix.Of(phases.Length, ohms, item.NonZero("r0", "x0") ?? item.NonZero("zeroR12", "zeroX12") ?? ohms);
        reading.Add(
            item, new Reactor(reading.NameOf(item), near.At(phases), far.At(phases), matrix) { RatedAmps = reading.RatedAmps(item) ?? 0 });
        if (near.Node.HasNeutral && far.Node.HasNeutral)
        {
            reading.Add(item, Line.Switch($"{reading.NameOf(item)}_n", near.At([4]), far.At([4]), isOpen: false), isPart: true);
        }
    }

    private void AddEarthing(CimObject item)
    {
        var ends = reading.Wiring.Of(item);
        bool IsBehindEarthing(CimTerminal end) =>
            end.Node.Terminals.TrueForAll(other => other.Equipment.RoleOf() is Role.Earthing or Role.Passive);
        if (ends.Any(end => !end.IsConnected) || ends.All(IsBehindEarthing) || (item.Class == "GroundDisconnector" && reading.IsOpen(item)))
        {
            return;
        }

        var isOnNeutral = ends.Any(end => end.Phases is { Phases.IsEmpty: true });
        if (item.Class is "Ground" or "GroundDisconnector" && !isOnNeutral)
        {
            // An earth behind open switches is how an earthing switch is often drawn.
            if (item.Class != "Ground" || ends.SelectMany(end => end.Node.Terminals)
                .Any(other => other.Equipment != item && !(other.Equipment.RoleOf() == Role.Switch && reading.IsOpen(other.Equipment))))
            {
                reading.Messages.Refuse(item, "it joins phases to earth, which is not supported. Open it, or take it out of service.");
            }
        }
        else if (ends.Count > 0 && ends[0].Node is { HasNeutral: true } node && item.Class != "GroundDisconnector")
        {
            var ohms = new Complex(item.Number("r") ?? 0, item.Number("x") ?? item.Number("xGroundNominal") ?? 0);
            reading.Add(item, new Reactor(reading.NameOf(item), new(node.Name, [4]), new(node.Name, [0]), [ohms == 0 ? LeastOhms : ohms]));
        }
        else
        {
            LeaveOutEarthing(reading, item);
        }
    }
}
