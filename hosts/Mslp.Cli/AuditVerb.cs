using System.CommandLine;
using Mslp.Cases;
using Mslp.Engine;

namespace Mslp.Cli;

/// <summary><c>mslp audit CASE</c></summary>
internal sealed class AuditVerb : IVerb
{
    private readonly SharedOptions options = new();
    private readonly Argument<string> location = new("CASE") { Description = "A case's folder, or its case.yaml." };

    public int Order => 25;

    public Command Build()
    {
        var command = new Command("audit", "Holds a case's records against what was measured before its first day.") { location };
        options.Out.Description = "The folder for findings.csv, report.html and corrected/. [default: results/audit in the case's folder]";
        options.AddAllTo(command);
        options.Jobs.Hidden = true;
        return command.Does(Audit);
    }

    private int Audit(Invocation call)
    {
        var pipeline = options.ReadPipeline(call);
        var input = CaseReader.Read(call.Get(location)!, readers: new(pipeline));
        var home = CaseLocation.FolderOf(call.Get(location)!);
        var summary = AuditPrinter.Run(
            call, input, Path.GetFileName(home), pipeline, call.Get(options.Out) ?? Path.Combine(home, "results", "audit"));
        foreach (var line in summary.Lines)
        {
            call.Messages.WriteLine(line);
        }

        call.Messages.WriteLine(
            $"Results are in {summary.Folder}; open report.html. The case with its records put right is in corrected/.");
        return ExitCode.Done;
    }
}
