using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace Mslp.Server.Trust;

internal enum Role
{
    Read,
    Ingest,
    Administer,
}

/// <summary>What is known of a bearer token. The secret itself is never kept.</summary>
/// <param name="Feeder">The only feeder that an ingest token may send to, if it is so limited.</param>
internal sealed record Token(string Id, string Hash, string Name, Role Role, string? Feeder, Instant CreatedAt)
{
    public Instant? ExpiresAt { get; init; }

    public static (Token Token, string Secret) Create(string name, Role role, string? feeder, Instant now)
    {
        var secret = "mslp_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        return (new Token(RandomNumberGenerator.GetHexString(16, lowercase: true), HashOf(secret), name, role, feeder, now), secret);
    }

    /// <summary>A stored secret is 256 random bits, so a fast hash without salt gives nothing away.</summary>
    public static string HashOf(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    /// <summary>How the log names it.</summary>
    public override string ToString() => Log.OneLine($"the token {Id} \"{Name}\"");

    public bool Allows(Role needed, string? feeder) => Role == Role.Administer || (Role == needed && (Feeder is null || Feeder == feeder));
}
