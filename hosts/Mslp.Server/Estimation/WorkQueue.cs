namespace Mslp.Server.Estimation;

/// <summary>What goes first when the cores are busy.</summary>
internal enum Urgency
{
    /// <summary>The newest steps of a feeder that keeps up.</summary>
    Live,

    /// <summary>A slice of a backlog or a revision.</summary>
    Backlog,

    /// <summary>Fitting a day before its first step is due.</summary>
    Ahead,
}

/// <summary>Shares the cores between feeders: by urgency, then in order of arrival.</summary>
/// <param name="jobs">How many pieces of work run at once.</param>
/// <param name="patience">Work that takes longer no longer counts, so that a huge feeder or a hung plugin blocks no other.</param>
internal sealed class WorkQueue(int jobs, TimeSpan patience)
{
    /// <summary>How many overlong pieces of work may run beside each counted one. This bounds threads and memory.</summary>
    public const int OverrunsPerJob = 4;

    private readonly PriorityQueue<TaskCompletionSource, (Urgency, long)> waiting = new();
    private long arrivals;
    private int counted;
    private int running;

    public async Task<T> Run<T>(Urgency urgency, Func<Task<T>> work, CancellationToken cancel)
    {
        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Change(() => waiting.Enqueue(turn, (urgency, arrivals++)));
        await using (cancel.Register(() => turn.TrySetCanceled(cancel)))
        {
            await turn.Task;
        }

        Task task = Task.Run(work, CancellationToken.None);
        await task.WaitAsync(patience, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Change(() => counted--);
        try
        {
            return await (Task<T>)task;
        }
        finally
        {
            Change(() => running--);
        }
    }

    private void Change(Action change)
    {
        lock (waiting)
        {
            change();
            while (counted < jobs && running < jobs * (1 + OverrunsPerJob) && waiting.TryDequeue(out var next, out _))
            {
                if (next.TrySetResult())
                {
                    (counted, running) = (counted + 1, running + 1);
                }
            }
        }
    }
}
