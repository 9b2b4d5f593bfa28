using Microsoft.Data.Sqlite;

namespace Mslp.Server.Storage;

/// <summary>The store of a single server: one file in its data folder, with one writer and any number of readers.</summary>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "mslp.db";

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly FileStream ownership;
    private readonly string connectionString;
    private readonly SqliteConnection writer;
    private readonly SemaphoreSlim writing = new(1);

    public SqliteDatabase(string folder)
    {
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(folder)
            : Directory.CreateDirectory(folder, OwnerOnly | UnixFileMode.UserExecute);
        try
        {
            ownership = new FileStream(Path.Combine(folder, "mslp.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException failure)
        {
            throw new BadInputException($"{folder}: another server seems to use this data folder. {failure.Message}");
        }

        MakePrivate(Path.Combine(folder, FileName));
        connectionString = new SqliteConnectionStringBuilder { DataSource = Path.Combine(folder, FileName), ForeignKeys = true }.ToString();
        writer = new SqliteConnection(connectionString);
        writer.Open();
        using var command = writer.CreateCommand();
        command.CommandText = "PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 67108864";
        command.ExecuteNonQuery();
    }

    public override bool IsShared => false;

    public override string BytesType => "BLOB";

    /// <summary>Writes a consistent copy of a data folder's store, which a server may be using.</summary>
    public static void Backup(string folder, string target)
    {
        var source = Path.Combine(folder, FileName);
        if (!File.Exists(source) || Path.Exists(target))
        {
            throw new BadInputException(
                File.Exists(source) ? $"{target}: the backup would overwrite this." : $"{source}: there is no such store.");
        }

        var partial = target + ".partial";
        File.Delete(partial);
        MakePrivate(partial);
        using var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = source, Pooling = false }.ToString());
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = "VACUUM INTO @target";
        command.Parameters.AddWithValue("@target", partial);
        command.ExecuteNonQuery();
        File.Move(partial, target);
    }

    public override async Task<T> Read<T>(Func<Sql, Task<T>> query)
    {
        await using var connection = new SqliteConnection(connectionString);
        await connection.OpenAsync();
        return await query(new Sql(connection, null, ""));
    }

    protected override async Task<T> Transact<T>(Durability durability, Func<Sql, Task<T>> work)
    {
        await writing.WaitAsync();
        try
        {
            await new Sql(writer, null, "")
                .Script(durability == Durability.Flushed ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
            await using var transaction = await writer.BeginTransactionAsync();
            var result = await work(new Sql(writer, transaction, ""));
            await transaction.CommitAsync();
            return result;
        }
        finally
        {
            writing.Release();
        }
    }

    public override Task LockSchema(Sql sql) => Task.CompletedTask;

    public override void Dispose()
    {
        writing.Wait();
        writer.Close();
        SqliteConnection.ClearPool(writer);
        writer.Dispose();
        ownership.Dispose();
        writing.Release();
    }

    /// <summary>Makes a database's file, or closes the one that is there to other users. SQLite gives its journals the same mode.</summary>
    private static void MakePrivate(string file)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        if (!File.Exists(file))
        {
            File.Open(file, new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = OwnerOnly })
                .Dispose();
        }

        foreach (var part in (string[])[file, $"{file}-wal", $"{file}-shm"])
        {
            // A mode that admits a group alone was chosen by someone, and is kept.
            if (File.Exists(part) && File.GetUnixFileMode(part) is var mode && mode.HasFlag(UnixFileMode.OtherRead))
            {
                File.SetUnixFileMode(part, mode & OwnerOnly);
            }
        }
    }
}
