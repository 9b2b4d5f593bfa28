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
    private (Urgency Urgency, CancellationTokenSource Interruption)? waiting;
    private bool isRunning;
    private bool isWoken;
    private bool hasNews;
    private volatile bool isStopped;

    /// <param name="withNews">Whether there may be a new step. A mere reminder does not cost a backlog its place in the queue.</param>
    public void Wake(bool withNews)
    {
        lock (gate)
        {
            (isWoken, hasNews) = (true, hasNews || withNews || estimator.GraceEnds <= clock.GetCurrentInstant());
            if (waiting is var (urgency, interruption) && (hasNews || urgency == Urgency.Ahead))
            {
                interruption.Cancel();
            }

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
            waiting?.Interruption.Cancel();
            return running;
        }
    }

    private async Task Run()
    {
        while (TakeWake())
        {
            try
            {
                var isDue = await queue.Run(Urgency.Live, () => MakeSlice(Urgency.Live), CancellationToken.None);
                while (isDue)
                {
                    isDue = await RunUnlessWoken(Urgency.Backlog, () => MakeSlice(Urgency.Backlog));
                }

                // A fit that fails now fails again when its step is due, and is reported then.
                await ((Task)RunUnlessWoken(Urgency.Ahead, estimator.FitAhead)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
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
            (isRunning, isWoken, hasNews) = (isWoken && !isStopped, false, false);
            return isRunning;
        }
    }

    private Task<bool> MakeSlice(Urgency urgency) => isStopped ? Task.FromResult(false) : estimator.MakeSlice(urgency);

    /// <returns>False when it gave up its place in the queue, to look at what has come.</returns>
    private async Task<bool> RunUnlessWoken(Urgency urgency, Func<Task<bool>> work)
    {
        using var interruption = new CancellationTokenSource();
        lock (gate)
        {
            if (hasNews || isStopped || (urgency == Urgency.Ahead && (isWoken || !estimator.CanFitAhead)))
            {
                return false;
            }

            waiting = (urgency, interruption);
        }

        try
        {
            return await queue.Run(urgency, work, interruption.Token).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        }
        catch (OperationCanceledException) when (interruption.IsCancellationRequested)
        {
            return false;
        }
        finally
        {
            lock (gate)
            {
                waiting = null;
            }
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
