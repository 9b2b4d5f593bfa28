using System.Text;
using Mslp.Reporting;
using Mslp.Server.Trust;

namespace Mslp.Server.Dashboard;

/// <summary>The dashboard. Its pages are fixed text: scripts fill them from the API, and only ever through <c>textContent</c>.</summary>
internal static class Pages
{
    // The charts set styles of their own. No script may come from anywhere but this server's files.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static void MapDashboard(this IEndpointRouteBuilder routes)
    {
        var hidden = routes.MapGroup("").ExcludeFromDescription();
        var page = new Access(Role.Read) { IsPage = true };
        hidden.MapGet("/", context => Write(context, "fleet")).WithMetadata(page);
        hidden.MapGet("/feeders/{id}", context => Write(context, "feeder")).WithMetadata(page);
        hidden.MapPost("/session", (HttpContext context, IClock clock) =>
            BrowserSession.Begin(context, context.Features.Get<Token>()!, clock.GetCurrentInstant())).WithMetadata(new Access(Role.Read));
        hidden.MapDelete("/session", (HttpContext context) => BrowserSession.End(context)).WithMetadata(new Access(null));

        Asset(hidden, "report.js", () => PageAssets.Script);
        Asset(hidden, "report.css", () => PageAssets.Style);
        foreach (var name in new[] { "dashboard.css", "live.js", "fleet.js", "feeder.js", "sign-in.js" })
        {
            Asset(hidden, name, () => Resource(name));
        }
    }

    public static Task SignIn(HttpContext context)
    {
        context.Response.StatusCode = StatusCodes.Status401Unauthorized;
        return Write(context, "sign-in");
    }

    private static Task Write(HttpContext context, string page)
    {
        context.Response.ContentType = "text/html; charset=utf-8";
        context.Response.Headers.ContentSecurityPolicy = Policy;
        context.Response.Headers["Referrer-Policy"] = "no-referrer";
        return context.Response.WriteAsync(Resource($"{page}.html"));
    }

    private static void Asset(RouteGroupBuilder routes, string name, Func<string> read)
    {
        var asset = new Lazy<(byte[] Bytes, Microsoft.Net.Http.Headers.EntityTagHeaderValue Tag)>(() =>
        {
            var text = read();
            return (Encoding.UTF8.GetBytes(text), new($"\"{Token.HashOf(text)[..16]}\""));
        });
        var type = name.EndsWith(".js", StringComparison.Ordinal) ? "text/javascript; charset=utf-8" : "text/css; charset=utf-8";
        routes.MapGet($"/assets/{name}", (HttpResponse response) =>
        {
            response.Headers.CacheControl = "no-cache";
            return TypedResults.Bytes(asset.Value.Bytes, type, entityTag: asset.Value.Tag);
        }).WithMetadata(new Access(null));
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Pages).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
