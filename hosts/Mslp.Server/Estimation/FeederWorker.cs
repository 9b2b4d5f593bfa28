using Mslp.Server.Feeders;
using Mslp.Server.Storage;

namespace Mslp.Server.Estimation;

/// <summary>Works off one feeder's ledger, a slice at a time, and then fits the day that its next step will need.</summary>
internal sealed class FeederWorker(
    string id, IServiceProvider services, FeederStore feeders, WorkQueue queue, IClock clock, ILogger<FeederWorker> log)
{
    /// <summary>How long a worker that nothing wakes keeps its fitted day.</summary>
    public static readonly Duration IdleLife = Duration.FromHours(3);

    private readonly FeederEstimator estimator = ActivatorUtilities.CreateInstance<FeederEstimator>(services, id);
    private readonly Lock gate = new();
    private Task running = Task.CompletedTask;
    private CancellationTokenSource? waitingToFit;
    private bool isRunning;
    private bool isWoken;
    private volatile bool isStopped;

    public void Wake()
    {
        lock (gate)
        {
            isWoken = true;
            waitingToFit?.Cancel();
            if (!isRunning && !isStopped)
            {
                isRunning = true;

                // The work outlives the request or the grain call that woke it.
                using (ExecutionContext.SuppressFlow())
                {
                    running = Task.Run(Run);
                }
            }
        }
    }

    /// <summary>Ends after the slice in hand. What is still owed stays in the ledger.</summary>
    public Task Stop()
    {
        lock (gate)
        {
            isStopped = true;
            waitingToFit?.Cancel();
            return running;
        }
    }

    private async Task Run()
    {
        while (TakeWake())
        {
            try
            {
                var urgency = Urgency.Live;
                while (!isStopped
                    && await queue.Run(urgency, () => isStopped ? Task.FromResult(false) : estimator.MakeSlice(), CancellationToken.None))
                {
                    urgency = Urgency.Backlog;
                }

                await FitAhead();
            }
            catch (Exception failure)
            {
                await Record(failure);
            }
        }
    }

    private bool TakeWake()
    {
        lock (gate)
        {
            (isRunning, isWoken) = (isWoken && !isStopped, false);
            return isRunning;
        }
    }

    private async Task FitAhead()
    {
        using var interruption = new CancellationTokenSource();
        lock (gate)
        {
            if (isWoken || isStopped || !estimator.CanFitAhead)
            {
                return;
            }

            waitingToFit = interruption;
        }

        Task fitting = queue.Run(Urgency.Ahead, estimator.FitAhead, interruption.Token);

        // A fit that fails now fails again when its step is due, and is reported then.
        await fitting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        lock (gate)
        {
            waitingToFit = null;
        }
    }

    private async Task Record(Exception failure)
    {
        try
        {
            if (await feeders.Find(id) is { } feeder)
            {
                log.FeederFailed(failure is Api.Refusal || Database.IsOutage(failure) ? null : failure, id, Log.OneLine(failure.Message));
                await feeders.Change(
                    id, feeder.Revision, Durability.Repeatable, ledger => ledger.Fail(failure.Message, clock.GetCurrentInstant()));
            }
        }
        catch (Exception second)
        {
            // The ledger still shows the work as due, and the sweeper reports a lost store once for all feeders.
            if (!Database.IsOutage(second))
            {
                log.FeederFailed(second, id, Log.OneLine(second.Message));
            }
        }
    }
}
