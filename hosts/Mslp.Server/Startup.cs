namespace Mslp.Server;

/// <summary>
/// Holds requests and messages until the cases of the command line are in the store. Whoever has had one answer can then rely on those
/// feeders, while an address that is taken is still found before the import and not after it.
/// </summary>
internal sealed class Startup(IHostApplicationLifetime lifetime) : IMiddleware
{
    private readonly TaskCompletionSource finished = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Finished => finished.Task.WaitAsync(lifetime.ApplicationStopping);

    public void Finish() => finished.SetResult();

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        await Finished;
        await next(context);
    }
}
