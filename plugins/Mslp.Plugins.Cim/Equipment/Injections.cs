using Mslp.Plugins.Cim.Rdf;
using Mslp.Plugins.Cim.Topology;

namespace Mslp.Plugins.Cim.Equipment;

/// <summary>Reads loads, machines, inverters and equivalents: whatever draws or gives a written power.</summary>
internal sealed class Injections(Reading reading, Supplies supplies)
{
    private readonly VoltageResponses responses = new(reading, supplies);

    /// <summary>The power drawn, in the model's unit, from the inputs or the solution.</summary>
    public static Complex? PowerOf(Reading reading, CimObject item)
    {
        var input = item.Class == "EnergySource" ? item.Pair("activePower", "reactivePower") : item.Pair("p", "q") * SignOf(reading, item);
        return reading.State(input, () => SolvedPowerOf(reading, item));
    }

    public static Complex? SolvedPowerOf(Reading reading, CimObject item) => reading.Wiring.Only(item).Source
        .Solved("SvPowerFlow", "Terminal", state => state.Choice("phase") is null ? state.Pair("p", "q") : null);

    public void AddAll()
    {
        var all = reading.Of(Role.Consumer).Concat(reading.Of(Role.Producer)).Concat(reading.Of(Role.Inverter));
        reading.Messages.Each(all.Where(item => !supplies.IsSource(item)), Add);
        reading.Messages.Each(reading.Model.OfClass("SvInjection"), item =>
        {
            if (item.NonZero("pInjection", "qInjection")?.Magnitude * reading.Conventions.Kw > 1)
            {
                reading.Messages.Warn(item, "it is power that the model's solution left unexplained, and is left out.");
            }
        });
    }

    private static int SignOf(Reading reading, CimObject item) =>
        reading.Conventions.GivesPositive && item.Class is "SynchronousMachine" or "PowerElectronicsConnection" ? -1 : 1;

    private static LoadKind KindOf(CimObject item)
    {
        if (item.RoleOf() != Role.Inverter)
        {
            return item.RoleOf() == Role.Consumer ? LoadKind.Load
                : item.Known("GeneratingUnit")?.Class == "SolarGeneratingUnit" ? LoadKind.PvSystem : LoadKind.Generator;
        }

        bool Has(string kind) =>
            item.Known("PowerElectronicsUnit")?.Class == kind || item.Listing(kind, "PowerElectronicsConnection").Any();
        return Has("PhotovoltaicUnit") || Has("PhotoVoltaicUnit") ? LoadKind.PvSystem : Has("BatteryUnit")
            ? LoadKind.Storage : LoadKind.Generator;
    }

    private void Add(CimObject item)
    {
        var end = reading.Wiring.Only(item);
        if (supplies.IsReplaced(item))
        {
            reading.Messages.Warn(item, "it stands for the other side of a boundary. The model has that side, so it is left out.");
            return;
        }

        var total = PowerOf(reading, item) ?? item.NonZero("pfixed", "qfixed") ?? -item.Known("GeneratingUnit")?.Number("initialP");
        var parts = PartsOf(item, end, total);
        var (kind, isOn) = (KindOf(item), end.IsConnected && reading.IsInService(item));
        if (total is null && isOn && parts.TrueForAll(part => part.Power == 0))
        {
            reading.Messages.Warn(item, "no SSH or SV file gives its power, so that is 0.");
        }

        if (kind == LoadKind.PvSystem && total?.Real > 0)
        {
            reading.Messages.Warn(
                item, "it is solar, yet it draws power. If the model counts generation with the other sign, set generation.");
        }

        if (parts.Count > 1)
        {
            reading.Messages.Warn(item, "its phases differ in power, so each is an element of its own, with _a, _b or _c after the name.");
        }

        foreach (var (conductors, wiring, power) in parts)
        {
            var name = parts.Count == 1 ? reading.NameOf(item) : $"{reading.NameOf(item)}_{"abc"[conductors[0] - 1]}";
            var kva = power * reading.Conventions.Kw;
            var load = new LoadElement(name, new(end.Node.Name, conductors), kva.Real, kva.Imaginary)
            {
                Kind = kind,
                Wiring = wiring,
                IsInService = isOn,
            };
            reading.Add(item, isOn ? responses.Apply(item, end, load) : load);
        }
    }

