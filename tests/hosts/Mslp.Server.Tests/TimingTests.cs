using Microsoft.Extensions.DependencyInjection;
using Mslp.Results;
using Mslp.Server.Estimation;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

/// <summary>When steps are estimated, revised and forgotten.</summary>
internal sealed class TimingTests
{
    private static Village Village => SharedRig.Village;

    [Test]
    public async Task A_step_that_lacks_a_meter_is_estimated_after_the_grace_period()
    {
        await using var server = await TestServer.Start(settings => settings with { Grace = Duration.FromMilliseconds(200) });
        await server.Add("f", Village.Files(1));
        var most = Village.Readings.At(StepAt(1)).Where(row => row.Split(',')[1] != Village.FarMeter);

        await server.Report("f", most);
        var without = await server.Settled("f", 2);
        Assert.That((string?)(await server.Status("f"))["silent_meters"]![0]!["meter"], Is.EqualTo(Village.FarMeter));

        await server.Report("f", Village.Readings.At(StepAt(1)));
        var with = await server.Settled("f", 2);
        Assert.That(with, Is.Not.EqualTo(without));
        Client.AssertSameVoltages(with, Batch(Village.Files(2)));
    }

    [Test]
    public async Task A_row_beyond_the_horizon_is_stored_and_revises_its_step_only_on_request()
    {
        await using var server = await TestServer.Start(settings => settings with { Horizon = Duration.FromMinutes(30) });
        await server.Add("f", Village.Files(6));
        var before = await server.Settled("f", 6);

        var receipt = await server.Report("f", Village.Readings.At(From).Raised(1));
        Assert.That(receipt.Body, Does.Contain("older than the horizon"));
        Assert.That((await server.Settled("f", 6)).Split('\n')[1], Is.EqualTo(before.Split('\n')[1]));

        (await server.Post($"/api/feeders/f/revise?from={CsvWriter.Format(From)}", "")).Succeeded();
        Assert.That((await server.Settled("f", 6)).Split('\n')[1], Is.Not.EqualTo(before.Split('\n')[1]));
    }

    [Test]
    public async Task A_day_is_fitted_once_and_before_its_first_reading()
    {
        await using var server = await TestServer.Start();
        await server.Add("f", Village.Files(6));
        await server.Settled("f", 6);
        await server.Report("f", Village.Readings.Between(StepAt(6), StepAt(8)));
        await Programs.Until(async () => await server.Metric("mslp_fit_seconds_count") == 2, "the next day is fitted");

        await server.Report("f", Village.Readings.At(StepAt(8)));

        Client.AssertSameVoltages(await server.Settled("f", 9), Batch(Village.Files(9)));
        Assert.That(await server.Metric("mslp_fit_seconds_count"), Is.EqualTo(2));
    }

    [Test]
    public async Task A_backlog_of_a_year_does_not_hold_up_another_feeder()
    {
        await using var server = await TestServer.Start(settings => settings with { Jobs = 1, Grace = Duration.Zero });
        await server.Add("behind", Village.Files(1));
        await server.Post("/api/feeders/behind/readings", $"time,meter,v1\n2026-03-17T00:00:00Z,{Village.FarMeter},230");

        await server.Add("live", Village.Files(2));
        await server.Settled("live", 2);

        Assert.That((long)(await server.Status("behind"))["owed_steps"]!, Is.Positive);
    }

    [Test]
    public async Task A_new_step_does_not_wait_for_the_revision_that_late_history_causes()
    {
        await using var server = await TestServer.Start(settings => settings with { Jobs = 1 });
        var files = Village.Files(10);
        await server.Add("f", files);
        await server.Settled("f", 10);
        var (queue, fits) = (server.Services.GetRequiredService<WorkQueue>(), await server.Metric("mslp_fit_seconds_count"));

        // Stands for a fleet's other revisions: more than can be done before the test ends, and all ahead of this feeder's.
        using var busy = new CancellationTokenSource();
        _ = Enumerable.Range(0, 10_000).Select(_ => queue.Run(Urgency.Backlog, Pause, busy.Token)).ToList();
        var late = Village.History.Between(From - Duration.FromDays(2), From - Duration.FromDays(1));
        await server.Report("f", late.Raised(1), "history");
        await server.Report("f", Village.Readings.At(StepAt(10)));
        await Programs.Until(
            async () => (string?)(await server.Status("f"))["latest"]!["time"] == CsvWriter.Format(StepAt(10)), "the new step is made");

        Assert.That((long)(await server.Status("f"))["owed_steps"]!, Is.EqualTo(11));
        Assert.That(await server.Metric("mslp_fit_seconds_count"), Is.EqualTo(fits));
        await busy.CancelAsync();
        files = Village.Files(11);
        files["history.csv"] = (late with { Rows = [.. Village.History.Before(From).Rows.Except(late.Rows), .. late.Raised(1).Rows] })
            .ToString();
        Client.AssertSameVoltages(await server.Settled("f", 11), Batch(files));

        static async Task<int> Pause()
        {
            await Task.Delay(50);
            return 0;
        }
    }

    [Test]
    public async Task Work_that_never_ends_gives_up_its_core()
    {
        var (queue, release) = (new WorkQueue(1, TimeSpan.FromMilliseconds(20)), new TaskCompletionSource<int>());
        var stuck = queue.Run(Urgency.Live, () => release.Task, CancellationToken.None);

        Assert.That(
            await queue.Run(Urgency.Backlog, () => Task.FromResult(7), CancellationToken.None).WaitAsync(TimeSpan.FromMinutes(1)),
            Is.EqualTo(7));
        Assert.That(stuck.IsCompleted, Is.False);
    }

    [Test]
    public async Task Live_steps_go_before_backlogs_and_backlogs_before_fitting_ahead()
    {
        var (queue, release, order) = (new WorkQueue(1, Timeout.InfiniteTimeSpan), new TaskCompletionSource<int>(), new List<Urgency>());
        Task[] work =
        [
            queue.Run(Urgency.Live, () => release.Task, CancellationToken.None),
            .. new[] { Urgency.Ahead, Urgency.Backlog, Urgency.Live }.Select(
                urgency => queue.Run(urgency, () => Note(urgency), CancellationToken.None)),
        ];
        release.SetResult(0);
        await Task.WhenAll(work);

        Assert.That(order, Is.EqualTo([Urgency.Live, Urgency.Backlog, Urgency.Ahead]));

        Task<int> Note(Urgency urgency)
        {
            order.Add(urgency);
            return Task.FromResult(0);
        }
    }

    [Test]
    public async Task Retention_deletes_only_what_is_older()
    {
        await using var server = await TestServer.Start(settings => settings with { Retention = Duration.FromDays(60) });
        var (files, old, kept) = (
            Village.Files(1), CsvWriter.Format(From - Duration.FromDays(62)), CsvWriter.Format(From - Duration.FromDays(59)));
        var row = Village.Readings.At(From).Rows[0][old.Length..];
        await server.Add("f", files);
        await server.Report("f", Village.Readings with { Rows = [old + row, kept + row] });

        await server.Report("f", Village.Readings.At(StepAt(1)));
        await server.Settled("f", 2);

        Assert.That(
            (await server.Get($"/api/feeders/f/readings?to={CsvWriter.Format(From - Duration.FromDays(30))}")).Body,
            Does.Contain(kept).And.Not.Contain(old));
    }
}
