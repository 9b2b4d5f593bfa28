using Mslp.Plugins.Cim.Rdf;
using Mslp.Plugins.Cim.Topology;

namespace Mslp.Plugins.Cim.Equipment;

/// <summary>Reads capacitors and reactors at one node. CIM gives the admittance of the equivalent wye, also for a delta.</summary>
internal sealed class Shunts(Reading reading)
{
    public void AddAll() => reading.Messages.Each(reading.Of(Role.Shunt), Add);

    /// <summary>The admittance of the sections that are in. A section of a nonlinear shunt adds its point's.</summary>
    private static Complex Siemens(CimObject item, double sections, string sequence)
    {
        if (item.Class == "EquivalentShunt")
        {
            return item.Pair("g", "b") ?? throw item.Fault("it has no g and b.");
        }

        if (item.Class.StartsWith("Linear", StringComparison.Ordinal))
        {
            return sections * (item.Pair($"g{sequence}PerSection", $"b{sequence}PerSection")
                ?? item.Pair("gPerSection", "bPerSection") ?? throw item.Fault("it has no bPerSection."));
        }

        var points = item.Children($"{item.Class}Point", item.Class)
            .Where(point => point.Needed("sectionNumber") <= Math.Round(sections)).ToList();
        return points.Count < Math.Round(sections) ? throw item.Fault($"it lacks a point for some of its {sections} sections that are in.")
            : points.Aggregate(
                Complex.Zero, (sum, point) => sum + (point.Pair($"g{sequence}", $"b{sequence}") ?? point.Pair("g", "b") ?? 0));
    }

    private void Add(CimObject item)
    {
        var end = reading.Wiring.Only(item);
        var isControlled = Reading.ControlOf(item) is not null;
        if (isControlled || item.Children("RegulatingControl", "RegulatingCondEq").Any())
        {
            reading.Messages.Warn(item, "its control is not followed: it is held at its written sections.");
        }

        var stated = reading.State(item.Number("sections"), () => item.Solved("SvShuntCompensatorSections", "ShuntCompensator", state =>
            state.Choice("phase") is null ? state.Number("sections") ?? state.Number("continuousSections") : null), isControlled);
        var isDelta = item.Choice("phaseConnection", "D", "Y", "Yn", "I", "G") == "D";
        var parts = item.Children("LinearShuntCompensatorPhase", "ShuntCompensator")
            .Concat(item.Children("NonlinearShuntCompensatorPhase", "ShuntCompensator"))
            .Where(part => PhaseCode.IsPhase(part) && PhaseCode.One(part, "phase") != PhaseCode.Neutral).ToList();
        foreach (var part in parts)
        {
            var phase = PhaseCode.One(part, "phase");

            // OpenDSS divides a two-phase wye's power by the square of the voltage between phases.
            var factor = reading.Conventions.IsOpenDss && parts.Count == 2 && !isDelta ? 3 : 1;
            var siemens = factor * Siemens(part, part.Number("sections") ?? stated
                ?? part.Number("normalSections") ?? item.Needed("normalSections"), "");
            var name = parts.Count == 1 ? reading.NameOf(item) : $"{reading.NameOf(item)}_{"abc"[phase - 1]}";
            Add(item, name, end.At([phase]), new(end.Node.Name, [isDelta ? (phase % 3) + 1 : end.Node.Return]), siemens);
        }

        if (parts.Count == 0)
        {
            AddWhole(item, end, isDelta, item.Class == "EquivalentShunt" ? 1 : stated ?? item.Needed("normalSections"));
        }
    }

    private void AddWhole(CimObject item, CimTerminal end, bool isDelta, double sections)
    {
        var (name, siemens) =
            (reading.NameOf(item), Siemens(item, sections >= 0 ? sections : throw item.Fault("its sections are negative."), ""));
        var phases = end.Phases?.Phases is { IsEmpty: false } stated ? stated : PhaseCode.Three;
        var isEarthed = !isDelta && (item.Flag("grounded") ?? !reading.Conventions.IsBalanced);
        if (phases.Length == 3 && !isEarthed)
        {
            Add(item, name, end.At(phases), null, siemens / 3);
        }
        else if (isDelta)
        {
            Add(item, name, end.At([phases[0]]), new(end.Node.Name, [phases.Length == 2 ? phases[1] : (phases[0] % 3) + 1]), siemens);
        }
        else if (phases.Length == 3 && Siemens(item, sections, "0") is var zero && zero != siemens && zero != 0)
        {
            reading.Add(item, Reactor.Shunt(name, end.At(phases), siemens, zero));
        }
        else
        {
            Add(item, name, end.At(phases), new(end.Node.Name, [.. new int[phases.Length]]), siemens);
        }
    }

    /// <param name="to">Null for a delta.</param>
    private void Add(CimObject item, string name, Connection from, Connection? to, Complex siemens)
    {
        var phases = from.Conductors.Length;
        if (siemens != 0 && from.Open.IsEmpty)
        {
            reading.Add(item, siemens is { Real: 0, Imaginary: > 0 }
                ? new Capacitor(name, from, to, phases, [new(siemens.Imaginary / (2 * Math.PI * reading.Conventions.Hertz))])
                : new Reactor(name, from, to, SequenceMatrix.Of(phases, 1 / siemens, 1 / siemens)));
        }
    }
}
