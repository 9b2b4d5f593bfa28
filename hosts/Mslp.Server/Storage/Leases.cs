namespace Mslp.Server.Storage;

/// <summary>Gives a duty to one server of a cluster at a time, for as long as it keeps asking.</summary>
internal sealed class Leases(Database database, IClock clock)
{
    public static readonly Duration Term = Duration.FromSeconds(10);

    private readonly string holder = Guid.NewGuid().ToString("N");

    /// <summary>Takes or renews a lease, and says whether this server now holds it.</summary>
    public async Task<bool> Hold(string name)
    {
        var now = clock.GetCurrentInstant();
        return !database.IsShared || await database.Write(Durability.Repeatable, sql => sql.Run($"""
            INSERT INTO leases VALUES ({name}, {holder}, {now + Term})
            ON CONFLICT (name) DO UPDATE SET holder = excluded.holder, expires_at = excluded.expires_at
            WHERE leases.holder = excluded.holder OR leases.expires_at < {now}
            """)) == 1;
    }
}
