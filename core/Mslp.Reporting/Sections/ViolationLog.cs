using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Reporting.Pages;
using Mslp.Results;
using NodaTime;

namespace Mslp.Reporting.Sections;

/// <summary>
/// Violations as episodes: runs of steps in which one phase, bus or branch is beyond one limit. When there are too many,
/// each element's episodes are joined across ever longer pauses, so memory is bounded and no step or extreme is lost.
/// </summary>
internal sealed class ViolationLog(Case subject, int spareRows = 20_000)
{
    private const int EventsShown = 12;
    private const int SlotsPerBus = 10;

    private readonly List<Episode>?[] episodes =
        new List<Episode>?[(SlotsPerBus * subject.Feeder.Buses.Length) + subject.Feeder.Branches.Length];
    private int elements;
    private int rows;
    private int longestPause;

    public void Add(int step, ReadOnlySpan<Violation> violations)
    {
        foreach (ref readonly var violation in violations)
        {
            ref var list = ref episodes[SlotOf(violation)];
            if (list is null)
            {
                list = new List<Episode>(1);
                elements++;
            }

            var episode = new Episode(step, violation);
            if (list.Count == 0 || !TryJoin(list[^1], episode))
            {
                list.Add(episode);
                rows++;
            }
        }

        while (rows > elements + spareRows)
        {
            longestPause = (2 * longestPause) + 1;
            rows = episodes.Sum(list => list is null ? 0 : Compact(list));
        }
    }

    public void WriteCsv(Stream stream)
    {
        var csv = new CsvWriter(stream, "start,end,kind,element,phase,worst,limit,unit,worst_time,steps,spells,probability");
        foreach (var episode in All().OrderBy(episode => episode.First))
        {
            var worst = episode.Worst;
            csv.Time(TimeOf(episode.First)).Time(TimeOf(episode.Last + 1)).Text(NameOf(worst.Kind)).Text(ElementOf(worst))
                .Number(worst.IsVoltage ? worst.Phase : double.NaN, 0).Number(worst.Value, 3).Number(worst.Limit, 3)
                .Text(worst.IsVoltage ? "V" : "%").Time(TimeOf(episode.WorstStep)).Integer(episode.Steps).Integer(episode.Spells)
                .Number(Violation.ProbabilityOf(episode.Sigmas), 4).EndRow();
        }

        csv.Flush();
    }

    public JsonObject ToJson() => new()
    {
        ["rows"] = rows,
        ["joinedPauseMs"] = longestPause * subject.Step.TotalMilliseconds,
        ["events"] = Json.List(All().GroupBy(episode => episode.Worst.Kind).OrderBy(kind => kind.Key).ToList() is { Count: > 0 } kinds
            ? kinds.SelectMany(kind => Events(kind, EventsShown / kinds.Count))
            : []),
    };

    private static string NameOf(ViolationKind kind) => kind.ToString().ToLowerInvariant();

    /// <summary>The worst episodes, each standing for all that overlap it: neighbouring buses share one event.</summary>
    private IEnumerable<JsonNode> Events(IEnumerable<Episode> ofOneKind, int most)
    {
        var left = ofOneKind.OrderByDescending(episode => episode.Worst.Excess).ThenByDescending(episode => episode.Steps).ToList();
        for (var shown = 0; shown < most && left.Count > 0; shown++)
        {
            var (lead, affected) = (left[0], new HashSet<int>());

            // A joined episode may span months, and would hide every other event in them.
            bool Overlaps(Episode other) => lead.Spells == 1
                ? other.First <= lead.Last && other.Last >= lead.First
                : subject.Step * Math.Abs(other.WorstStep - lead.WorstStep) <= Duration.FromDays(1);
            affected.UnionWith(left.Where(Overlaps).Select(other => other.Worst.Element));
            left.RemoveAll(Overlaps);
            yield return new JsonObject
            {
                ["kind"] = NameOf(lead.Worst.Kind),
                ["name"] = ElementOf(lead.Worst),
                ["bus"] = lead.Worst.Kind == ViolationKind.Overload ? null : lead.Worst.Element,
                ["phase"] = lead.Worst.Phase,
                ["others"] = affected.Count - 1,
                ["start"] = Json.Time(TimeOf(lead.First)),
                ["durationMs"] = lead.Steps * subject.Step.TotalMilliseconds,
                ["spells"] = lead.Spells,
                ["time"] = Json.Time(TimeOf(lead.WorstStep)),
                ["worst"] = Json.Number(lead.Worst.Value, 3),
                ["limit"] = Json.Number(lead.Worst.Limit, 3),
                ["probability"] = Json.Number(Violation.ProbabilityOf(lead.Sigmas), 4),
            };
        }
    }

    private IEnumerable<Episode> All() => episodes.SelectMany(list => list ?? []);

    private Instant TimeOf(int step) => subject.From + (subject.Step * step);

    private string ElementOf(Violation violation) => violation.Kind == ViolationKind.Overload
        ? subject.Feeder.Branches[violation.Element].Name
        : subject.Feeder.Buses[violation.Element].Name;

    /// <summary>The slots of the buses, and then one for each branch.</summary>
    private int SlotOf(in Violation violation) => violation.Kind switch
    {
        ViolationKind.Undervoltage => (SlotsPerBus * violation.Element) + violation.Phase,
        ViolationKind.Overvoltage => (SlotsPerBus * violation.Element) + 3 + violation.Phase,
        ViolationKind.Outage => (SlotsPerBus * violation.Element) + 6 + violation.Phase,
        ViolationKind.Unbalance => SlotsPerBus * violation.Element,
        _ => (SlotsPerBus * subject.Feeder.Buses.Length) + violation.Element,
    };

    private int Compact(List<Episode> list)
    {
        var span = CollectionsMarshal.AsSpan(list);
        var kept = 1;
        foreach (var episode in span[1..])
        {
            if (!TryJoin(span[kept - 1], episode))
            {
                span[kept++] = episode;
            }
        }

        list.RemoveRange(kept, list.Count - kept);
        list.TrimExcess();
        return kept;
    }

    private bool TryJoin(Episode earlier, Episode later)
    {
        var pause = later.First - earlier.Last - 1;
        if (pause > longestPause)
        {
            return false;
        }

        earlier.Last = later.Last;
        earlier.Steps += later.Steps;
        earlier.Spells += later.Spells - (pause == 0 ? 1 : 0);
        earlier.Sigmas = double.MaxNumber(earlier.Sigmas, later.Sigmas);
        if (later.Worst.Excess > earlier.Worst.Excess)
        {
            (earlier.Worst, earlier.WorstStep) = (later.Worst, later.WorstStep);
        }

        return true;
    }

    private sealed class Episode(int step, Violation violation)
    {
        public int First { get; } = step;

        public int Last { get; set; } = step;

        /// <summary>How many steps from the first to the last were beyond the limit.</summary>
        public int Steps { get; set; } = 1;

        /// <summary>How many unbroken runs those steps make.</summary>
        public int Spells { get; set; } = 1;

        public Violation Worst { get; set; } = violation;

        public int WorstStep { get; set; } = step;

        /// <summary>The largest of any of its steps.</summary>
        public double Sigmas { get; set; } = violation.Sigmas;
    }
}
