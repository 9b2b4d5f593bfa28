using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Mslp.Estimation;

namespace Mslp.Reporting.Pages;

/// <summary>Writes a page as one file: style, data and script, under a policy that lets it load and send nothing.</summary>
internal static class HtmlPage
{
    /// <summary>Raised when the data changes in a way that the script of an earlier version cannot read.</summary>
    private const int DataVersion = 2;

    private const int MostNotes = 30;

    private const string Start =
        "MslpReport.show(document.querySelector('main'), JSON.parse(document.getElementById('data').textContent));";

    /// <summary>What every kind of page has in its data.</summary>
    public static JsonObject Data(string page, Case subject, ReportHeading heading) => new()
    {
        ["version"] = DataVersion,
        ["page"] = page,
        ["title"] = heading.Title,
        ["pipeline"] = heading.Pipeline,
        ["notes"] = Json.Texts(heading.Notes.Length <= MostNotes
            ? heading.Notes
            : [.. heading.Notes[..MostNotes], FormattableString.Invariant($"And {heading.Notes.Length - MostNotes} more.")]),
        ["zone"] = Json.Zone(subject.Zone, subject.From, subject.To),
        ["from"] = Json.Time(subject.From),
        ["to"] = Json.Time(subject.To),
    };

    /// <param name="summary">What a reader sees where scripts do not run.</param>
    public static void Write(Stream stream, string title, string summary, JsonObject data)
    {
        var (style, script) = (Encoding.UTF8.GetBytes(PageAssets.Style), Encoding.UTF8.GetBytes(PageAssets.Script + Start));
        stream.Write(Encoding.UTF8.GetBytes($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src {Hash(style)}; script-src {Hash(script)}; base-uri 'none'; form-action 'none'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <style>
            """));
        stream.Write(style);
        stream.Write(Encoding.UTF8.GetBytes($"""
            </style>
            </head>
            <body>
            <main class="mslp"><noscript><h1>{WebUtility.HtmlEncode(title)}</h1><p>{WebUtility.HtmlEncode(summary)} The rest of this page needs JavaScript.</p></noscript></main>
            <script id="data" type="application/json">
            """));
        WriteData(stream, data);
        stream.Write("</script>\n<script>"u8);
        stream.Write(script);
        stream.Write("</script>\n</body>\n</html>\n"u8);
    }

    /// <summary>The writer's default encoder escapes angle brackets, so no name can end the element that holds the data.</summary>
    public static void WriteData(Stream stream, JsonObject data)
    {
        using var writer = new Utf8JsonWriter(stream);
        data.WriteTo(writer);
    }

    private static string Hash(byte[] content) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(content))}'";
}
