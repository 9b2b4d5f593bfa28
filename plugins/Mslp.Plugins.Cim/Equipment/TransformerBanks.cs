using Mslp.Plugins.Cim.Rdf;
using Mslp.Plugins.Cim.Topology;

namespace Mslp.Plugins.Cim.Equipment;

/// <summary>
/// Makes a transformer of single-phase units: a tank of one phase, one with a neutral of its own, or one that OpenDSS exported.
/// </summary>
internal sealed class TransformerBanks(Reading reading)
{
    // The tanks of one transformer share the star point that they have at a node.
    private readonly Dictionary<(CimObject Whole, CimNode Node), int> starPoints = [];

    public bool Suits(TransformerData data) => data.Ends.Count > 3 || !IsThreePhase(data) || IsAsExported(data)
        || data.Ends.Exists(end => end is { Kind: not 'D', Terminal.Node.HasNeutral: true } && end.EarthOhms != 0);

    public Transformer Of(TransformerData data)
    {
        var (ends, isThreePhase) = (data.Ends, IsThreePhase(data));
        if (ends.Exists(end => end.Kind == 'Z' || end.Tap.Degrees != 0 || end.Tap.Factors != (1, 1, 1, 1)))
        {
            throw data.Source.Fault("a zigzag, a phase shift or an impedance that follows the tap needs two or three windings of three "
                + "phases, with any neutral conductor solidly earthed there.");
        }

        // OpenDSS calls a transformer of two phases one of a single phase.
        var units = isThreePhase ? 3
            : reading.Conventions.IsOpenDss
                && ends.TrueForAll(end => end.Phases?.Conductors is [_, _, PhaseCode.Neutral] && end.EarthOhms == 0) ? 2 : 1;
        var (count, legs) = (ends.Count, SequenceTransformers.Legs(ends.Count, data.Positive));
        return new Transformer(
            reading.NameOf(data.Source),
            [.. ends.Select((end, index) => WindingOf(data, index, units) with { Resistance = legs[index].Real })],
            [.. from one in Enumerable.Range(0, count) from other in Enumerable.Range(one + 1, count - one - 1)
                select data.Positive(one, other).Imaginary])
        {
            Magnetising = Enumerable.Range(0, count).Aggregate(Complex.Zero, (sum, index) => sum + data.Core(index, "")),
            Leads = isThreePhase && Leads(data),
        };
    }

    private static bool IsThreePhase(TransformerData data) =>
        data.Ends.TrueForAll(end => end.Kind != 'I' && PhasesOf(end).Phases.Length == 3);

    private static PhaseCode PhasesOf(TransformerEnd end) =>
        (end.Phases ?? end.Terminal.Phases) is { Phases.IsEmpty: false } stated ? stated : new(PhaseCode.Three, IsSplit: false);

    /// <summary>
    /// OpenDSS writes clock 1 for every winding that is not connected as the first is, and one impedance for both sequences.
    /// </summary>
    private bool IsAsExported(TransformerData data) => reading.Conventions.IsOpenDss && reading.Settings.Clocks != Clocks.Ignored
        && data.Zero(0, 1) == data.Positive(0, 1)
        && data.Ends.TrueForAll(end => end is { Kind: not 'Z', Tap.Degrees: 0 } && end.Tap.Factors == (1, 1, 1, 1)
            && end.Ratings.Choice("connectionKind") != "A" && end.Clock == (end.Kind == data.Ends[0].Kind ? 0 : 1));

    private bool Leads(TransformerData data)
    {
        var (first, second) = (data.Ends[0], data.Ends[1]);
        if (IsAsExported(data))
        {
            if (first.Kind != second.Kind)
            {
                reading.Messages.Warn(data.Source, "OpenDSS exports clock 1 whether its low side lags or leads. It is taken to "
                    + $"{(reading.Settings.ExportLeads ? "lead" : "lag")}; if not, the angles there are 60 degrees off (export-leads).");
            }

            return reading.Settings.ExportLeads;
        }

        int? ClockOf(TransformerEnd end) => (end.Clock - (first.Clock ?? 0) + 12) % 12;
        var isPlain = data.Ends.Skip(2).All(end => end.Kind == second.Kind && ClockOf(end) == ClockOf(second))
            && (first.Kind == second.Kind ? ClockOf(second) is null or 0 : ClockOf(second) is 1 or 11);
        return isPlain ? ClockOf(second) == 11 == (first.Kv >= second.Kv)
            : throw data.Source.Fault("with more than three windings, or a neutral conductor that is not solidly earthed there, "
                + "its clock number must be 0, 1 or 11.");
    }

    private Winding WindingOf(TransformerData data, int index, int units)
    {
        var (end, code) = (data.Ends[index], PhasesOf(data.Ends[index]));
        if (units == 1 && code.Phases.Length == 3 && !reading.Conventions.IsOpenDss)
        {
            throw end.Source.Fault("it is a winding of one phase, and does not say which.");
        }

        if (units == 1 && code.Phases.Length == 2)
        {
            return Transformers.WindingOf(end, end.Clock == 6 ? [code.Phases[1], code.Phases[0]] : code.Phases) with { IsDelta = false };
        }

        if (end.Kind == 'D')
        {
            return Transformers.WindingOf(end, units == 1 ? [code.Phases[0], (code.Phases[0] % 3) + 1] : [.. code.Phases, 0]);
        }

        var node = end.Terminal.Node;
        var star = node.HasNeutral ? PhaseCode.Neutral : end.EarthOhms == 0 ? 0
            : starPoints.TryGetValue((data.Whole, node), out var known) ? known
            : starPoints[(data.Whole, node)] = PhaseCode.Neutral + node.StarPoints++;
        if (end.EarthOhms == 0)
        {
            reading.Bond(node, data.Whole);
        }

        // Without voltage bases, OpenDSS writes any winding on phase 2 as the reversed half of a split phase.
        var isReversed = units == 1 && (code.Conductors[0] == PhaseCode.Neutral || end.Clock == 6)
            && !(reading.Conventions.IsOpenDss && code.IsSplit && index != 2);
        return Transformers.WindingOf(end, isReversed ? [star, code.Phases[0]] : [.. code.Phases.Take(units), star]) with
        {
            NeutralOhms = end.EarthOhms == 0 ? null
                : end.EarthOhms is { } ohms && isReversed
                    ? throw end.Source.Fault($"a reversed winding cannot be earthed by {ohms.Real} ohms.")
                : end.EarthOhms,
        };
    }
}
