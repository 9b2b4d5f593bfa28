using Mslp.Server.Feeders;

namespace Mslp.Server.Storage;

/// <summary>Names something that was made from a feeder's past.</summary>
/// <param name="Midnight">The end of that past.</param>
/// <param name="Basis">All else that it depends on, but for the rows.</param>
internal sealed record WeekKey(string Feeder, Instant Midnight, string Basis);

/// <summary>
/// The audits in use, and what plugins have learned for the week, so that neither a restart nor late history need repeat them. Both can
/// always be made again from the rows.
/// </summary>
internal sealed class WeekStore(Database database)
{
    private const string Audit = "audit";
    private const string Learned = "learned";

    /// <summary>Deletes what a change of rows has made wrong. It belongs in the transaction that takes that news.</summary>
    public static Task Outdate(Sql sql, string feeder, Instant changedFrom) =>
        sql.Run($"DELETE FROM weeks WHERE feeder = {feeder} AND midnight > {changedFrom}");

    public async Task<AuditResult?> FindAudit(WeekKey key) => await Find(Audit, key) is { } data ? AuditJson.Read(data) : null;

    public async Task<Dictionary<string, byte[]>> FindLearned(WeekKey key)
    {
        var learned = new Dictionary<string, byte[]>();
        if (await Find(Learned, key) is { } data)
        {
            using var reader = Blob.Open(data);
            for (var count = reader.Read7BitEncodedInt(); count > 0; count--)
            {
                learned[reader.ReadString()] = reader.ReadBytes(reader.Read7BitEncodedInt());
            }
        }

        return learned;
    }

    /// <param name="ledger">As it was before the rows were read. If the work has been taken again since, they may have changed.</param>
    public Task Save(WeekKey key, AuditResult result, Ledger ledger) => Save(Audit, key, AuditJson.Write(result), ledger);

    /// <inheritdoc cref="Save(WeekKey, AuditResult, Ledger)"/>
    public Task Save(WeekKey key, Dictionary<string, byte[]> learned, Ledger ledger) => Save(Learned, key, Blob.Write(writer =>
    {
        writer.Write7BitEncodedInt(learned.Count);
        foreach (var (name, data) in learned)
        {
            writer.Write(name);
            writer.Write7BitEncodedInt(data.Length);
            writer.Write(data);
        }
    }), ledger);

    private Task<byte[]?> Find(string kind, WeekKey key) =>
        database.Read(sql => sql.First(
            $"SELECT data FROM weeks WHERE feeder = {key.Feeder} AND kind = {kind} AND midnight = {key.Midnight} AND basis = {key.Basis}",
            row => row.GetBlob(0)));

    private Task Save(string kind, WeekKey key, byte[] data, Ledger ledger) =>
        database.Write(Durability.Repeatable, async sql =>
        {
            if ((await FeederStore.Lock(sql, key.Feeder))?.Ledger.Claim == ledger.Claim)
            {
                await sql.Run($"""
                    DELETE FROM weeks WHERE feeder = {key.Feeder} AND midnight < {key.Midnight - Duration.FromDays(8)};
                    INSERT INTO weeks VALUES ({key.Feeder}, {kind}, {key.Midnight}, {key.Basis}, {data})
                    ON CONFLICT (feeder, kind, midnight) DO UPDATE SET basis = excluded.basis, data = excluded.data
                    """);
            }
        });
}
