using System.Text.Json;
using Mslp.Estimation;

namespace Mslp.Results;

/// <summary>Writes <c>metrics.json</c>.</summary>
internal static class MetricsFile
{
    public const int FormatVersion = 1;

    public static void Write(Stream stream, RunMetrics metrics, IReadOnlyDictionary<StepStatus, int> steps)
    {
        using (var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteNumber("format_version", FormatVersion);
            WriteScore(json, "withheld", metrics.Withheld);
            WriteScore(json, "truth", metrics.Truth);
            json.WriteNumber("seconds_per_step", Math.Round(metrics.SecondsPerStep, 9));
            json.WriteNumber("seconds_fitting", Math.Round(metrics.SecondsFitting, 6));
            json.WriteStartObject("steps");
            foreach (var status in Enum.GetValues<StepStatus>())
            {
                json.WriteNumber(StatusNames.Of(status), steps.GetValueOrDefault(status));
            }

            json.WriteEndObject();
            json.WriteEndObject();
        }

        stream.Write("\n"u8);
    }

    private static void WriteScore(Utf8JsonWriter json, string name, ErrorMetrics? score)
    {
        if (score is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        Write("mae", score.Mae);
        Write("std", score.Std);
        Write("rmse", score.Rmse);
        Write("max", score.Max);
        Write("p96", score.P96);
        json.WriteNumber("count", score.Count);
        Write("mean", score.Mean);
        if (score.Coverage is { } coverage)
        {
            Write("coverage", coverage);
        }

        json.WriteEndObject();

        void Write(string key, double value) => json.WriteNumber(key, Math.Round(value, 6));
    }
}
