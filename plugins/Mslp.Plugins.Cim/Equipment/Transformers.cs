using Mslp.Plugins.Cim.Topology;

namespace Mslp.Plugins.Cim.Equipment;

/// <summary>Reads transformers, their tanks and their tap controls, and finds which voltage levels have an earth.</summary>
internal sealed class Transformers(Reading reading)
{
    // Networks of 230 V between phases are often unearthed, and those of 400 V next to never.
    private const double LowestEarthedKv = 0.35;
    private const double HighestLowVoltageKv = 1;

    public void AddAll()
    {
        var (taps, all) = (new TapChangers(reading), new List<TransformerData>());
        taps.RefuseUnknownKinds();
        reading.Messages.Each(reading.Of(Role.Transformer), whole => all.AddRange(
            whole.Children("TransformerTank", "PowerTransformer").DefaultIfEmpty(whole)
                .Select(unit => new TransformerData(reading, taps, unit, whole))));
        all.ForEach(Complete);
        FindEarths(all.FindAll(data => reading.IsInService(data.Whole)));

        var (banks, byUnit) = (new TransformerBanks(reading), all.ToDictionary(data => data.Source));
        var sequences = new SequenceTransformers(reading, TurnsByClocks(all));
        reading.Messages.Each(byUnit.Keys, unit =>
        {
            var data = byUnit[unit];
            var transformer = banks.Suits(data) ? banks.Of(data) : sequences.Of(data);
            var added = reading.Add(unit, transformer with
            {
                IsInService = reading.IsInService(data.Whole),
                Aliases = unit != data.Whole && data.Whole.Children("TransformerTank", "PowerTransformer").Count() == 1
                    ? Names.Aliases(data.Whole, transformer.Name) : [],
            });
            AddControls(data, (Transformer)added);
        });
    }

    /// <summary>A winding with its ratings and its tap, wired as given.</summary>
    public static Winding WindingOf(TransformerEnd end, ImmutableArray<int> conductors)
    {
        var winding = new Winding(end.Terminal.At(conductors), end.Kv, end.Kva) { IsDelta = end.Kind == 'D', Tap = end.Tap.Ratio };
        var (lowest, highest, steps) = end.Tap.Range ?? (winding.MinTap, winding.MaxTap, winding.TapSteps);
        return winding with { MinTap = Math.Min(lowest, winding.Tap), MaxTap = Math.Max(highest, winding.Tap), TapSteps = steps };
    }

    /// <summary>
    /// Gives every level a rating, every winding a connection, and an autotransformer's two windings their common star point.
    /// </summary>
    private void Complete(TransformerData data)
    {
        var ends = data.Ends;
        if (ends.Exists(end => end.Kind == '?'))
        {
            reading.Messages.Warn(
                data.Source, "it has no connectionKind, so its first winding is taken as a delta and the others as earthed wyes.");
        }

        foreach (var end in ends)
        {
            var (level, isToNeutral) =
                (end.Terminal.Node.Level, (end.Phases ?? end.Terminal.Phases)?.Phases.Length == 1 && end.Kind != 'D');
            level.RatedKv ??= end.Kv * (isToNeutral ? Math.Sqrt(3) : 1);
            level.IsSplit |= isToNeutral && ends.Count(other => other.Terminal.Node == end.Terminal.Node) == 2;
        }

        var common = ends.Find(end => end.Kind == 'A');
        var (highest, earth) = (ends.MaxBy(end => end.Kv), common is null ? null : common.EarthOhms ?? ends[0].EarthOhms);
        for (var index = 0; index < ends.Count; index++)
        {
            var end = ends[index];
            var isHighest = ReferenceEquals(end, highest);
            ends[index] = end.Kind == '?' && end.Phases?.Phases.Length < 3 ? end with { Kind = 'I' }
                : end.Kind == '?' ? end with { Kind = isHighest ? 'D' : 'Y', EarthOhms = isHighest ? null : end.EarthOhms ?? 0 }
                : common is not null && (end.Kind == 'A' || (isHighest && end.Kind == 'Y')) ? end with { Kind = 'Y', EarthOhms = earth }
                : end;
        }

        if (common is not null && earth != 0 && !reading.Conventions.IsBalanced)
        {
            reading.Messages.Refuse(data.Source, "an autotransformer whose star point is not solidly earthed is not supported.");
        }
    }

