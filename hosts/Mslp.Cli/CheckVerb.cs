using System.CommandLine;
using Mslp.Cases;
using Mslp.Cases.Networks;
using Mslp.Estimation;
using Mslp.Tables;
using Mslp.Yaml;

namespace Mslp.Cli;

/// <summary><c>mslp check CASE</c></summary>
internal sealed class CheckVerb : IVerb
{
    private readonly SharedOptions options = new();
    private readonly Argument<string> folder = new("CASE") { Description = "A case's folder, or its case.yaml." };

    public int Order => 30;

    public Command Build()
    {
        var command = new Command("check", "Lists every fault and doubt in a case and a pipeline, and estimates nothing.") { folder };
        options.AddPipelineTo(command);
        return command.Does(Check);
    }

    private int Check(Invocation call)
    {
        var findings = new Findings { Cancellation = call.Cancellation };
        var ofPipeline = new Findings();
        var pipeline = ReadPipeline(call, ofPipeline);
        var read = CaseReader.Read(call.Get(folder)!, confineTo: null, findings, pipeline is null ? null : new(pipeline), inParts: true);
        findings.Add(ofPipeline);
        if (read is not null && pipeline is not null)
        {
            TryInputFiles(read, pipeline, findings);
        }

        if (findings.Notes.Count > 0)
        {
            call.Output.WriteLine("Files");
            findings.Notes.ForEach(note => call.Output.WriteLine($"  {note}"));
        }

        foreach (var line in read is null ? [] : FeederList.Describe(read).Concat(Completeness.Describe(read)))
        {
            call.Output.WriteLine(line);
        }

        if (pipeline is not null)
        {
            call.Output.WriteLine($"Pipeline {pipeline.Name}");
            call.Output.WriteLine(
                $"  {string.Join(", ", pipeline.Plugins.Select(plugin => $"{plugin.Info.Contract.Key}: {plugin.Info.Name}"))}");
        }

        call.Warn(findings.Warnings);
        foreach (var fault in findings.Faults)
        {
            call.Messages.WriteLine($"error: {fault}");
        }

        call.Messages.WriteLine($"{Wording.Count(findings.FaultCount, "fault")}, {Wording.Count(findings.Warnings.Length, "doubt")}.");
        return findings.FaultCount > 0 ? ExitCode.BadInput : ExitCode.Done;
    }

    /// <summary>An input plugin with files of its own finds their faults only when it is asked for a day.</summary>
    private static void TryInputFiles(Case read, Pipeline pipeline, Findings findings)
    {
        if (pipeline.Chosen<IInputPreparation>().Info.SettingsType is not { } settings
            || SettingKey.AllOf(settings).All(key => key.Path is null))
        {
            return;
        }

        try
        {
            using var parts = pipeline.Compose(doubt => findings.Warn(null, doubt));
            var day = FittedDay.DayOf(read, read.From.InZone(read.Zone).Date);
            parts.Input.Call(plugin => plugin.Prepare(day));
        }
        catch (BadInputException bad)
        {
            findings.Fault(bad.Faults);
        }
    }

    private Pipeline? ReadPipeline(Invocation call, Findings findings)
    {
        try
        {
            return options.ReadPipeline(call);
        }
        catch (BadInputException bad)
        {
            findings.Fault(bad.Faults);
            return null;
        }
    }
}
