using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Mslp.Estimation;

/// <summary>
/// Runs tasks on threads that each own a state, and streams their results in the order of the tasks. Only a few tasks are ever
/// ahead of the reader, which bounds memory. With one worker everything runs on the reader's thread.
/// </summary>
internal sealed class OrderedWork<TTask, TResult, TState>(
    IEnumerable<TTask> tasks, int workers, Func<TState> makeState, Func<TTask, TState, IEnumerable<TResult>> run) : IDisposable
    where TState : IDisposable
{
    private readonly BlockingCollection<Slot> waiting = [];
    private readonly CancellationTokenSource stop = new();
    private readonly List<Thread> threads = [];

    public IEnumerable<TResult> Results(CancellationToken cancellation)
    {
        foreach (var result in workers <= 1 ? OnThisThread() : OnWorkers(cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return result;
        }
    }

    public void Dispose()
    {
        stop.Cancel();
        waiting.CompleteAdding();
        threads.ForEach(thread => thread.Join());
        stop.Dispose();
        waiting.Dispose();
    }

    private IEnumerable<TResult> OnThisThread()
    {
        using var state = makeState();
        foreach (var result in tasks.SelectMany(task => run(task, state)))
        {
            yield return result;
        }
    }

    private IEnumerable<TResult> OnWorkers(CancellationToken cancellation)
    {
        threads.AddRange(Enumerable.Range(0, workers).Select(_ => new Thread(Work) { IsBackground = true, Name = "mslp worker" }));
        threads.ForEach(thread => thread.Start());
        var ahead = new Queue<Slot>();
        using var next = tasks.GetEnumerator();
        while (true)
        {
            while (ahead.Count < 2 * workers && next.MoveNext())
            {
                var slot = new Slot(next.Current);
                ahead.Enqueue(slot);
                waiting.Add(slot, cancellation);
            }

            if (!ahead.TryDequeue(out var first))
            {
                yield break;
            }

            foreach (var result in first.Results.GetConsumingEnumerable(cancellation))
            {
                yield return result;
            }

            first.Error?.Throw();
        }
    }

    private void Work()
    {
        TState? state = default;
        foreach (var slot in waiting.GetConsumingEnumerable().TakeWhile(_ => !stop.IsCancellationRequested))
        {
            try
            {
                state ??= makeState();
                foreach (var result in run(slot.Task, state).TakeWhile(_ => !stop.IsCancellationRequested))
                {
                    slot.Results.Add(result);
                }
            }
            catch (Exception error)
            {
                slot.Error = ExceptionDispatchInfo.Capture(error);
            }

            slot.Results.CompleteAdding();
        }

        state?.Dispose();
    }

    private sealed class Slot(TTask task)
    {
        public TTask Task => task;

        public BlockingCollection<TResult> Results { get; } = [];

        public ExceptionDispatchInfo? Error { get; set; }
    }
}
