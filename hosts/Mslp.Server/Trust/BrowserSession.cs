using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Mslp.Server.Trust;

/// <summary>
/// The cookie that a browser gets for a token. It is signed with the token's hash and does not hold the secret, so it works on every
/// server of a cluster and ends when the token is revoked. It only ever reads, so another site can do nothing with it.
/// </summary>
internal static class BrowserSession
{
    private static readonly Duration Life = Duration.FromDays(30);

    public static void Begin(HttpContext context, Token token, Instant now)
    {
        var claim = string.Create(CultureInfo.InvariantCulture, $"{token.Id}.{(now + Life).ToUnixTimeSeconds()}");
        context.Response.Cookies.Append(CookieOf(context), $"{claim}.{Sign(token, claim)}", new CookieOptions
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Strict,
            Secure = context.Request.IsHttps || context.Request.Headers["X-Forwarded-Proto"] == "https",
            MaxAge = Life.ToTimeSpan(),
        });
    }

    public static void End(HttpContext context) => context.Response.Cookies.Delete(CookieOf(context));

    public static async ValueTask<Token?> Find(HttpContext context, Tokens tokens, Instant now, bool mayAskStore) =>
        context.Request.Cookies[CookieOf(context)]?.Split('.') is [var id, var end, var signature]
        && long.TryParse(end, NumberStyles.None, CultureInfo.InvariantCulture, out var endSeconds)
        && endSeconds > now.ToUnixTimeSeconds()
        && await tokens.FindById(id, mayAskStore) is { } token
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(signature), Encoding.UTF8.GetBytes(Sign(token, $"{id}.{end}")))
            ? token with { Role = Role.Read }
            : null;

    // Browsers share cookies between the ports of a host.
    private static string CookieOf(HttpContext context) =>
        string.Create(CultureInfo.InvariantCulture, $"mslp-session{context.Request.Host.Port}");

    private static string Sign(Token token, string claim) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(Convert.FromHexString(token.Hash), Encoding.UTF8.GetBytes(claim)));
}