    private void FindEarths(List<TransformerData> all)
    {
        foreach (var (data, end) in all.SelectMany(data => data.Ends, (data, end) => (data, end)).OrderByDescending(at => at.end.Kv))
        {
            // Taking the highest voltages first lets an earth pass down through earthed wyes.
            var level = end.Terminal.Node.Level;
            var hasPath = end.EarthOhms is not null && (end.Kind == 'Z' || data.Ends.Exists(other => !ReferenceEquals(other, end)
                && (other.Kind == 'D' || (other is { Kind: 'Y', EarthOhms: not null } && other.Terminal.Node.Level.IsEarthed))));
            var isLow = reading.Settings.EarthLowVoltage && end is { Kv: <= HighestLowVoltageKv, Kind: 'Y' or 'Z' }
                && (end.Kv >= LowestEarthedKv || end.EarthOhms is not null) && data.Ends.Exists(other => other.Kv > HighestLowVoltageKv);
            if (isLow && !hasPath && reading.Conventions.IsBalanced)
            {
                reading.Messages.Warn(
                    data.Source, "its records give its low voltage no earth, so it is earthed as a Dyn (earth-low-voltage).");
                (end.IsAssumedEarthed, end.EarthOhms) = (true, end.EarthOhms ?? 0);
            }
            else if (isLow && end.EarthOhms is null && reading.Conventions.IsOpenDss)
            {
                reading.Messages.Warn(
                    data.Source, "the export does not say how its star point is earthed, so that is solid (earth-low-voltage).");
                end.EarthOhms = 0;
            }

            level.IsEarthed |= hasPath || end.IsAssumedEarthed;
        }
    }

    /// <summary>CGMES keeps clock numbers for short circuits, and its power flows leave them out unless the solution shows them.</summary>
    private bool TurnsByClocks(List<TransformerData> all)
    {
        if (reading.Settings.Clocks != Clocks.Auto || !reading.Conventions.IsBalanced)
        {
            return reading.Settings.Clocks != Clocks.Ignored;
        }

        var turned = all.SelectMany(data => data.Ends, (data, end) => (data, end, Lag: 30 * ((end.Clock ?? 0) - (data.Ends[0].Clock ?? 0))))
            .Where(at => at.Lag % 360 != 0).ToList();
        var isShown = turned.Exists(at => at.data.Ends[0].Terminal.Node.Solved?.Degrees - at.end.Terminal.Node.Solved?.Degrees is { } lag
            && Math.Abs(Math.IEEERemainder(lag - at.Lag, 360)) < 12);
        turned.ForEach(at => reading.Messages.Warn(at.data.Source, isShown
            ? "its clock number turns the voltages, as in the model's solution (clocks)."
            : "its clock number does not turn the voltages, as is usual in a CGMES power flow (clocks)."));
        return isShown;
    }

    private void AddControls(TransformerData data, Transformer transformer)
    {
        foreach (var (tapped, end) in data.Ends.Index())
        {
            if (end.Tap.RatioChanger is not { } changer || Reading.ControlOf(changer, "TapChangerControl") is not { } control
                || control.Choice("mode") != "voltage" || control.AboveZero("targetValue") is not { } target)
            {
                continue;
            }

            var at = reading.Wiring.Find(control.Known("Terminal"))?.Node ?? end.Terminal.Node;
            var own = data.Ends.FindIndex(other => other.Terminal.Node == at);
            var measured = own >= 0 ? own : Math.Max(0, data.Ends.FindIndex(other => other.Terminal.Node.Level == at.Level));
            var winding = transformer.Windings[measured];

            // A relay behind a voltage transformer is set in that one's volts, and any other between phases.
            var ratio = changer.AboveZero("ptRatio");
            var volts = ratio ?? reading.KvOf(control) * 1000 / (winding.IsDelta && own >= 0 ? 1 : Math.Sqrt(3));
            var drop = control.Flag("lineDropCompensation") == true ? control.Pair("lineDropR", "lineDropX") ?? 0 : 0;
            var band = control.AboveZero("targetDeadband") ?? target * (winding.MaxTap - winding.MinTap) / winding.TapSteps;
            var coil = PhaseCode.Of(control, "monitoredPhase") is { } phase ? winding.At.Conductors.IndexOf(phase.Conductors[0]) : 0;
            reading.TapControls.Add(
                new TapControl($"{transformer.Name}_{tapped + 1}", transformer.FullName, measured, target * volts, band * volts)
                {
                    TappedWinding = tapped,
                    Coil = coil > 0 && coil < transformer.Phases ? coil : 0,
                    CompensationOhms = drop * (ratio / changer.AboveZero("ctRating") ?? 1),
                    Remote = own >= 0 ? null : new Connection(at.Name, [1, 0]),
                });
        }
    }
}
