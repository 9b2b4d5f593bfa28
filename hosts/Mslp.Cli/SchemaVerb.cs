using System.CommandLine;
using Mslp.Engine.Pipelines;

namespace Mslp.Cli;

/// <summary><c>mslp schema pipeline|case</c></summary>
internal sealed class SchemaVerb : IVerb
{
    private readonly SharedOptions options = new();
    private readonly Argument<string> kind = new Argument<string>("kind") { Description = "The kind of file." }
        .AcceptOnlyFromAmong("pipeline", "case");

    public int Order => 95;

    public Command Build() =>
        new Command("schema", "Prints the JSON schema of pipelines or cases, for completion in editors.") { kind, options.Plugins }
            .Does(Print);

    private int Print(Invocation call)
    {
        call.Output.Write(call.Get(kind) == "case" ? Schemas.OfCase() : Schemas.OfPipeline(options.LoadCatalogue(call)));
        return ExitCode.Done;
    }
}
