using System.CommandLine;
using System.Globalization;
using Mslp;
using Mslp.Server;
using Mslp.Server.Feeders;
using Mslp.Server.Storage;

// Messages show numbers as the files do, whatever the locale.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

var options = new ServerOptions();
var parsed = options.Command.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is { ClearsParseErrors: true })
{
    return await parsed.InvokeAsync();
}

try
{
    using var scratch = new Scratch();
    var settings = options.Read(parsed, Environment.GetEnvironmentVariable, scratch.NewPath);
    if (settings.Backup is { } backup)
    {
        SqliteDatabase.Backup(
            settings.Postgres is null ? settings.Data : throw new BadInputException("Back up PostgreSQL with pg_dump."), backup);
        return 0;
    }

    await using var server = await LiveServer.Start(settings, Console.Out);
    await server.WaitForShutdown();
    return 0;
}
catch (BadInputException failure)
{
    failure.Faults.ToList().ForEach(fault => Console.Error.WriteLine($"error: {fault}"));
    return 2;
}
catch (OperationCanceledException)
{
    Console.Error.WriteLine("Interrupted.");
    return 1;
}
catch (Exception failure) when (Database.IsOutage(failure) || failure is IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(
        Database.IsOutage(failure) ? $"error: the store cannot be used: {failure.Message}" : $"error: {failure.Message}");
    return 1;
}
