using Mslp.Estimation;
using Mslp.Networks;
using static Mslp.Tests.Events.Happening;

namespace Mslp.Tests.Events;

/// <summary>A case, the kind of event that it should raise if any, and a few words on what was drawn.</summary>
internal sealed record Draw(Case Case, GridEventKind? Kind, string What, int From, int To);

/// <summary>Things that happen to the street, each with its place, phase and time drawn from a seed. Even seeds have solar.</summary>
internal static class StreetDraws
{
    public static readonly string[] Names =
    [
        "control", "sag", "blackout", "blown-fuse", "branch-out", "silent-branch-out", "broken-neutral", "neutral-not-modelled",
        "open-point-moved", "tie-closed", "live-though-written-dead", "regulator", "tap-changer", "new-solar-plant", "currents-with-export",
        "meters-silent", "two-meters-silent", "dead-channel", "dead-meter",
    ];

    public static Draw Of(string name, int seed)
    {
        var random = new Random(new Random(seed).Next(1 << 24) ^ new Random(Array.IndexOf(Names, name)).Next());
        var (from, phase) = (random.Next(4, 80), random.Next(1, 4));
        var (event3h, fromThen) = (new Happening(from, from + 12), new Happening(from, int.MaxValue));
        string Pick(params string[] items) => items[random.Next(items.Length)];
        EventSimulation On(Feeder feeder) => new(feeder, Street.Meters(feeder), seed) { SolarShare = seed % 2 == 0 ? 0.25 : 0 };
        Draw Of(Case source, GridEventKind? kind = null, string what = "") => new(source, kind, what, from, from + 12);
        Draw Cut(Feeder feeder, GridEventKind kind, Happening when, params NetworkChange[] changes) =>
            Of(On(feeder).With(when with { Changes = [.. changes] }), kind, changes[^1].Element);
        var plain = Street.Feeder();
        var line = Pick("a2_b1", "b1_b2", "b2_b3", "a3_a4", "a4_a5", "a2_a3");
        switch (name)
        {
            case "control": return Of(On(plain).With());
            case "sag": return Of(On(plain).With(new Happening(from, from + 2) { Supply = 0.75 + (0.15 * random.NextDouble()) }));
            case "blackout": return Of(On(plain).With(event3h with { Supply = 0 }), GridEventKind.Outage);
            case "blown-fuse": return Cut(plain, GridEventKind.Outage, event3h, Open(Pick("lv_a1", "lv_a1", "a2_a3", "a2_b1"), phase));
            case "branch-out": return Cut(plain, GridEventKind.Outage, event3h, Open(line));
            case "silent-branch-out":
                return Cut(plain, GridEventKind.Outage, event3h with { SilencesMeters = true }, Open(Pick("a2_a3", "a1_a2")));
            case "broken-neutral": return Cut(Street.Feeder(hasNeutral: true), GridEventKind.Neutral, event3h, Open(line, 4));
            case "neutral-not-modelled":
                var whole = Cut(Street.Feeder(hasNeutral: true), GridEventKind.Neutral, event3h, Open(line, 4));
                return whole with { Case = whole.Case with { Feeder = plain } };
            case "open-point-moved": return Cut(plain, GridEventKind.Switch, fromThen, Close("tie"), Open(line));
            case "tie-closed": return Cut(plain, GridEventKind.Switch, fromThen, Close("tie"));
            case "live-though-written-dead":
                return Cut(Street.Feeder(more: $"open line.{line} 1"), GridEventKind.Switch, new(int.MinValue, int.MaxValue), Close(line));
            case "regulator":
                var at = Pick("a3", "a4", "b1", "a1");
                return Of(On(Street.Feeder(regulatedAt: at)).With(), GridEventKind.Tap, at);
            case "tap-changer":
                var control = "new regcontrol.t1 transformer=t1 winding=2 vreg=117.5 band=1.5 ptratio=2";
                return Of(On(Street.Feeder(more: control)).With(), GridEventKind.Tap);
            case "new-solar-plant":
                var bus = Pick("a6", "a4", "b4", "b2", "a3");
                return Of(On(plain).With(new Happening(0, int.MaxValue) { Plant = (bus, 60) }), null, bus);
            case "currents-with-export":
                return Of((new EventSimulation(plain, Street.Meters(plain, hasCurrents: true), seed) { SolarShare = 0.7 }).With());
            case "meters-silent": return Of(On(plain).With().Reading(double.NaN, (_, _) => true, from, from + 12));
            case "two-meters-silent":
                return Of(On(plain).With().Reading(double.NaN, (meter, _) => meter is "mid" or "enda", from, from + 12));
            case "dead-channel":
                return Of(On(plain).With().Reading(0, (meter, own) => meter == "endb" && own.Phase == phase, from, from + 12));
            case "dead-meter": return Of(On(plain).With().Reading(0, (meter, _) => meter == "enda", from, from + 12));
            default: throw new ArgumentException(name);
        }
    }

    /// <summary>The case with one value in some channels, from one step up to another.</summary>
    public static Case Reading(this Case source, double value, Func<string, Channel, bool> isAmong, int from, int to)
    {
        var (metering, table) = source.Estimation;
        var first = table.RowOf(source.From);
        double[] values =
        [
            .. from row in Enumerable.Range(0, table.Rows)
               from each in metering.Channels.Index()
               select row - first >= @from && row - first < to && isAmong(metering.Meters[each.Item.Meter].Name, each.Item)
                   ? value : table[row, each.Index],
        ];
        return source with { Estimation = new(metering, new TimeTable(table.Start, table.Step, table.Rows, table.Columns, values)) };
    }
}
