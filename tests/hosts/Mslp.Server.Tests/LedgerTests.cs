using Mslp.Server.Feeders;
using Mslp.Server.Rows;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

internal sealed class LedgerTests
{
    private static readonly Timetable Timetable = new(From, Step, DateTimeZone.Utc, ["a", "b"], ["check"]);
    private static readonly ServerSettings Settings = new();

    [Test]
    public void A_step_is_ready_once_every_estimation_meter_has_reported()
    {
        var waiting = Hear(Ledger.Open(Timetable), "a", step: 0, second: 0);

        Assert.That((waiting.ReadyUntil, waiting.DueAt), Is.EqualTo((From, Clock(30))));
        Assert.That(Hear(waiting, "check", 0, 1).ReadyUntil, Is.EqualTo(From));
        Assert.That(Hear(waiting, "b", 0, 1).ReadyUntil, Is.EqualTo(StepAt(1)));
    }

    [Test]
    public void New_steps_do_not_prolong_an_earlier_steps_grace_nor_lose_their_own()
    {
        var ledger = Hear(Hear(Ledger.Open(Timetable), "a", 0, second: 0), "a", 1, second: 20);

        Assert.That(ledger.Take(Timetable, Settings, Clock(29)).ReadyUntil, Is.EqualTo(From));
        Assert.That(ledger.Take(Timetable, Settings, Clock(30)).ReadyUntil, Is.EqualTo(StepAt(1)));
        Assert.That(ledger.Take(Timetable, Settings, Clock(50)).ReadyUntil, Is.EqualTo(StepAt(2)));
    }

    [Test]
    public void A_row_that_comes_while_its_step_is_being_estimated_leaves_it_owed()
    {
        var taken = Hear(Hear(Ledger.Open(Timetable), "a", 3, 0), "b", 3, 0).Take(Timetable, Settings, Clock(0));

        Assert.That(taken.Settle(StepAt(4)).DueAt, Is.Null);
        Assert.That(Hear(taken, "a", 2, 1).Settle(StepAt(4)).OwedFrom, Is.EqualTo(StepAt(2)));
    }

    [Test]
    public void The_horizon_limits_revisions_but_not_steps_that_were_never_made()
    {
        var behind = Hear(Hear(Ledger.Open(Timetable), "a", 500, 0), "b", 500, 0).Take(Timetable, Settings, Clock(0));

        Assert.That(Hear(behind.Settle(StepAt(501)), "a", 7, 1).OwedFrom, Is.EqualTo(StepAt(500 - 192)));
        Assert.That(Hear(behind.Settle(StepAt(10)), "a", 7, 1).OwedFrom, Is.EqualTo(StepAt(10)));
    }

    [Test]
    public void A_row_of_a_meter_whose_stamps_are_late_revises_the_step_that_it_belongs_to()
    {
        var made = Hear(Hear(Ledger.Open(Timetable), "a", 8, 0), "b", 8, 0).Take(Timetable, Settings, Clock(0)).Settle(StepAt(9));
        var audited = made with { LateMinutes = made.LateMinutes.Add("a", 60) };

        Assert.That((Hear(audited, "a", 9, 1).OwedFrom, Hear(audited, "b", 9, 1).OwedFrom), Is.EqualTo((StepAt(5), StepAt(9))));
    }

    [Test]
    public void An_evaluation_meter_that_runs_ahead_starts_no_step()
    {
        var ledger = Hear(Hear(Hear(Ledger.Open(Timetable), "a", 0, 0), "b", 0, 0), "check", 1, 0).Take(Timetable, Settings, Clock(600));

        Assert.That((ledger.HeardUntil, ledger.ReadyUntil), Is.EqualTo((StepAt(1), StepAt(1))));
        Assert.That(ledger.SilentMeters, Is.Empty);
    }

    [Test]
    public void No_meter_is_late_for_a_step_that_has_not_begun()
    {
        var next = (int)((Clock(600) - From) / Step) + 1;
        var ledger = Hear(Hear(Hear(Ledger.Open(Timetable), "a", next - 1, 600), "b", next - 1, 600), "a", next, 600);

        Assert.That(ledger.Take(Timetable, Settings, StepAt(next)).ReadyUntil, Is.EqualTo(StepAt(next)));
        Assert.That(ledger.Take(Timetable, Settings, StepAt(next) + Settings.Grace).SilentMeters, Does.Contain("b"));
    }

    [Test]
    public void A_feeder_is_well_only_while_both_its_readings_and_its_estimates_are_fresh()
    {
        var now = (int)((Clock(0) - From) / Step);

        Assert.That(StateOf(heard: now - 1, estimated: now - 1), Is.EqualTo(FeederState.Ok));
        Assert.That(StateOf(heard: now - 672, estimated: now - 672), Is.EqualTo(FeederState.Silent));
        Assert.That(StateOf(heard: now - 1, estimated: now - 672), Is.EqualTo(FeederState.Waiting));

        static FeederState StateOf(int heard, int estimated) => new FeederRecord(
            "f",
            1,
            Hear(Hear(Hear(Ledger.Open(Timetable), "check", heard, 0), "a", heard, 0), "b", heard, 0),
            new LatestStep(StepAt(estimated), Clock(0), "converged", "", 0)).StateAt(Clock(1));
    }

    private static Instant Clock(int second) => Instant.FromUnixTimeSeconds(1_800_000_000 + second);

    private static Ledger Hear(Ledger ledger, string meter, int step, int second) => ledger.Receive(
        new RowSet(
            TableKind.Readings,
            new Dictionary<SeriesKey, Series> { [new(meter, "v1")] = new([new(StepAt(step).ToUnixTimeMilliseconds(), 0, 230)]) }),
        new() { [meter] = StepAt(step) },
        Timetable,
        Settings,
        Clock(second));
}
