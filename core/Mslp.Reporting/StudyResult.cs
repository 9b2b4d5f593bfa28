using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Reporting.Pages;
using Mslp.Results;
using NodaTime;
using NodaTime.Text;

namespace Mslp.Reporting;

internal enum StudyKind
{
    Stages,
    Inputs,
    Meters,
}

/// <summary>How one variant did on one day, or on all. Each meter that is left out in turn counts every step once more.</summary>
internal sealed record PeriodScores(
    ErrorMetrics? Withheld, ErrorMetrics? Truth, double SecondsPerStep, double StagesPerStep, int Steps, int FailedSteps);

internal sealed record VariantScores(string Name, PeriodScores Whole, ImmutableArray<(LocalDate Date, PeriodScores Scores)> Days)
{
    /// <summary>The names of the meters that it does without, in the order of their removal.</summary>
    public ImmutableArray<string> Removed { get; init; } = [];
}

/// <summary>The outcome of a study, and its two files.</summary>
/// <param name="LeavesOutMeters">Whether the withheld scores are those of estimation meters that were left out in turn.</param>
internal sealed record StudyResult(
    StudyKind Kind, ImmutableArray<VariantScores> Variants, bool LeavesOutMeters, ImmutableArray<string> Notes)
{
    private static readonly ImmutableArray<string> Measures = ["mae", "std", "rmse", "max", "p96", "count"];

    /// <summary>Stages <c>study.csv</c> and <c>report.html</c>.</summary>
    public void Write(ResultFolder folder, Case subject, ReportHeading heading)
    {
        WriteCsv(folder.Create("study.csv"));
        var data = HtmlPage.Data("study", subject, heading with { Notes = [.. Notes, .. heading.Notes] });
        data["kind"] = Kind.ToString().ToLowerInvariant();
        data["leavesOutMeters"] = LeavesOutMeters;
        data["variants"] = Json.List(Variants.Select(variant => new JsonObject
        {
            ["name"] = variant.Name,
            ["removed"] = Json.Texts(variant.Removed),
            ["whole"] = ToJson(variant.Whole, null),
            ["days"] = Json.List(variant.Days.Select(day => ToJson(day.Scores, day.Date))),
        }));
        HtmlPage.Write(folder.Create("report.html"), $"{heading.Title}: study of {data["kind"]}", "The figures are in study.csv.", data);
    }

    private static JsonObject ToJson(PeriodScores scores, LocalDate? date) => new()
    {
        ["date"] = date is { } day ? LocalDatePattern.Iso.Format(day) : null,
        ["withheld"] = Json.Metrics(scores.Withheld),
        ["truth"] = Json.Metrics(scores.Truth),
        ["seconds"] = Json.Number(scores.SecondsPerStep, 9),
    };

    private void WriteCsv(Stream stream)
    {
        string[] header =
        [
            "variant", "day", .. Measures.Select(measure => $"withheld_{measure}"), .. Measures.Select(measure => $"truth_{measure}"),
            "seconds_per_step", "stages_per_step", "steps", "failed_steps", "withheld_meters", "removed",
        ];
        var csv = new CsvWriter(stream, string.Join(',', header));
        foreach (var variant in Variants)
        {
            foreach (var (date, scores) in variant.Days)
            {
                csv.Text(variant.Name).Text(LocalDatePattern.Iso.Format(date));
                foreach (var metrics in new[] { scores.Withheld, scores.Truth })
                {
                    foreach (var volts in new[] { metrics?.Mae, metrics?.Std, metrics?.Rmse, metrics?.Max, metrics?.P96 })
                    {
                        csv.Number(volts ?? double.NaN, 5);
                    }

                    csv.Integer(metrics?.Count ?? 0);
                }

                csv.Number(scores.SecondsPerStep, 7).Number(scores.StagesPerStep, 2).Integer(scores.Steps).Integer(scores.FailedSteps)
                    .Text(scores.Withheld is null ? "" : LeavesOutMeters ? "left-out" : "evaluation")
                        .Text(string.Join(' ', variant.Removed)).EndRow();
            }
        }

        csv.Flush();
    }
}
