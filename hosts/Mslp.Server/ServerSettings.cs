using System.Net;

namespace Mslp.Server;

/// <summary>Everything that the command line and the environment decide. The defaults stand here and nowhere else.</summary>
internal sealed record ServerSettings
{
    /// <summary>
    /// What a step may look at: the 8 weeks before its midnight, and its own day, which a clock change makes longer than 24 hours.
    /// </summary>
    public static readonly Duration LookBack = Duration.FromDays(58);

    public string Urls { get; init; } = "http://127.0.0.1:5080";

    public string Data { get; init; } = "mslp-data";

    public string? Cases { get; init; }

    public bool IsDemo { get; init; }

    public string? Token { get; init; }

    public string Pipeline { get; init; } = "default";

    public ImmutableArray<string> Sets { get; init; } = [];

    public ImmutableArray<string> Plugins { get; init; } = [];

    public int Jobs { get; init; } = Environment.ProcessorCount;

    public Duration Grace { get; init; } = Duration.FromSeconds(30);

    public Duration Horizon { get; init; } = Duration.FromDays(2);

    public Duration ClockTolerance { get; init; } = Duration.FromMinutes(15);

    public Duration? Retention { get; init; }

    public int MaxBodyMb { get; init; } = 32;

    public int MaxCaseMb { get; init; } = 128;

    public int MaxUnpackedMb { get; init; } = 512;

    public int MaxRefused { get; init; } = 5000;

    public int RequestsPerSecond { get; init; } = 200;

    public string? Postgres { get; init; }

    public IPAddress ClusterAddress { get; init; } = IPAddress.Loopback;

    public int? ClusterPort { get; init; }

    /// <summary>How long a server tries to reach the others of its cluster.</summary>
    public Duration JoinPatience { get; init; } = Duration.FromMinutes(1);

    public Uri? Mqtt { get; init; }

    public string MqttTopic { get; init; } = "mslp";

    public string? MqttUser { get; init; }

    public string? MqttPassword { get; init; }

    /// <summary>A PEM file with the authorities that may sign the broker's certificate, in place of the system's.</summary>
    public string? MqttCa { get; init; }

    /// <summary>A PEM file with the certificate for <c>https</c> addresses.</summary>
    public string? Certificate { get; init; }

    public string? CertificateKey { get; init; }

    /// <summary>Where to write a copy of the SQLite store, in place of serving.</summary>
    public string? Backup { get; init; }
}