    /// <summary>One part if the phases are alike, and else one for each.</summary>
    private List<Part> PartsOf(CimObject item, CimTerminal end, Complex? total)
    {
        var connection = item.Choice("phaseConnection", "D", "Y", "Yn", "I", "G");
        var isDelta = connection == "D";
        var isEarthed = (item.Flag("grounded") == true && !reading.Conventions.IsOpenDss) || connection == "G";
        var back = isEarthed && connection != "Yn" ? 0 : end.Node.Return;
        if (isEarthed && connection == "Yn")
        {
            reading.Bond(end.Node, item);
        }

        Part Single(PhaseCode code, Complex power) => code.Phases switch
        {
            [var one, var other] => new([one, other], LoadWiring.Delta, power),
            [var one, ..] when isDelta => new([one, code.IsSplit ? 3 - one : (one % 3) + 1], LoadWiring.Delta, power),
            var phases => new([phases[0], back], LoadWiring.Wye, power),
        };

        var listed = Listed(item, total);
        if (listed.Count == 0)
        {
            var phases = end.Phases?.Phases is { IsEmpty: false } stated ? stated : PhaseCode.Three;
            var hasNoReturn = reading.Conventions.IsBalanced ? !end.Node.Level.IsEarthed
                : connection == "Y" && item.Flag("grounded") == false && !end.Node.HasNeutral && phases.Length == 3;
            return
            [
                phases.Length == 1 ? Single(new(phases, end.Phases!.IsSplit), total ?? 0)
                : isDelta || hasNoReturn || (connection == "I" && phases.Length == 2) ? new(phases, LoadWiring.Delta, total ?? 0)
                : new([.. phases, back], LoadWiring.Wye, total ?? 0),
            ];
        }

        var parts = listed.ConvertAll(phase => Single(phase.Code, phase.Power));
        ImmutableArray<int> firsts = [.. parts.Select(part => part.Conductors[0]).Order()];
        if (firsts.Distinct().Count() < parts.Count)
        {
            throw item.Fault("it lists a phase twice.");
        }

        var areAlike = parts.Count > 1 && parts.TrueForAll(part => part.Power == parts[0].Power && part.Wiring == parts[0].Wiring);
        return areAlike && parts[0].Wiring == LoadWiring.Wye ? [new([.. firsts, back], LoadWiring.Wye, parts[0].Power * parts.Count)]
            : areAlike && parts.Count == 3 ? [new(firsts, LoadWiring.Delta, parts[0].Power * 3)]
            : parts;
    }

    /// <summary>The phases that have objects of their own. Where those give no power, they share the total.</summary>
    private List<(PhaseCode Code, Complex Power)> Listed(CimObject item, Complex? total)
    {
        var owner = item.Class is "SynchronousMachine" or "PowerElectronicsConnection" or "EnergySource" ? item.Class : "EnergyConsumer";
        var listed = item.Children($"{owner}Phase", owner).Where(PhaseCode.IsPhase)
            .Select(phase => (
                Code: PhaseCode.Of(phase, "phase") ?? throw phase.Fault("it has no phase."),
                Power: phase.Pair("p", "q") * SignOf(reading, item) ?? phase.NonZero("pfixed", "qfixed")))
            .Where(phase => !phase.Code.Phases.IsEmpty).OrderBy(phase => phase.Code.Phases[0]).ToList();
        if (listed.TrueForAll(phase => (phase.Power ?? 0) == 0))
        {
            return listed.ConvertAll(phase => (phase.Code, (total ?? 0) / listed.Count));
        }

        var sum = listed.Aggregate(Complex.Zero, (before, phase) => before + (phase.Power ?? 0));
        if (total is { } whole && (sum - whole).Magnitude > 1e-3 * sum.Magnitude)
        {
            // OpenDSS lists every conductor that a bus's name has, each with the power of one phase.
            var count = Math.Round(whole.Magnitude / sum.Magnitude * listed.Count);
            if (reading.Conventions.IsOpenDss && count >= 1 && count < listed.Count
                && listed.TrueForAll(phase => phase.Power == listed[0].Power))
            {
                return listed.Count == 2 ? [(new([.. listed.Select(phase => phase.Code.Phases[0])], IsSplit: false), whole)]
                    : listed[..(int)count].ConvertAll(phase => (phase.Code, whole / count));
            }

            reading.Messages.Warn(item, "the powers of its phases do not add up to its own. Those of the phases are used.");
        }

        return listed.ConvertAll(phase => (phase.Code, phase.Power ?? 0));
    }

    private sealed record Part(ImmutableArray<int> Conductors, LoadWiring Wiring, Complex Power);
}
