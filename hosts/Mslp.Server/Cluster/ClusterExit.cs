namespace Mslp.Server.Cluster;

/// <summary>
/// Ends a running server that the cluster has declared dead. Orleans would abort the process with a stack dump, also when a server
/// that has failed to join, or is stopping, marks itself dead.
/// </summary>
internal sealed class ClusterExit(IHostApplicationLifetime lifetime) : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        lifetime.ApplicationStarted.Register(() =>
        {
            if (!lifetime.ApplicationStopping.IsCancellationRequested)
            {
                Console.Error.WriteLine($"error: this server has left its cluster. {Log.OneLine($"{context} {exception?.Message}")}");
                Environment.Exit(1);
            }
        });
}
