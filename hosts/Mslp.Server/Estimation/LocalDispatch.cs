namespace Mslp.Server.Estimation;

/// <summary>The workers of a server that stands alone.</summary>
internal sealed class LocalDispatch(IServiceProvider services, IClock clock) : BackgroundService, IFeederDispatch
{
    private readonly Dictionary<string, (FeederWorker Worker, Instant WokenAt)> workers = [];
    private bool isStopped;

    public bool IsHere(string feeder) => true;

    public void Wake(string feeder, bool hasNews = true)
    {
        lock (workers)
        {
            if (!isStopped)
            {
                var worker = workers.GetValueOrDefault(feeder).Worker ?? ActivatorUtilities.CreateInstance<FeederWorker>(services, feeder);
                workers[feeder] = (worker, clock.GetCurrentInstant());
                worker.Wake(hasNews);
            }
        }
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        lock (workers)
        {
            isStopped = true;
        }

        await Retire(Instant.MaxValue).WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMinutes(10));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await Retire(clock.GetCurrentInstant() - FeederWorker.IdleLife).WaitAsync(stoppingToken);
        }
    }

    private Task Retire(Instant wokenBefore)
    {
        lock (workers)
        {
            var idle = workers.Where(pair => pair.Value.WokenAt < wokenBefore).ToList();
            idle.ForEach(pair => workers.Remove(pair.Key));
            return Task.WhenAll(idle.Select(pair => pair.Value.Worker.Stop()));
        }
    }
}
