using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Mslp.Benchmarks.Fleet;

/// <summary>A round is one step's readings for every feeder, sent at once, and lasts until the last estimate is stored.</summary>
internal sealed class FleetRun(ServerUnderTest server, Recording recording, int feeders)
{
    private const int Senders = 16;

    private double fitsBefore;

    public async Task Run()
    {
        await server.Start();
        var (empty, zip, step) = (server.ResidentBytes, recording.Zip(), recording.FirstStep);
        Console.WriteLine(
            $"{feeders} feeders on {Environment.ProcessorCount} cores. Latency is from sending a feeder's readings to its estimate.\n");
        Console.WriteLine(
            "| Round | Seconds | Server's CPU seconds | Fits | Requests a second | Median latency, s | 99th percentile, s | Resident MB |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");

        await Round("adding the cases", step, id => server.Send(HttpMethod.Put, $"/api/feeders/{id}", new ByteArrayContent(zip)));
        await Readings("first ordinary round", step += Recording.Step);
        await Readings("ordinary round", step += Recording.Step);
        var resident = server.ResidentBytes;
        await Readings("last round of a day", step += Recording.Step);
        await FittingAhead();
        await Readings("midnight, fitted ahead", step += Recording.Step);

        await WithHistory("with history two days late, so two days are fitted again", recording.HistoryOf(2), step += Recording.Step);
        await WithHistory("with yesterday's history, so today is fitted again", recording.HistoryOf(1), step += Recording.Step);
        await Readings("ordinary round", step += Recording.Step);
        resident = Math.Max(resident, server.ResidentBytes);

        var watch = Stopwatch.StartNew();
        await server.Start();
        fitsBefore = await server.Metric("mslp_fit_seconds_count");
        Console.WriteLine(
            $"| kill -9, until it listens again | {watch.Elapsed.TotalSeconds:0.0} | {server.ProcessorTime.TotalSeconds:0.0} "
            + $"| {fitsBefore} | | | | {server.ResidentBytes / 1e6:0} |");
        await Readings("the round after that, so every feeder is loaded and fitted", step + Recording.Step);

        Console.WriteLine(
            $"\nResident memory a feeder, above the empty server's {empty / 1e6:0} MB: {(resident - empty) / 1e6 / feeders:0.00} MB");
        Console.WriteLine(server.SqliteBytes > 0 ? $"Store a feeder: {server.SqliteBytes / 1e6 / feeders:0.00} MB" : "");
    }

    private Task Readings(string name, DateTime step)
    {
        var rows = recording.ReadingsAt(step);
        return Round(name, step, id => Post(id, "readings", rows));
    }

    private Task WithHistory(string name, string history, DateTime step)
    {
        var readings = recording.ReadingsAt(step);
        return history.Contains('\n', StringComparison.Ordinal)
            ? Round(name, step, Send, isRevising: true)
            : Readings($"an ordinary round, since the case lacks the rows for one {name}", step);

        async Task Send(string id)
        {
            await Post(id, "history", history);
            await Post(id, "readings", readings);
        }
    }

    private Task<string> Post(string id, string kind, string rows) =>
        server.Send(HttpMethod.Post, $"/api/feeders/{id}/{kind}", new StringContent(rows, Encoding.UTF8, "text/csv"));

    private async Task Round(string name, DateTime step, Func<string, Task> send, bool isRevising = false)
    {
        var (sentAt, processor, watch) = (new DateTime[feeders], server.ProcessorTime, Stopwatch.StartNew());
        await Parallel.ForAsync(0, feeders, new ParallelOptions { MaxDegreeOfParallelism = Senders }, async (feeder, _) =>
        {
            sentAt[feeder] = DateTime.UtcNow;
            await send($"{feeder}");
        });
        var sending = watch.Elapsed.TotalSeconds;

        // A revision makes the newest step again, so the time at which it was first made must be seen before that.
        var madeAt = new DateTime?[feeders];
        for (var looked = TimeSpan.Zero; (long)(await server.Get("/api/fleet"))["due"]! > 0; await Task.Delay(100))
        {
            if (isRevising && madeAt.Contains(null) && (looked == TimeSpan.Zero || watch.Elapsed - looked > TimeSpan.FromSeconds(3)))
            {
                await NoteEstimates(step, madeAt);
                looked = watch.Elapsed;
            }
        }

        var (seconds, used, fits) = (
            watch.Elapsed.TotalSeconds, server.ProcessorTime - processor, await server.Metric("mslp_fit_seconds_count"));
        await NoteEstimates(step, madeAt);
        List<double> latencies =
        [
            .. madeAt.Select((made, feeder) => (made - sentAt[feeder])?.TotalSeconds
                ?? throw new InvalidOperationException($"Feeder {feeder} has no estimate for {Recording.Format(step)}.")).Order(),
        ];
        Console.WriteLine(
            $"| {name} | {seconds:0.0} | {used.TotalSeconds:0.0} | {fits - fitsBefore} | {feeders / sending:0} "
            + $"| {latencies[feeders / 2]:0.00} | {latencies[(feeders - 1) * 99 / 100]:0.00} | {server.ResidentBytes / 1e6:0} |");
        fitsBefore = fits;
    }

    private async Task FittingAhead()
    {
        var (processor, watch, fits) = (server.ProcessorTime, Stopwatch.StartNew(), fitsBefore);
        while ((fitsBefore = await server.Metric("mslp_fit_seconds_count")) < 2 * feeders)
        {
            await Task.Delay(250);
        }

        Console.WriteLine(
            $"| fitting the next day, between rounds | {watch.Elapsed.TotalSeconds:0.0} "
            + $"| {(server.ProcessorTime - processor).TotalSeconds:0.0} | {fitsBefore - fits} | | | | {server.ResidentBytes / 1e6:0} |");
    }

    /// <summary>Notes when each feeder's estimate of a step was made, unless that is known already.</summary>
    private async Task NoteEstimates(DateTime step, DateTime?[] madeAt)
    {
        for (var next = "/api/feeders?limit=1000"; next is not null;)
        {
            var page = await server.Get(next);
            foreach (var feeder in page["items"]!.AsArray())
            {
                if (feeder!["latest"] is { } latest && (string?)latest["time"] == Recording.Format(step)
                    && (string?)latest["status"] is "converged" or "stage-limit")
                {
                    madeAt[int.Parse((string)feeder["id"]!, CultureInfo.InvariantCulture)] ??= (DateTime)latest["made_at"]!;
                }
            }

            next = (string?)page["next"];
        }
    }
}
