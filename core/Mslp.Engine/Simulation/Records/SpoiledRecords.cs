namespace Mslp.Engine.Simulation.Records;

/// <summary>The ways in which a simulation can spoil the records.</summary>
internal enum RecordFault
{
    /// <summary>Every one-phase load is written on phase 1.</summary>
    UnknownPhases,
    Phase,
    Bus,
    ForeignLoad,

    /// <summary>A load is in neither the network nor the history.</summary>
    MissingLoad,

    /// <summary>A load is in the history, but not in the network.</summary>
    UnlistedLoad,
    Cable,
    Switch,
    Tap,
    MeterPhases,
    MeterClock,
    MeterScale,

    /// <summary>A meter gives one voltage as <c>v</c>, which is that of phase 2 or 3.</summary>
    OnePhaseMeter,
}

/// <summary>A row of <c>faults.csv</c>.</summary>
internal sealed record WrongRecord(FindingKind Kind, string Element, string Written, string Real)
{
    /// <summary>For a missing load, its index in the real network. Its mean power is known only after the simulation.</summary>
    public int? MissingLoad { get; init; }
}

/// <summary>The records of a simulated case, and what is wrong with them.</summary>
/// <param name="Feeder">The network as written. Buses, nodes and branches have the indices of the real one.</param>
/// <param name="RealLoads">For each written load, its index in the real network; null for a foreign one.</param>
/// <param name="Unlisted">The real loads that only the history knows.</param>
internal sealed record SpoiledRecords(
    Feeder Feeder,
    ImmutableArray<int?> RealLoads,
    ImmutableArray<int> Unlisted,
    ImmutableArray<MeterFault> Meters,
    ImmutableArray<WrongRecord> Faults)
{
    public static SpoiledRecords Of(Places places, SimulationOptions options)
    {
        var (lines, loads, meters) = (new WrongBranches(places), new WrongLoads(places), new WrongMeters(places.Metering));
        List<WrongRecord> faults = [];
        foreach (var (kind, count) in options.Faults.CountBy(kind => kind).OrderBy(one => one.Key))
        {
            var dice = new Dice(options.Seed, Chance.Records, (int)kind);
            for (var done = 0; done < count; done++)
            {
                var (rows, needed) = kind switch
                {
                    RecordFault.UnknownPhases => (loads.AllOnPhaseOne(), "a one-phase load at a bus with phase 1"),
                    RecordFault.Phase => (loads.Rephase(dice), "a one-phase load at a bus with another phase"),
                    RecordFault.Bus => (loads.Move(dice), "a load with another bus that it could be at"),
                    RecordFault.ForeignLoad => (loads.AddForeign(dice), "a consumer"),
                    RecordFault.MissingLoad => (loads.Remove(dice, keepsHistory: false), "a consumer besides the last"),
                    RecordFault.UnlistedLoad => (loads.Remove(dice, keepsHistory: true), "a consumer besides the last"),
                    RecordFault.Cable => (lines.Retype(dice), "a line with a length and two loads behind it"),
                    RecordFault.Switch => (lines.MoveOpenPoint(dice), "a loop that an open switch breaks"),
                    RecordFault.Tap => (lines.Retap(dice), "a transformer that feeds a load"),
                    RecordFault.MeterPhases => (meters.Rotate(dice), "a three-phase meter besides the head's"),
                    RecordFault.MeterClock => (meters.Delay(dice), "a meter besides the head's"),
                    RecordFault.MeterScale => (meters.Scale(dice), "a meter of powers"),
                    _ => (meters.KeepOnePhase(dice), "a three-phase meter of voltages to neutral"),
                };
                faults.AddRange(rows ?? throw new BadInputException(
                    $"Each {KindNames.Of(kind)} fault needs {needed}. There is room for {done}, but {count} are wanted."));
            }
        }

        var (feeder, realLoads) = loads.Written(lines.Changes);
        return new(feeder, realLoads, [.. loads.Unlisted], [.. meters.Faults], [.. faults]);
    }
}
