using System.Data.Common;
using System.Globalization;

namespace Mslp.Server.Storage;

/// <summary>Runs statements on one connection. Each hole of an interpolated statement becomes a parameter, never text.</summary>
/// <param name="rowLock">What follows a <c>SELECT</c> to hold its rows until the transaction ends.</param>
internal sealed class Sql(DbConnection connection, DbTransaction? transaction, string rowLock)
{
    /// <summary>Runs statements that the program itself holds.</summary>
    public async Task Script(string statements)
    {
        await using var command = Command(statements, []);
        await command.ExecuteNonQueryAsync();
    }

    /// <summary>Returns the number of rows that it changed.</summary>
    public async Task<int> Run(FormattableString statement)
    {
        await using var command = Command(statement);
        return await command.ExecuteNonQueryAsync();
    }

    public Task<List<T>> All<T>(FormattableString query, Func<DbDataReader, T> read) => Rows(Command(query), read);

    public async Task<T?> First<T>(FormattableString query, Func<DbDataReader, T> read) => (await All(query, read)).FirstOrDefault();

    /// <summary>Like <see cref="First"/>, and no other transaction changes the row before this one ends.</summary>
    public async Task<T?> Lock<T>(FormattableString query, Func<DbDataReader, T> read) =>
        (await Rows(Command(query, rowLock), read)).FirstOrDefault();

    private static async Task<List<T>> Rows<T>(DbCommand command, Func<DbDataReader, T> read)
    {
        await using (command)
        {
            await using var reader = await command.ExecuteReaderAsync();
            var rows = new List<T>();
            while (await reader.ReadAsync())
            {
                rows.Add(read(reader));
            }

            return rows;
        }
    }

    private DbCommand Command(FormattableString statement, string suffix = "")
    {
        object[] names = [.. Enumerable.Range(0, statement.ArgumentCount).Select(ParameterName)];
        return Command(string.Format(CultureInfo.InvariantCulture, statement.Format, names) + suffix, statement.GetArguments());
    }

    private DbCommand Command(string text, object?[] values)
    {
        var command = connection.CreateCommand();
        (command.CommandText, command.Transaction) = (text, transaction);
        for (var index = 0; index < values.Length; index++)
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = ParameterName(index);
            parameter.Value = values[index] switch
            {
                null => DBNull.Value,
                Instant time => time.ToUnixTimeMilliseconds(),

                // PostgreSQL refuses this character in text.
                string words => words.Replace('\0', '\uFFFD'),
                var other => other,
            };
            command.Parameters.Add(parameter);
        }

        return command;
    }

    private static string ParameterName(int index) => string.Create(CultureInfo.InvariantCulture, $"@p{index}");
}

internal static class StoredColumns
{
    /// <summary>Times are stored as Unix milliseconds.</summary>
    public static Instant GetInstant(this DbDataReader row, int column) => Instant.FromUnixTimeMilliseconds(row.GetInt64(column));

    public static Instant? GetInstantOrNull(this DbDataReader row, int column) => row.IsDBNull(column) ? null : row.GetInstant(column);

    public static byte[] GetBlob(this DbDataReader row, int column) => row.GetFieldValue<byte[]>(column);

    public static string? GetStringOrNull(this DbDataReader row, int column) => row.IsDBNull(column) ? null : row.GetString(column);
}
