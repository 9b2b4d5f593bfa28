using System.Collections.Concurrent;
using System.Data.Common;
using Microsoft.Extensions.Caching.Memory;
using Mslp.Server.Storage;

namespace Mslp.Server.Trust;

/// <summary>The stored tokens, and those that last only as long as this process.</summary>
internal sealed class Tokens(Database database, IClock clock, ServerSettings settings, ILogger<Tokens> log) : IDisposable
{
    /// <summary>How long another server of a cluster may still accept a revoked token.</summary>
    private static readonly TimeSpan Remembered = TimeSpan.FromSeconds(5);

    private readonly MemoryCache known = new(new MemoryCacheOptions());
    private readonly ConcurrentDictionary<string, bool> seen = [];

    private ImmutableArray<Token> unstored = settings.Token is { } secret
        ? [new Token("environment", Token.HashOf(secret), "MSLP_TOKEN", Role.Administer, null, clock.GetCurrentInstant())]
        : [];

    /// <param name="mayAskStore">False when the caller has sent too many tokens that were none. Those seen before are still found.</param>
    public ValueTask<Token?> FindBySecret(string secret, bool mayAskStore)
    {
        var hash = Token.HashOf(secret);
        return Find(
            $"hash {hash}",
            token => token.Hash == hash,
            $"SELECT id, hash, name, role, feeder, created_at, expires_at FROM tokens WHERE hash = {hash}",
            mayAskStore);
    }

    public ValueTask<Token?> FindById(string id, bool mayAskStore) =>
        Find(
            $"id {id}",
            token => token.Id == id,
            $"SELECT id, hash, name, role, feeder, created_at, expires_at FROM tokens WHERE id = {id}",
            mayAskStore);

    public Task<List<Token>> List(int offset, int limit) =>
        database.Read(sql => sql.All(
            $"""
            SELECT id, hash, name, role, feeder, created_at, expires_at FROM tokens ORDER BY created_at, id LIMIT {limit} OFFSET {offset}
            """,
            Read));

    public async Task<(Token Token, string Secret)> Create(string name, Role role, string? feeder, Instant? expiresAt, string by)
    {
        var made = Token.Create(name, role, feeder, clock.GetCurrentInstant());
        made.Token = made.Token with { ExpiresAt = expiresAt };
        await database.Write(Durability.Flushed, sql => Insert(sql, made.Token));
        log.TokenMade(made.Token, role, by);
        return made;
    }

    /// <summary>Makes an administrator's token when none is valid, and then returns its secret.</summary>
    public async Task<string?> CreateFirst() =>
        settings.Token is not null ? null : await database.Write(Durability.Flushed, async sql =>
        {
            await database.LockSchema(sql);
            var now = clock.GetCurrentInstant();
            if (await sql.First(
                $"SELECT 1 FROM tokens WHERE role = {NameOf(Role.Administer)} AND (expires_at IS NULL OR expires_at > {now})", _ => true))
            {
                return null;
            }

            var (token, secret) = Token.Create("first administrator", Role.Administer, null, now);
            await Insert(sql, token);
            log.TokenMade(token, token.Role, "the server, which had no administrator");
            return secret;
        });

    /// <summary>Makes a token that can only read and that dies with this process, and returns its secret.</summary>
    public string CreateViewer()
    {
        var (token, secret) = Token.Create("demo", Role.Read, null, clock.GetCurrentInstant());
        ImmutableInterlocked.Update(ref unstored, tokens => tokens.Add(token));
        return secret;
    }

    public async Task<bool> Revoke(string id, string by)
    {
        var count = await database.Write(Durability.Flushed, sql => sql.Run($"DELETE FROM tokens WHERE id = {id}"));
        known.Clear();
        if (count > 0)
        {
            log.TokenRevoked(id, by);
        }

        return count > 0;
    }

    public static string NameOf(Role role) => role.ToString().ToLowerInvariant();

    public void Dispose() => known.Dispose();

    private async ValueTask<Token?> Find(string key, Func<Token, bool> matches, FormattableString query, bool mayAskStore)
    {
        var token = unstored.FirstOrDefault(matches) ?? known.Get<Token>(key);
        if (token is null && (mayAskStore || seen.ContainsKey(key)))
        {
            token = await database.Read(sql => sql.First(query, Read)) is { } stored ? known.Set(key, stored, Remembered) : null;
            _ = token is null ? seen.TryRemove(key, out _) : seen.TryAdd(key, true);
        }

        return token?.ExpiresAt <= clock.GetCurrentInstant() ? null : token;
    }

    private static Task<int> Insert(Sql sql, Token token) =>
        sql.Run($"""
            INSERT INTO tokens
            VALUES ({token.Id}, {token.Hash}, {token.Name}, {NameOf(token.Role)}, {token.Feeder}, {token.CreatedAt}, {token.ExpiresAt})
            """);

    private static Token Read(DbDataReader row) => new(
        row.GetString(0), row.GetString(1), row.GetString(2), Enum.Parse<Role>(row.GetString(3), ignoreCase: true),
        row.GetStringOrNull(4), row.GetInstant(5))
    {
        ExpiresAt = row.GetInstantOrNull(6),
    };
}
