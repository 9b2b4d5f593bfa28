namespace Mslp.Server.Storage;

/// <summary>The store's tables, as the steps that lead from an empty database to today's. A released step never changes.</summary>
internal static class Schema
{
    private static readonly ImmutableArray<Func<Database, string>> Migrations = [Version1, Version2];

    public static int Version => Migrations.Length;

    /// <summary>Brings a store up to date in one transaction.</summary>
    /// <returns>The store's identity, which names the cluster of the servers that share it.</returns>
    public static Task<string> Migrate(Database database) =>
        database.Write(Durability.Flushed, async sql =>
        {
            await database.LockSchema(sql);
            await sql.Script("CREATE TABLE IF NOT EXISTS mslp_store (version INTEGER NOT NULL, identity TEXT NOT NULL)");
            await sql.Run($"""
                INSERT INTO mslp_store (version, identity) SELECT 0, {Guid.NewGuid().ToString("N")}
                WHERE NOT EXISTS (SELECT 1 FROM mslp_store)
                """);
            var (version, identity) = await sql.First(
                $"SELECT version, identity FROM mslp_store", row => (row.GetInt32(0), row.GetString(1)));
            if (version > Version)
            {
                throw new BadInputException(
                    $"The store has schema version {version}, and this server knows up to {Version}. Use a newer mslp-server.");
            }

            foreach (var migration in Migrations.Skip(version))
            {
                await sql.Script(migration(database));
            }

            if (version < Version)
            {
                await FeederStore.Reindex(sql);
            }

            await sql.Run($"UPDATE mslp_store SET version = {Version}");
            return identity;
        });

    // Times are Unix milliseconds. Every blob begins with the number of its format, and JSON may gain members.
    private static string Version1(Database database) => $"""
        CREATE TABLE feeders (
            id TEXT PRIMARY KEY,
            revision BIGINT NOT NULL,
            ledger TEXT NOT NULL,
            latest TEXT,
            due_at BIGINT,
            silent_at BIGINT,
            severity DOUBLE PRECISION NOT NULL);
        CREATE INDEX feeders_due ON feeders (due_at) WHERE due_at IS NOT NULL;

        CREATE TABLE definitions (
            feeder TEXT NOT NULL REFERENCES feeders ON DELETE CASCADE,
            revision BIGINT NOT NULL,
            manifest TEXT NOT NULL,
            buses TEXT NOT NULL,
            archive {database.BytesType} NOT NULL,
            PRIMARY KEY (feeder, revision));

        CREATE TABLE row_blocks (
            feeder TEXT NOT NULL REFERENCES feeders ON DELETE CASCADE,
            kind TEXT NOT NULL,
            day BIGINT NOT NULL,
            data {database.BytesType} NOT NULL,
            PRIMARY KEY (feeder, kind, day));

        CREATE TABLE estimates (
            feeder TEXT NOT NULL REFERENCES feeders ON DELETE CASCADE,
            step BIGINT NOT NULL,
            revision BIGINT NOT NULL,
            made_at BIGINT NOT NULL,
            status TEXT NOT NULL,
            stages INTEGER NOT NULL,
            seconds DOUBLE PRECISION NOT NULL,
            note TEXT NOT NULL,
            volts {database.BytesType} NOT NULL,
            PRIMARY KEY (feeder, step));

        CREATE TABLE estimate_details (
            feeder TEXT NOT NULL REFERENCES feeders ON DELETE CASCADE,
            step BIGINT NOT NULL,
            data {database.BytesType} NOT NULL,
            PRIMARY KEY (feeder, step));

        CREATE TABLE tokens (
            id TEXT PRIMARY KEY,
            hash TEXT NOT NULL UNIQUE,
            name TEXT NOT NULL,
            role TEXT NOT NULL,
            feeder TEXT,
            created_at BIGINT NOT NULL);

        CREATE TABLE leases (name TEXT PRIMARY KEY, holder TEXT NOT NULL, expires_at BIGINT NOT NULL);

        CREATE TABLE cluster_versions (cluster TEXT PRIMARY KEY, version INTEGER NOT NULL);
        CREATE TABLE cluster_members (
            cluster TEXT NOT NULL,
            address TEXT NOT NULL,
            entry TEXT NOT NULL,
            alive_at BIGINT NOT NULL,
            PRIMARY KEY (cluster, address));
        """;

    // A refused message may be for a feeder that is not there yet, so it refers to none.
    private static string Version2(Database database) => $"""
        ALTER TABLE mslp_store ADD COLUMN checked_at BIGINT;
        ALTER TABLE feeders ADD COLUMN periods TEXT;
        ALTER TABLE feeders ADD COLUMN finding_count INTEGER NOT NULL DEFAULT 0;
        ALTER TABLE feeders ADD COLUMN finding_harm DOUBLE PRECISION NOT NULL DEFAULT 0;
        ALTER TABLE tokens ADD COLUMN expires_at BIGINT;

        ALTER TABLE estimates ADD COLUMN marks TEXT;
        ALTER TABLE estimates ADD COLUMN ends_events INTEGER NOT NULL DEFAULT 0;
        CREATE INDEX estimates_ending_events ON estimates (feeder, step) WHERE ends_events = 1;

        CREATE TABLE findings (feeder TEXT PRIMARY KEY REFERENCES feeders ON DELETE CASCADE, data TEXT NOT NULL);

        CREATE TABLE weeks (
            feeder TEXT NOT NULL REFERENCES feeders ON DELETE CASCADE,
            kind TEXT NOT NULL,
            midnight BIGINT NOT NULL,
            basis TEXT NOT NULL,
            data {database.BytesType} NOT NULL,
            PRIMARY KEY (feeder, kind, midnight));

        CREATE TABLE event_news (
            feeder TEXT NOT NULL REFERENCES feeders ON DELETE CASCADE,
            serial BIGINT NOT NULL,
            made_at BIGINT NOT NULL,
            news TEXT NOT NULL,
            PRIMARY KEY (feeder, serial));
        CREATE INDEX event_news_order ON event_news (made_at, serial);

        CREATE TABLE refused_messages (
            feeder TEXT NOT NULL,
            id TEXT NOT NULL,
            serial BIGINT NOT NULL,
            kind TEXT NOT NULL,
            received_at BIGINT NOT NULL,
            revision BIGINT NOT NULL,
            tolerance BIGINT NOT NULL,
            size BIGINT NOT NULL,
            faults TEXT NOT NULL,
            body {database.BytesType} NOT NULL,
            PRIMARY KEY (feeder, id));
        CREATE INDEX refused_messages_order ON refused_messages (feeder, serial, size, revision, tolerance);
        CREATE INDEX refused_messages_unread ON refused_messages (feeder) WHERE revision = 0;

        CREATE TABLE broker_sessions (client TEXT PRIMARY KEY);
        """;
}
