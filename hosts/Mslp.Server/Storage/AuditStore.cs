using Mslp.Server.Feeders;

namespace Mslp.Server.Storage;

/// <summary>
/// The audits in use, so that a restart or a takeover need not repeat them. They can always be made again from the rows.
/// </summary>
internal sealed class AuditStore(Database database)
{
    /// <summary>Deletes the audits that a change of rows has made wrong. It belongs in the transaction that takes that news.</summary>
    public static Task Outdate(Sql sql, string feeder, Instant changedFrom) =>
        sql.Run($"DELETE FROM audits WHERE feeder = {feeder} AND midnight > {changedFrom}");

    /// <param name="midnight">The end of the past that it looked at.</param>
    /// <param name="basis">All else that its result depends on, but for the rows.</param>
    public async Task<AuditResult?> Find(string feeder, Instant midnight, string basis) =>
        await database.Read(sql => sql.First(
            $"SELECT data FROM audits WHERE feeder = {feeder} AND midnight = {midnight} AND basis = {basis}", row => row.GetBlob(0)))
            is { } data ? AuditJson.Read(data) : null;

    /// <param name="ledger">As it was before the rows were read. If the work has been taken again since, they may have changed.</param>
    public Task Save(string feeder, Instant midnight, string basis, AuditResult result, Ledger ledger)
    {
        var data = AuditJson.Write(result);
        return database.Write(Durability.Repeatable, async sql =>
        {
            if ((await FeederStore.Lock(sql, feeder))?.Ledger.Claim == ledger.Claim)
            {
                await sql.Run($"""
                    DELETE FROM audits WHERE feeder = {feeder} AND midnight < {midnight - Duration.FromDays(8)};
                    INSERT INTO audits VALUES ({feeder}, {midnight}, {basis}, {data})
                    ON CONFLICT (feeder, midnight) DO UPDATE SET basis = excluded.basis, data = excluded.data
                    """);
            }
        });
    }
}
