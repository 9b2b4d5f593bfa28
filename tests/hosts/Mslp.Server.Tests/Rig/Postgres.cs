using System.Diagnostics;
using Npgsql;

namespace Mslp.Server.Tests.Rig;

/// <summary>A real PostgreSQL of the tests' own, on loopback.</summary>
internal sealed class Postgres : IDisposable
{
    private const string DebianFolder = "/usr/lib/postgresql";

    private readonly string programs = Require();
    private readonly ScratchFolder folder = new();
    private readonly int port = Programs.FreePort();
    private bool isRunning;

    public Postgres()
    {
        if (IsRoot)
        {
            Programs.Run(new ProcessStartInfo("chown", ["nobody", folder.Root]));
        }

        Run("initdb", "--username=mslp", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync");
        File.AppendAllText(
            folder.PathOf("data/postgresql.conf"), $"port = {port}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\n");
        Start();
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private static bool IsRoot => !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess;

    public static string Require() => Path.GetDirectoryName(Programs.Require(
        "postgresql",
        ["initdb", "initdb.exe"],
        Directory.Exists(DebianFolder)
            ? [.. Directory.GetDirectories(DebianFolder).Select(version => Path.Combine(version, "bin"))]
            : []))!;

    public static void Execute(string database, string statements)
    {
        using var connection = new NpgsqlConnection($"{database};Pooling=false");
        connection.Open();
        using var command = new NpgsqlCommand(statements, connection);
        command.ExecuteNonQuery();
    }

    public string NewDatabase(string? name = null)
    {
        name ??= $"mslp_{Guid.NewGuid():N}";
        Execute($"Host=127.0.0.1;Port={port};Username=mslp;Database=postgres", $"CREATE DATABASE {name} TEMPLATE template0");
        return $"Host=127.0.0.1;Port={port};Username=mslp;Database={name}";
    }

    public void RestartAsStandby()
    {
        Run("pg_ctl", "stop", "--mode=fast");
        folder.Write("data/standby.signal", "");
        Start();
    }

    public void Start()
    {
        Run("pg_ctl", "start", "--wait", "--timeout=120", "--log", folder.PathOf("log"));
        isRunning = true;
    }

    /// <summary>Stops it without a checkpoint, so that the next start has to recover from the log.</summary>
    public void Crash()
    {
        Run("pg_ctl", "stop", "--mode=immediate");
        isRunning = false;
    }

    public void Dispose()
    {
        if (isRunning)
        {
            Crash();
        }

        folder.Dispose();
    }

    private void Run(string program, params string[] arguments) =>
        Programs.Run(new ProcessStartInfo(Path.Combine(programs, program), [.. arguments, "--pgdata", folder.PathOf("data")])
        {
            UserName = IsRoot ? "nobody" : "",
            WorkingDirectory = folder.Root,
        });
}
