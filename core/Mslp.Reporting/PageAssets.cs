namespace Mslp.Reporting;

/// <summary>The script and the style of every page, for a host that serves them as files.</summary>
internal static class PageAssets
{
    private static readonly ImmutableArray<string> Modules =
        ["text", "charts", "diagram", "voltages", "answer", "explorer", "accuracy", "tables", "events", "feeders", "findings",
        "audit", "study", "placement", "page"];

    /// <summary>Apache ECharts, and <c>MslpReport.show(element, data, options)</c>.</summary>
    public static string Script { get; } =
        $"{Read("echarts.js")}\n;window.MslpReport = (() => {{\n'use strict';\n"
        + $"{string.Join('\n', Modules.Select(module => Read($"{module}.js")))}\nreturn {{ show }};\n}})();\n";

    /// <summary>Every rule applies within the class <c>mslp</c>.</summary>
    public static string Style { get; } = Read("report.css");

    /// <summary>A browser hashes a script after it has made every line end a line feed.</summary>
    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(PageAssets).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }
}
