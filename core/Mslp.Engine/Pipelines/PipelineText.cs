using System.Text;
using Mslp.Estimation;

namespace Mslp.Engine.Pipelines;

internal static class PipelineText
{
    /// <summary>The pipeline with every default filled in. It reads back the same, also with a section <c>run:</c> appended.</summary>
    public static string ToYaml(this Pipeline pipeline)
    {
        var text = new StringBuilder("version: ").Append(SettingText.Of(Pipeline.FormatVersion)).Append('\n');
        foreach (var (info, settings) in pipeline.Plugins)
        {
            text.Append(info.Contract.Key).Append(":\n  use: ").Append(SettingText.Of(info.Name)).Append('\n').Append(Lines(settings));
        }

        text.Append(pipeline.Readers.IsEmpty ? "" : PipelineReader.Readers + ":\n");
        foreach (var (info, settings) in pipeline.Readers)
        {
            text.Append("  ").Append(SettingText.Of(info.Name)).Append(": ").Append(SettingText.Of(settings)).Append('\n');
        }

        return text.Append("stages:\n").Append(Lines(pipeline.Stages))
            .Append("limits:\n").Append(Lines(pipeline.Limits))
            .Append("algebra: ").Append(SettingText.Of(pipeline.Algebra)).Append('\n')
            .ToString();

        static string Lines(object? settings) =>
            settings is null ? "" : string.Concat(SettingText.Pairs(settings).Select(pair => $"  {pair}\n"));
    }
}
