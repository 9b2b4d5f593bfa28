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

        var (history, readings) = (recording.LateHistory, recording.ReadingsAt(step += Recording.Step));
        await Round("with late history, so two days are fitted again", step, async id =>
        {
            await Post(id, "history", history);
            await Post(id, "readings", readings);
        });
        await Readings("ordinary round", step += Recording.Step);
        resident = Math.Max(resident, server.ResidentBytes);

        await server.Start();
        fitsBefore = 0;
        await Readings("after kill -9, so every feeder is loaded and fitted", step + Recording.Step);

        Console.WriteLine(
            $"\nResident memory a feeder, above the empty server's {empty / 1e6:0} MB: {(resident - empty) / 1e6 / feeders:0.00} MB");
        Console.WriteLine(server.SqliteBytes > 0 ? $"Store a feeder: {server.SqliteBytes / 1e6 / feeders:0.00} MB" : "");
    }

    private Task Readings(string name, DateTime step)
    {
        var rows = recording.ReadingsAt(step);
        return Round(name, step, id => Post(id, "readings", rows));
    }

    private Task<string> Post(string id, string kind, string rows) =>
        server.Send(HttpMethod.Post, $"/api/feeders/{id}/{kind}", new StringContent(rows, Encoding.UTF8, "text/csv"));

    private async Task Round(string name, DateTime step, Func<string, Task> send)
    {
        var (sentAt, processor, watch) = (new DateTime[feeders], server.ProcessorTime, Stopwatch.StartNew());
        await Parallel.ForAsync(0, feeders, new ParallelOptions { MaxDegreeOfParallelism = Senders }, async (feeder, _) =>
        {
            sentAt[feeder] = DateTime.UtcNow;
            await send($"{feeder}");
        });
        var sending = watch.Elapsed.TotalSeconds;
        while ((long)(await server.Get("/api/fleet"))["due"]! > 0)
        {
            await Task.Delay(100);
        }

        var (seconds, used, fits) = (
            watch.Elapsed.TotalSeconds, server.ProcessorTime - processor, await server.Metric("mslp_fit_seconds_count"));
        var latencies = await Latencies(step, sentAt);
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

    /// <summary>Also checks that every feeder really has the round's estimate.</summary>
    private async Task<List<double>> Latencies(DateTime step, DateTime[] sentAt)
    {
        var latencies = new List<double>();
        for (var next = "/api/feeders?limit=1000"; next is not null;)
        {
            var page = await server.Get(next);
            foreach (var feeder in page["items"]!.AsArray())
            {
                var latest = feeder!["latest"];
                if ((string?)latest?["time"] != Recording.Format(step) || (string?)latest["status"] is not ("converged" or "stage-limit"))
                {
                    throw new InvalidOperationException($"A feeder has no estimate for {Recording.Format(step)}: {feeder}");
                }

                var sent = sentAt[int.Parse((string)feeder["id"]!, CultureInfo.InvariantCulture)];
                latencies.Add(((DateTime)latest["made_at"]! - sent).TotalSeconds);
            }

            next = (string?)page["next"];
        }

        return latencies.Count == feeders ? [.. latencies.Order()] : throw new InvalidOperationException("The store did not start empty.");
    }
}
