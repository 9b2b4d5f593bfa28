using Microsoft.Extensions.Options;
using Mslp.Server.Storage;
using Orleans.Configuration;

namespace Mslp.Server.Cluster;

/// <summary>
/// Orleans' list of servers, kept in the store's own schema so that a cluster needs no set-up script. Every change goes through
/// one compare-and-swap of the table's version, which therefore also serves as each row's tag.
/// </summary>
internal sealed class MembershipTable(Database database, IOptions<ClusterOptions> options) : IMembershipTable
{
    private readonly string cluster = options.Value.ClusterId;

    public Task InitializeMembershipTable(bool tryInitTableVersion) =>
        database.Write(Durability.Flushed, sql => sql.Run($"INSERT INTO cluster_versions VALUES ({cluster}, 0) ON CONFLICT DO NOTHING"));

    public Task DeleteMembershipTableEntries(string clusterId) =>
        database.Write(Durability.Flushed, sql => sql.Run($"DELETE FROM cluster_members WHERE cluster = {clusterId}"));

    public async Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate)
    {
        foreach (var (entry, _) in (await ReadAll()).Members)
        {
            var lastChange = (entry.SuspectTimes ?? []).Select(vote => vote.Item2).Append(entry.StartTime).Append(entry.IAmAliveTime).Max();
            if (entry.Status == SiloStatus.Dead && lastChange < beforeDate.UtcDateTime)
            {
                await database.Write(
                    Durability.Flushed,
                    sql => sql.Run($"DELETE FROM cluster_members WHERE cluster = {cluster} AND address = {AddressOf(entry)}"));
            }
        }
    }

    public async Task<MembershipTableData> ReadRow(SiloAddress key)
    {
        var all = await ReadAll();
        return new MembershipTableData([.. all.Members.Where(member => member.Item1.SiloAddress.Equals(key))], all.Version);
    }

    public async Task<MembershipTableData> ReadAll()
    {
        // One statement, so that the version and the rows are of the same moment.
        var rows = await database.Read(sql => sql.All(
            $"""
            SELECT v.version, m.address, m.entry, m.alive_at
            FROM cluster_versions v LEFT JOIN cluster_members m ON m.cluster = v.cluster WHERE v.cluster = {cluster}
            """,
            row => (Version: row.GetInt32(0),
                Entry: row.IsDBNull(1) ? null : StoredJson.Read<Member>(row.GetString(2)).ToEntry(row.GetString(1), row.GetInstant(3)))));
        var tag = rows[0].Version.ToString(System.Globalization.CultureInfo.InvariantCulture);
        return new MembershipTableData(
            [.. rows.Select(row => row.Entry).OfType<MembershipEntry>().Select(entry => Tuple.Create(entry, tag))],
            new TableVersion(rows[0].Version, tag));
    }

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) =>
        Change(tableVersion, $"""
            INSERT INTO cluster_members VALUES ({cluster}, {AddressOf(entry)}, {StoredJson.Write(Member.Of(entry))}, {AliveAt(entry)})
            ON CONFLICT DO NOTHING
            """);

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        Change(tableVersion, $"""
            UPDATE cluster_members SET entry = {StoredJson.Write(Member.Of(entry))},
                alive_at = CASE WHEN alive_at > {AliveAt(entry)} THEN alive_at ELSE {AliveAt(entry)} END
            WHERE cluster = {cluster} AND address = {AddressOf(entry)}
            """);

    public Task UpdateIAmAlive(MembershipEntry entry) =>
        database.Write(Durability.Repeatable, sql => sql.Run(
            $"UPDATE cluster_members SET alive_at = {AliveAt(entry)} WHERE cluster = {cluster} AND address = {AddressOf(entry)}"));

    private Task<bool> Change(TableVersion next, FormattableString change) =>
        database.Write(Durability.Flushed, async sql =>
        {
            var version = await sql.Lock($"SELECT version FROM cluster_versions WHERE cluster = {cluster}", row => row.GetInt32(0));
            return version.ToString(System.Globalization.CultureInfo.InvariantCulture) == next.VersionEtag
                && await sql.Run(change) == 1
                && await sql.Run($"UPDATE cluster_versions SET version = {next.Version} WHERE cluster = {cluster}") == 1;
        });

    private static string AddressOf(MembershipEntry entry) => entry.SiloAddress.ToParsableString();

    private static Instant AliveAt(MembershipEntry entry) =>
        Instant.FromDateTimeUtc(DateTime.SpecifyKind(entry.IAmAliveTime, DateTimeKind.Utc));

    private sealed record Vote(string By, DateTime At);

    private sealed record Member(string Status, string Host, string Name, int ProxyPort, DateTime Started, ImmutableArray<Vote> Votes)
    {
        public static Member Of(MembershipEntry entry) => new(
            entry.Status.ToString(),
            entry.HostName ?? "",
            entry.SiloName ?? "",
            entry.ProxyPort,
            entry.StartTime,
            [.. (entry.SuspectTimes ?? []).Select(vote => new Vote(vote.Item1.ToParsableString(), vote.Item2))]);

        public MembershipEntry ToEntry(string address, Instant aliveAt) => new()
        {
            SiloAddress = SiloAddress.FromParsableString(address),
            Status = Enum.Parse<SiloStatus>(Status),
            HostName = Host,
            SiloName = Name,
            ProxyPort = ProxyPort,
            StartTime = Started,
            IAmAliveTime = aliveAt.ToDateTimeUtc(),
            SuspectTimes = [.. Votes.Select(vote => Tuple.Create(SiloAddress.FromParsableString(vote.By), vote.At))],
        };
    }
}
