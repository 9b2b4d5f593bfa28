using System.CommandLine;
using Mslp.Cases;
using Mslp.Engine;
using Mslp.Engine.Runs;
using Mslp.Engine.Studies;
using Mslp.Estimation;
using Mslp.Reporting;
using Mslp.Results;
using static System.FormattableString;

namespace Mslp.Cli;

/// <summary><c>mslp study stages|inputs|meters CASE</c></summary>
internal sealed class StudyVerb : IVerb
{
    private readonly Argument<string> location = new("CASE") { Description = "A case's folder, or its case.yaml." };
    private readonly NameListOption order =
        new("--order", "The meters to remove, one after another. [default: least useful first, down to one]");

    public int Order => 70;

    public Command Build() => new("study", "Repeats one of the paper's three studies on a case.")
    {
        Subcommand(StudyKind.Stages, "Compares the multi-stage estimate with a single stage, day by day."),
        Subcommand(StudyKind.Inputs, "Compares every installed input plugin."),
        Subcommand(StudyKind.Meters, "Removes estimation meters one after another."),
    };

    private static void Print(Invocation call, StudyResult result)
    {
        var width = result.Variants.Max(variant => variant.Name.Length);
        foreach (var variant in result.Variants)
        {
            string?[] parts =
            [
                variant.Whole.Withheld is { } withheld
                    ? Invariant($"MAE {withheld.Mae:0.000} V at {(result.LeavesOutMeters ? "left-out" : "evaluation")} meters") : null,
                variant.Whole.Truth is { } truth ? Invariant($"MAE {truth.Mae:0.000} V against the truth") : null,
                Invariant($"{1000 * variant.Whole.SecondsPerStep:0.00} ms a step"),
                variant.Removed.IsEmpty ? null : $"removed {variant.Removed[^1]}",
            ];
            call.Messages.WriteLine($"{variant.Name.PadRight(width)}  {string.Join(", ", parts.OfType<string>())}");
        }

        foreach (var note in result.Notes)
        {
            call.Messages.WriteLine($"note: {note}");
        }
    }

    private Command Subcommand(StudyKind kind, string description)
    {
        var command = new Command(kind.ToString().ToLowerInvariant(), description) { location };
        var options = new SharedOptions();
        options.Out.Description = $"The folder for study.csv and report.html. [default: results/study-{command.Name} in the case's folder]";
        options.AddAllTo(command);
        if (kind == StudyKind.Stages)
        {
            // The question is the paper's: what do its stages gain? Other corrections are nearly done after one.
            options.Pipeline.DefaultValueFactory = _ => "paper";
        }
        else if (kind == StudyKind.Meters)
        {
            command.Options.Add(order);
        }

        return command.Does(call => Study(call, kind, options));
    }

    private int Study(Invocation call, StudyKind kind, SharedOptions options)
    {
        var catalogue = options.LoadCatalogue(call);
        var pipeline = options.ReadPipeline(call, catalogue);
        var input = CaseReader.Read(call.Get(location)!, readers: new(pipeline));
        var home = CaseLocation.FolderOf(call.Get(location)!);
        call.Warn(input.Warnings);
        using var folder = new ResultFolder(
            call.Get(options.Out)
                ?? Path.Combine(home, "results", $"study-{call.Parsed.CommandResult.Command.Name}"), RunRecord.InputFiles(input, pipeline));

        var study = new StudyRun(input, kind switch
        {
            StudyKind.Stages => StudyPlan.OfStages(pipeline, sets => options.ReadPipeline(call, catalogue, sets)),
            StudyKind.Inputs => StudyPlan.OfInputs(pipeline, catalogue),
            _ => StudyPlan.OfMeters(input, pipeline, order.NamesIn(call), call.Warn, call.Cancellation),
        });
        var result = study.Run(new RunOptions
        {
            Jobs = call.Get(options.Jobs),
            Warn = call.Warn,
            Progress = new Progress(call.Messages, study.StepCount).Report,
            Cancellation = call.Cancellation,
        });
        result.Write(folder, input, new ReportHeading(Path.GetFileName(home)) { Pipeline = pipeline.Name });
        folder.Commit();

        Print(call, result);
        call.Messages.WriteLine($"Results are in {folder.Root}; open report.html.");
        return result.Variants.Any(variant => variant.Whole.FailedSteps > 0) ? ExitCode.StepsMissing : ExitCode.Done;
    }
}
