using Mslp.Server.Api;
using Mslp.Server.Feeders;
using Mslp.Server.Storage;

namespace Mslp.Server;

/// <summary>Whether this server can take rows, which needs a store and a temporary folder that can both be written.</summary>
internal sealed class Health
{
    /// <summary>Anyone may ask, so one trial serves all who do within this time.</summary>
    private static readonly Duration TrialLife = Duration.FromMilliseconds(500);

    /// <summary>A full disk may still have room for the trial's one row, so a refused write counts for this long.</summary>
    private static readonly Duration RefusalLife = Duration.FromSeconds(10);

    private static readonly Duration LogPause = Duration.FromMinutes(1);

    private readonly Database database;
    private readonly IClock clock;
    private readonly ILogger<Health> log;
    private readonly Lock gate = new();
    private (Task Outcome, Instant At) trial = (Task.CompletedTask, Instant.MinValue);
    private Instant refusedAt = Instant.MinValue;
    private Instant loggedAt = Instant.MinValue;

    public Health(Database database, IClock clock, ILogger<Health> log)
    {
        (this.database, this.clock, this.log) = (database, clock, log);
        database.RefusedWrite += failure => Report($"The store refuses to write: {failure.Message}", isStore: true);
    }

    /// <summary>Throws what a request would meet.</summary>
    public async Task Check()
    {
        Task outcome;
        lock (gate)
        {
            var now = clock.GetCurrentInstant();
            trial = trial.Outcome.IsCompleted && trial.At + TrialLife < now ? (Task.Run(Try), now) : trial;
            outcome = refusedAt + RefusalLife > now
                ? throw new Refusal(StatusCodes.Status503ServiceUnavailable, "The store refuses to write. The log has the cause.")
                : trial.Outcome;
        }

        await outcome.WaitAsync(TimeSpan.FromSeconds(5));
    }

    private async Task Try()
    {
        await database.Write(Durability.Repeatable, sql => sql.Run($"UPDATE mslp_store SET checked_at = {clock.GetCurrentInstant()}"));
        try
        {
            using var scratch = new Scratch();
            await File.WriteAllBytesAsync(scratch.NewPath(), new byte[1 << 12]);
        }
        catch (IOException failure)
        {
            Report(failure.Message, isStore: false);
            throw new Refusal(StatusCodes.Status503ServiceUnavailable, "The temporary folder cannot be written. The log has the cause.");
        }
    }

    private void Report(string cause, bool isStore)
    {
        lock (gate)
        {
            var now = clock.GetCurrentInstant();
            refusedAt = isStore ? now : refusedAt;
            if (loggedAt + LogPause < now)
            {
                loggedAt = now;
                log.Unhealthy(Log.OneLine(cause));
            }
        }
    }
}
