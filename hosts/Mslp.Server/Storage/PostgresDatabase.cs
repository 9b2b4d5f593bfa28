using System.Data.Common;
using Npgsql;

namespace Mslp.Server.Storage;

/// <summary>The store that the servers of a cluster share.</summary>
internal sealed class PostgresDatabase : Database
{
    private const string RowLock = " FOR UPDATE";

    private readonly NpgsqlDataSource source;

    public PostgresDatabase(string connectionString)
    {
        NpgsqlConnectionStringBuilder settings;
        try
        {
            settings = new NpgsqlConnectionStringBuilder(connectionString);
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The library's own message may quote the password.
            throw new BadInputException(
                "The PostgreSQL connection string is not of the form \"Host=…;Port=…;Database=…;Username=…;Password=…\".");
        }

        if (string.IsNullOrEmpty(settings.Host))
        {
            throw new BadInputException("The PostgreSQL connection string has no \"Host=…\".");
        }

        // The library's default of 100 connections is all that PostgreSQL allows by default, for every server together.
        DbConnectionStringBuilder given = new() { ConnectionString = settings.ConnectionString };
        settings.MaxPoolSize = given.ContainsKey("Maximum Pool Size") ? settings.MaxPoolSize : Math.Max(16, settings.MinPoolSize);
        settings.MaxAutoPrepare = given.ContainsKey("Max Auto Prepare") ? settings.MaxAutoPrepare : 64;
        settings.NoResetOnClose = true;
        settings.ApplicationName ??= "mslp-server";

        // Of several hosts the library takes the first that answers, even a standby.
        if (settings.Host.Contains(',', StringComparison.Ordinal))
        {
            settings.TargetSessionAttributes ??= "read-write";
        }

        source = NpgsqlDataSource.Create(settings);
    }

    public override bool IsShared => true;

    public override string BytesType => "BYTEA";

    public override Task<T> Read<T>(Func<Sql, Task<T>> query) => Connected(connection => query(new Sql(connection, null, RowLock)));

    protected override Task<T> Transact<T>(Durability durability, Func<Sql, Task<T>> work) =>
        Connected(async connection =>
        {
            await using var transaction = await connection.BeginTransactionAsync();
            var sql = new Sql(connection, transaction, RowLock);

            // A server that vanishes with a feeder locked must not keep the others from it.
            await sql.Script(durability == Durability.Repeatable
                ? "SET LOCAL idle_in_transaction_session_timeout = '60s'; SET LOCAL synchronous_commit = off"
                : "SET LOCAL idle_in_transaction_session_timeout = '60s'");
            var result = await work(sql);
            await transaction.CommitAsync();
            return result;
        });

    /// <summary>The lock's key spells "mslp".</summary>
    public override Task LockSchema(Sql sql) => sql.Script("SELECT pg_advisory_xact_lock(1836280944)");

    public override void Dispose() => source.Dispose();

    private async Task<T> Connected<T>(Func<NpgsqlConnection, Task<T>> work)
    {
        await using (var pooled = await source.OpenConnectionAsync())
        {
            try
            {
                return await work(pooled);
            }
            catch (NpgsqlException) when (pooled.State != System.Data.ConnectionState.Open)
            {
                // After a restart of the database every pooled connection is dead, and only using one shows it.
                source.Clear();
            }
        }

        await using var fresh = await source.OpenConnectionAsync();
        return await work(fresh);
    }
}
