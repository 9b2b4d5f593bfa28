using System.Text;
using Mslp.Estimation;
using Mslp.Results;
using NodaTime;

namespace Mslp.Formats.Tests.Results;

internal sealed class EventsAndFindingsTests
{
    private static readonly GridEvent Fuse =
        new(GridEventKind.Outage, "line.l7", "open", 0.9) { Phases = "2", Stretch = ["line.l7", "line.l8"] };
    private static readonly GridEvent Tap = new(GridEventKind.Tap, "transformer.t1", "1.025", 1) { IsTold = true, Since = At(-2) };

    [Test]
    public void Steps_in_a_row_with_one_event_are_one_row_whose_end_is_empty_while_it_lasts() => Assert.That(
        Events([Tap], [Tap, Fuse], [Fuse with { Probability = 0.99 }, Tap], [Tap], [Tap], [Tap, Fuse]),
        Is.EqualTo(
        [
            "2025-06-01T10:00:00Z,,tap,transformer.t1,123,1.025,1.000,told,",
            "2025-06-01T13:00:00Z,2025-06-01T15:00:00Z,outage,line.l7,2,open,0.990,found,line.l7 line.l8",
            "2025-06-01T17:00:00Z,,outage,line.l7,2,open,0.900,found,line.l7 line.l8",
        ]));

    [Test]
    public void An_event_that_went_unseen_for_a_step_is_still_one() => Assert.That(
        Events([Fuse], [], [Fuse with { Since = At(0) }], []).Single(), Does.StartWith("2025-06-01T12:00:00Z,2025-06-01T15:00:00Z,"));

    [Test]
    public void A_break_whose_likeliest_place_moves_within_its_stretch_is_one_row_and_one_elsewhere_is_another() => Assert.That(
        Events([Fuse], [Fuse with { Element = "line.l8", Probability = 0.95 }, Fuse with { Element = "line.l1", Stretch = [] }]),
        Is.EqualTo(
        [
            "2025-06-01T12:00:00Z,,outage,line.l8,2,open,0.950,found,line.l7 line.l8",
            "2025-06-01T13:00:00Z,,outage,line.l1,2,open,0.900,found,",
        ]));

    [Test]
    public void Findings_are_the_last_audits_and_those_applied_before_with_the_most_harmful_first()
    {
        var phase = new Finding(FindingKind.Phase, "load.c1", "3", "1", 0.97) { IsApplied = true, EffectVolts = 0.5, Evidence = "=1,\n2" };
        var clock = new Finding(FindingKind.MeterClock, "meter.m", "0", "-60", 0.6) { EffectVolts = 2 };

        var rows = Write(stream => new FindingsWriter(stream),
            [phase, clock, clock with { Element = "meter.n" }], [clock with { Probability = 0.7 }]);

        Assert.That(rows, Is.EqualTo(["meter-clock,meter.m,0,-60,0.700,false,2.000,", "phase,load.c1,3,1,0.970,true,0.500,\"'=1, 2\""]));

        static string[] Write(Func<Stream, IResultTable> open, params ImmutableArray<Finding>[] audits) =>
            Rows(open, audits.Select((findings, hour) => Step(hour) with { Findings = findings }));
    }

    private static Instant At(int hours) => Instant.FromUtc(2025, 6, 1, 12 + hours, 0);

    private static StepEstimate Step(int hour) => new(At(hour), StepStatus.Converged) { Feeder = null! };

    private static string[] Events(params ImmutableArray<GridEvent>[] steps) =>
        Rows(stream => new EventsWriter(stream), steps.Select((events, hour) => Step(hour) with { Events = events }));

    /// <summary>A failed step follows each, which knows nothing and so must end nothing.</summary>
    private static string[] Rows(Func<Stream, IResultTable> open, IEnumerable<StepEstimate> steps)
    {
        using var stream = new MemoryStream();
        var writer = open(stream);
        foreach (var step in steps)
        {
            writer.Add(step);
            writer.Add(new(step.Time + Duration.FromMinutes(30), StepStatus.Failed) { Feeder = null! });
        }

        writer.Flush();
        return Encoding.UTF8.GetString(stream.ToArray()).Split('\n')[1..^1];
    }
}
