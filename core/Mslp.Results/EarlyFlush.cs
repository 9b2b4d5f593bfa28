using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Microsoft.Win32.SafeHandles;

namespace Mslp.Results;

/// <summary>Sends open files to the disk every so often, so that the end of a long run does not wait for gigabytes.</summary>
internal sealed class EarlyFlush : IDisposable
{
    private readonly ConcurrentQueue<SafeFileHandle> files = [];
    private readonly Lock flushing = new();
    private readonly Timer timer;
    private readonly TimeSpan pause;
    private ExceptionDispatchInfo? failure;
    private bool isStopped;

    public EarlyFlush(TimeSpan pause)
    {
        (this.pause, timer) = (pause, new Timer(_ => Flush()));
        timer.Change(pause, Timeout.InfiniteTimeSpan);
    }

    /// <summary>Includes a file until it is closed.</summary>
    public void Add(SafeFileHandle file) => files.Enqueue(file);

    /// <summary>Stops, and throws what a flush met: the system tells of a failed write only once.</summary>
    public void Finish()
    {
        Dispose();
        failure?.Throw();
    }

    /// <summary>Waits for a flush that is under way, which keeps its file open.</summary>
    public void Dispose()
    {
        lock (flushing)
        {
            isStopped = true;
            timer.Dispose();
        }
    }

    private void Flush()
    {
        lock (flushing)
        {
            if (isStopped)
            {
                return;
            }

            foreach (var file in files)
            {
                try
                {
                    RandomAccess.FlushToDisk(file);
                }
                catch (ObjectDisposedException)
                {
                    // Its writer has finished with it.
                }
                catch (Exception error) when (error is IOException or UnauthorizedAccessException)
                {
                    failure ??= ExceptionDispatchInfo.Capture(error);
                }
            }

            timer.Change(pause, Timeout.InfiniteTimeSpan);
        }
    }
}
