using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Mslp.Server.Storage;

/// <summary>Whether a transaction must be on disk before it returns.</summary>
internal enum Durability
{
    /// <summary>For what is acknowledged to a sender.</summary>
    Flushed,

    /// <summary>For work that is simply done again if a power cut undoes it. It is still atomic, and in order.</summary>
    Repeatable,
}

/// <summary>What differs between SQLite and PostgreSQL. Every query is written in the SQL that they share.</summary>
internal abstract class Database : IDisposable
{
    /// <summary>Raised for each write that the store refuses although it answers.</summary>
    public event Action<Exception>? RefusedWrite;

    /// <summary>Whether other processes may use it at the same time.</summary>
    public abstract bool IsShared { get; }

    /// <summary>The column type for bytes.</summary>
    public abstract string BytesType { get; }

    public abstract Task<T> Read<T>(Func<Sql, Task<T>> query);

    /// <summary>Runs a transaction. The work may be run a second time after a lost connection.</summary>
    public async Task<T> Write<T>(Durability durability, Func<Sql, Task<T>> work)
    {
        try
        {
            return await Transact(durability, work);
        }
        catch (DbException failure) when (IsUnwritable(failure))
        {
            RefusedWrite?.Invoke(failure);
            throw;
        }
    }

    public Task Write(Durability durability, Func<Sql, Task> work) =>
        Write(durability, async sql =>
        {
            await work(sql);
            return true;
        });

    /// <summary>Keeps other processes from changing the schema until the transaction ends.</summary>
    public abstract Task LockSchema(Sql sql);

    public abstract void Dispose();

    /// <summary>Whether a failure is the store's, so that the same request may succeed later.</summary>
    public static bool IsOutage(Exception failure) => failure is DbException or TimeoutException;

    /// <summary>Whether the store is read-only, or its disk is full or failing.</summary>
    public static bool IsUnwritable(Exception failure) => failure
        is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_READONLY or SQLitePCL.raw.SQLITE_IOERR or SQLitePCL.raw.SQLITE_FULL }
        or PostgresException
        {
            SqlState: PostgresErrorCodes.ReadOnlySqlTransaction or PostgresErrorCodes.IoError or PostgresErrorCodes.DiskFull
                or PostgresErrorCodes.InsufficientPrivilege,
        };

    protected abstract Task<T> Transact<T>(Durability durability, Func<Sql, Task<T>> work);
}
