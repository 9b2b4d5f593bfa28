using System.Globalization;
using Mslp.Estimation;
using Mslp.Estimation.Parts;
using Mslp.Networks;
using Mslp.Tables;
using Mslp.Tables.Cells;
using Mslp.Tables.Sources;
using NodaTime;

namespace Mslp.Cases;

/// <summary>One row of a <c>switching</c> table, in the spelling that a store can keep.</summary>
/// <param name="Element">Class and id, as in <c>line.s4</c>.</param>
/// <param name="State"><c>open</c> or <c>closed</c>, then any single phases, as in <c>open 2</c>; or a tap ratio.</param>
internal sealed record SwitchingRow(Instant Time, string Element, string State);

/// <summary>Reads what the utility knows of its switches and taps. It does not change, and threads may share it.</summary>
internal sealed class SwitchingTable(Feeder feeder, DateTimeZone zone, NetworkPart? picked = null)
{
    private const double LeastRatio = 0.7;
    private const double MostRatio = 1.3;

    private readonly Lazy<NameIndex> elements = new(() => NamesOf(feeder));

    /// <summary>The same table, whose rows of other feeders change nothing.</summary>
    public SwitchingTable For(NetworkPart part) => new(feeder, zone, part);

    /// <summary>The good rows of some files in the order of time. Each faulty row is reported and left out.</summary>
    public ImmutableArray<SwitchingRow> Read(IEnumerable<(TableSource Source, TableFormat Settings)> files, Findings findings)
    {
        var rows = new List<SwitchingRow>();
        var seen = new Dictionary<(Instant Time, string Element, string Part), (SwitchingRow Row, string Place)>();
        foreach (var (source, settings) in files)
        {
            Table.Read(source, settings, findings, header => Columns(new(header, settings)) is [_, _, >= 0, >= 0, _], table =>
            {
                foreach (var row in RowsOf(table, settings))
                {
                    var key = (row.Time, row.Element, char.IsAsciiDigit(row.State[0]) ? "tap" : PhasesOf(row.State));
                    if (seen.TryAdd(key, (row, $"{table.Name}:{table.Line}")))
                    {
                        rows.Add(row);
                    }
                    else if (seen[key] is var (other, place) && other != row)
                    {
                        table.Fault($"{Quoted.Text(row.Element)} is {row.State} from {Wording.Time(row.Time)}, but {other.State} from the "
                            + $"same time at {place}. Remove the wrong row.");
                    }
                }
            });
        }

        return [.. rows.OrderBy(row => row.Time)];
    }

    /// <summary>The changes of the rows before a time, oldest first. A stored row that the network no longer fits is passed over.</summary>
    public ImmutableArray<Switching> Changes(IEnumerable<SwitchingRow> rows, Instant to) =>
    [
        // Of two rows of one time, that of the whole element goes first, so that the order in which they came does not matter.
        .. from row in rows.Where(row => row.Time < to).OrderBy(row => row.Time).ThenBy(row => PhasesOf(row.State).Length > 0)
           let branch = elements.Value.Find(row.Element)
           where branch is null || picked is null || picked.BranchOf(branch.Value) is not null
           from change in branch is null ? [] : ChangesOf(feeder.Branches[branch.Value], row.State) ?? []
           select new Switching(row.Time, change),
    ];

    private static NameIndex NamesOf(Feeder feeder)
    {
        var names = new NameIndex("element", "the network's list of lines, switches, transformers, reactors and capacitors");
        foreach (var branch in feeder.Branches)
        {
            names.AddElement(branch.Name, branch.Element?.Aliases ?? []);
        }

        return names;
    }

    private static int[] Columns(HeaderColumns header)
    {
        var (date, time) = (header.Take("date"), header.Take("time", "timestamp", "datetime", "from", "start", "timeutc", "utc"));
        if (date < 0 && time < 0)
        {
            header.Lacks("time");
        }

        return [date, time, header.Need("element", "switch", "device", "name", "id"), header.Need("state", "status"),
            header.Take("phases", "phase")];
    }

    private static string PhasesOf(string state) => state.Split(' ') is [_, var phases] ? phases : "";

    /// <summary>Null for a text that is no state.</summary>
    private static string? StateOf(string text, string phases)
    {
        if (NumberText.TryParse(text.Replace(',', '.'), '.', out var ratio))
        {
            return ratio.ToString("R", CultureInfo.InvariantCulture) + (phases == "" ? "" : " " + phases);
        }

        var words = Spelling.Words($"{text} {phases}");
        var conductors = string.Concat(string.Concat(words.Skip(1)).Replace("l", "", StringComparison.Ordinal)
            .Select(letter => letter is >= 'a' and <= 'c' ? (char)(letter - 'a' + '1') : letter).Distinct().Order());
        var state = words switch { ["open" or "opened", ..] => "open", ["closed" or "close", ..] => "closed", _ => null };
        return state is null || conductors.Any(letter => letter is not ('1' or '2' or '3' or 'n')) ? null : $"{state} {conductors}".Trim();
    }

