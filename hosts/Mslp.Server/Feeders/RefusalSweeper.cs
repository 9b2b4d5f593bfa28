using Mslp.Server.Storage;

namespace Mslp.Server.Feeders;

/// <summary>
/// Takes in the refused messages that no upload did: after a crash, a change of the server's options, or a race with the upload.
/// </summary>
internal sealed class RefusalSweeper(RefusalStore refusals, Ingestion ingestion, Startup startup, ILogger<RefusalSweeper> log)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await startup.Finished;
        using var timer = new PeriodicTimer(TimeSpan.FromMinutes(1));
        do
        {
            try
            {
                await refusals.TrimAbsent();
                foreach (var feeder in await refusals.FeedersWithOutdated())
                {
                    await Retake(feeder);
                }
            }
            catch (Exception failure) when (Database.IsOutage(failure))
            {
                // The sweeper of estimates reports a lost store.
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private async Task Retake(string feeder)
    {
        try
        {
            await ingestion.Retake(feeder);
        }
        catch (Exception failure) when (!Database.IsOutage(failure))
        {
            log.FeederFailed(null, feeder, Log.OneLine($"its refused rows cannot be read again. {failure.Message}"));
        }
    }
}
