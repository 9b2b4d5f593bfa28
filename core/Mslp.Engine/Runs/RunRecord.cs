using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Results;

namespace Mslp.Engine.Runs;

/// <summary>The text of <c>run.yaml</c>: a pipeline that repeats the run, and a record of what it ran on.</summary>
internal static class RunRecord
{
    public const int FormatVersion = 1;

    public static string Of(Case input, Pipeline pipeline)
    {
        var text = new StringBuilder(pipeline.ToYaml()).Append("run:\n");
        Line($"format-version: {FormatVersion}");
        Line($"mslp: {SettingText.Of(typeof(RunRecord).Assembly.GetName().Version?.ToString(3))}");
        Line($"pipeline: {SettingText.Of(pipeline.Name)}");
        Line($"from: {CsvWriter.Format(input.From)}");
        Line($"to: {CsvWriter.Format(input.To)}");
        Line($"plugins:");
        foreach (var (info, _) in pipeline.Plugins)
        {
            Line($"  {info.Contract.Key}: {{ name: {SettingText.Of(info.Name)}, version: {SettingText.Of(info.Version)} }}");
        }

        string[] files = [.. InputFiles(input, pipeline)];
        Line($"inputs:{(files.Length == 0 ? " []" : "")}");
        foreach (var file in files)
        {
            using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            Line($"  - {{ file: {SettingText.Of(file)}, sha256: '{Convert.ToHexStringLower(SHA256.HashData(stream))}' }}");
        }

        return text.ToString();

        void Line(FormattableString line) => text.Append("  ").Append(line.ToString(CultureInfo.InvariantCulture)).Append('\n');
    }

    /// <summary>The case's files, and those that the plugins' settings name.</summary>
    public static IEnumerable<string> InputFiles(Case input, Pipeline pipeline)
    {
        var named = pipeline.Plugins.SelectMany(plugin => plugin.Settings?.GetType().GetProperties()
            .Where(property => property.IsDefined(typeof(PathSettingAttribute), inherit: true))
            .Select(property => property.GetValue(plugin.Settings)).OfType<string>() ?? []);
        return input.Files.Concat(named).Where(File.Exists).Select(Path.GetFullPath).Distinct();
    }
}
