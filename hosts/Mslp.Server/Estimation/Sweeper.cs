using Mslp.Server.Storage;

namespace Mslp.Server.Estimation;

/// <summary>
/// Wakes the feeders that the store shows as due: after a restart or a takeover, and when a grace period or a retry's wait ends.
/// </summary>
internal sealed class Sweeper(FeederStore feeders, IFeederDispatch dispatch, IClock clock, ILogger<Sweeper> log) : BackgroundService
{
    /// <summary>How often every live feeder is woken, so that one which has just moved here fits its day before its next reading.</summary>
    private static readonly Duration RollCallPeriod = Duration.FromMinutes(2);

    /// <summary>How long a feeder that stays due is left alone, so that a fleet with a backlog is not woken every second.</summary>
    private static readonly Duration ReminderPause = Duration.FromSeconds(5);

    private Dictionary<(string Feeder, Instant DueAt), Instant> reminded = [];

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
                reminded = (await feeders.Due(now)).Where(due => dispatch.IsHere(due.Feeder)).ToDictionary(
                    due => due, due => reminded.TryGetValue(due, out var last) && now - last < ReminderPause ? last : now);
                var wanted = reminded.Where(pair => pair.Value == now).Select(pair => pair.Key.Feeder).ToList();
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
