using Mslp.Server.Storage;

namespace Mslp.Server.Estimation;

/// <summary>
/// Wakes the feeders that the store shows as due: after a restart or a takeover, and when a grace period or a retry's wait ends.
/// </summary>
internal sealed class Sweeper(FeederStore feeders, IFeederDispatch dispatch, IClock clock, ILogger<Sweeper> log) : BackgroundService
{
    /// <summary>How often every live feeder is woken, so that one which has just moved here fits its day before its next reading.</summary>
    private static readonly Duration RollCallPeriod = Duration.FromMinutes(2);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        var wasReachable = true;
        var nextRollCall = Instant.MinValue;
        do
        {
            try
            {
                var now = clock.GetCurrentInstant();
                var wanted = await feeders.Due(now);
                if (now >= nextRollCall)
                {
                    wanted.AddRange(await feeders.Live(now));
                    nextRollCall = now + RollCallPeriod;
                }

                foreach (var feeder in wanted.Where(dispatch.IsHere))
                {
                    dispatch.Wake(feeder, hasNews: false);
                }

                if (!wasReachable)
                {
                    log.StoreBack();
                }

                wasReachable = true;
            }
            catch (Exception failure) when (Database.IsOutage(failure))
            {
                if (wasReachable)
                {
                    log.StoreLost(failure.Message);
                }

                wasReachable = false;
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }
}