    private IEnumerable<SwitchingRow> RowsOf(Table table, TableFormat settings)
    {
        var header = new HeaderColumns(table.Header, settings);
        var columns = Columns(header);
        if (header.Take("end", "to", "until", "endtime") is >= 0 and var end)
        {
            header.Faults.Add($"the column {Quoted.Text(table.Header[end])} has no use: a state holds until the element's next row.");
        }

        if (!header.Accept(table))
        {
            yield break;
        }

        var isUtc = columns[1] >= 0 && Spelling.Key(header.Names[columns[1]]).Contains("utc", StringComparison.Ordinal);
        var clock = new WallClock(settings.TimeZone is { } own ? TimeSettings.Zone(own)! : isUtc ? DateTimeZone.Utc : zone);
        var times = new TableTimes(table, new(columns[0], columns[1]), settings.Dates, clock);
        while (table.Next())
        {
            var name = table[columns[2]].ToString();
            if (settings.SkipUnknown && elements.Value.Find(name) is null && !elements.Value.IsAmbiguous(name))
            {
                continue;
            }

            var (time, branch) = (TimeOf(table, times, clock), BranchOf(table, name));
            var phases = NumberText.IsBlank(table[columns[4]]) ? "" : table[columns[4]].ToString();
            if (branch is not null && StateOf(table, branch, table[columns[3]].ToString(), phases) is { } state && time is not null)
            {
                yield return new(time.Value, branch.Name, state);
            }
        }

        table.Findings.Notes.Add(table.At(null, $"{table.Description}; {Wording.Count(table.RowCount, "row")}"));
    }

    private static Instant? TimeOf(Table table, TableTimes times, WallClock clock)
    {
        if (!times.TryRead(out var stamp))
        {
            times.Refuse();
            return null;
        }

        if (stamp.IsRepeated || stamp.IsSkipped)
        {
            table.Fault($"the time {Quoted.Text(times.Text)} {(stamp.IsSkipped ? "never occurs" : "occurs twice")} in {clock.Zone.Id} "
                + "as the clocks change. Write it with an offset.");
            return null;
        }

        return Instant.FromUnixTimeSeconds(stamp.Earlier);
    }

    private Branch? BranchOf(Table table, string name)
    {
        if (elements.Value.Find(name, table) is { } index)
        {
            return feeder.Branches[index];
        }

        table.Fault(name == "" ? "the row names no element." : $"the row is of {Quoted.Text(name)}, {elements.Value.Explain(name)}");
        return null;
    }

    private string? StateOf(Table table, Branch branch, string text, string phases)
    {
        var state = StateOf(text, phases);
        if (state is not null && ChangesOf(branch, state) is not null)
        {
            return state;
        }

        table.Fault($"the state of {Quoted.Text(branch.Name)} is {Quoted.Text($"{text} {phases}".Trim())}, " + (
            state is ['o' or 'c', ..] ? "but it has no such phase."
            : branch.Element is not Transformer ? "but must be open or closed."
            : $"but must be open, closed, or the tap ratio of all phases, from {Wording.Exact(LeastRatio)} to {Wording.Exact(MostRatio)}. "
                + "For one step of 2.5% write 1.025, and not the tap's position."));
        return null;
    }

    /// <summary>Null for a state that does not fit the branch.</summary>
    private List<NetworkChange>? ChangesOf(Branch branch, string state)
    {
        if (state is not ['o' or 'c', ..])
        {
            return branch.Element is Transformer transformer && NumberText.TryParse(state, '.', out var ratio)
                && ratio is >= LeastRatio and <= MostRatio ? [new SetTap(branch.Name, TappedWinding(feeder, transformer), ratio)] : null;
        }

        var whole = new SetOpen(branch.Name, IsOpen: state[0] == 'o');
        var conductors = PhasesOf(state).Select(phase => phase == 'n' ? 4 : phase - '0').ToList();
        return conductors.Count == 0 ? [whole]
            : conductors.TrueForAll(conductor => branch.Element?.Connections[0].Conductors.Contains(conductor) ?? false)
                ? [.. conductors.Select(conductor => whole with { Conductor = conductor })]
            : null;
    }

    /// <summary>The winding that a control moves, or else the only one that is off its rated turns or has a range of its own.</summary>
    public static int TappedWinding(Feeder feeder, Transformer transformer)
    {
        return feeder.Description?.TapControls.FirstOrDefault(control => control.Transformer == transformer.FullName)?.TappedWinding
            ?? Only(winding => winding.Tap != 1)
            ?? Only(winding => winding.MinTap < winding.MaxTap && winding is not { MinTap: 0.9, MaxTap: 1.1, TapSteps: 32 })
            ?? 1;

        int? Only(Func<Winding, bool> test) =>
            transformer.Windings.Index().Where(winding => test(winding.Item)).ToList() is [var only] ? only.Index : null;
    }
}
