using Mslp.Cases;
using Mslp.Cases.Networks;
using Mslp.Engine.Simulation;
using Mslp.Engine.Simulation.Events;
using Mslp.Engine.Simulation.Records;
using Mslp.Server.Feeders;
using Mslp.Server.Rows;
using Mslp.Server.Storage;

namespace Mslp.Server;

/// <summary>
/// Plays the demo case into the server a step at a time, as meters would. At its end it begins again on the following days.
/// </summary>
internal sealed class DemoReplay(Registry registry, Ingestion ingestion, FeederStore feeders, IClock clock, ILogger<DemoReplay> log)
    : BackgroundService
{
    public const string Id = "demo";

    /// <summary>Two meters lie behind it, so the outage cannot pass for a dead channel.</summary>
    private const string FusedLine = "line.l1_10";

    private static readonly TimeSpan Pace = TimeSpan.FromSeconds(2);

    /// <summary>So that the first page has a curve to show.</summary>
    private static readonly Duration HeadStart = Duration.FromHours(16);

    /// <summary>A fuse blows a few steps after the page opens, and is mended while its reader still looks.</summary>
    private static readonly Duration OutageLength = Duration.FromHours(3);

    private readonly TaskCompletionSource<(Timetable, ImmutableArray<RowSet>)> begun = new();

    public async Task Begin()
    {
        using var scratch = new Scratch();
        var folder = scratch.NewPath();
        var options = new SimulationOptions { Faults = [RecordFault.MeterPhases] };
        var fuse = new WantedEvent(EventKind.PhaseLost)
        {
            Element = FusedLine,
            Start = options.From + HeadStart + Duration.FromHours(1),
            Lasts = OutageLength,
        };
        DemoCase.Write(folder, options with { Events = [fuse] });
        var demo = LiveCase.Read(Path.Combine(folder, Candidate.CaseFile), null, NetworkReaders.BuiltIn);
        await registry.AddFolder(Id, folder, demo.Timetable.From + HeadStart);
        begun.SetResult((demo.Timetable, demo.ReadOwnRows().Rows));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var (timetable, tables) = await begun.Task.WaitAsync(stoppingToken);
        var end = tables.Where(rows => rows.Kind == TableKind.Readings).SelectMany(rows => rows.Series.Values)
            .Max(series => series.Last) + timetable.Step;
        using var timer = new PeriodicTimer(Pace);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                if ((await feeders.Find(Id))?.Ledger.HeardUntil is { } step && step < clock.GetCurrentInstant())
                {
                    var shift = (end - timetable.From) * (long)((step - timetable.From) / (end - timetable.From));
                    foreach (var rows in tables)
                    {
                        await ingestion.TakeAll(Id, Shifted(rows.Between(step - shift, step - shift + timetable.Step), shift));
                    }
                }
            }
            catch (Exception failure)
            {
                log.FeederFailed(null, Id, Log.OneLine(failure.Message));
            }
        }
    }

    private static RowSet Shifted(RowSet rows, Duration shift)
    {
        return rows with { Series = rows.Series.ToDictionary(pair => pair.Key, pair => new Series([.. pair.Value.Cells.Select(Later)])) };

        Cell Later(Cell cell) => cell with { Time = cell.Time + (long)shift.TotalMilliseconds };
    }
}
