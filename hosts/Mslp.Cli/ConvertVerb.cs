using System.CommandLine;
using Mslp.Results;

namespace Mslp.Cli;

/// <summary><c>mslp convert NETWORK --out FILE</c></summary>
internal sealed class ConvertVerb : IVerb
{
    private readonly SharedOptions options = new();
    private readonly Argument<string> network = SharedOptions.Network();

    public int Order => 45;

    public Command Build()
    {
        options.Out.Description = "The .dss file to write. Without it, the script goes to standard output.";
        options.Out.HelpName = "FILE";
        var command = new Command("convert", "Writes any network that can be read as one OpenDSS script.") { network, options.Out };
        options.AddPipelineTo(command);
        return command.Does(Convert);
    }

    private int Convert(Invocation call)
    {
        var model = options.Readers(call).Read(call.Get(network)!);
        call.Warn(model.Warnings);
        var script = NetworkScript.Of(model.Feeder);
        if (call.Get(options.Out) is not { } file)
        {
            call.Output.Write(script);
            return ExitCode.Done;
        }

        var path = Path.GetFullPath(file);
        using var folder = new ResultFolder(Path.GetDirectoryName(path) ?? path, model.Files);
        folder.WriteText(path, script);
        folder.Commit();
        call.Messages.WriteLine($"Wrote {model.Feeder.Buses.Length} buses to {file}.");
        return ExitCode.Done;
    }
}
