using System.CommandLine;
using Mslp.Cases;
using Mslp.Engine;
using Mslp.Estimation;

namespace Mslp.Cli;

/// <summary><c>mslp estimate CASE</c></summary>
internal sealed class EstimateVerb : IVerb
{
    private readonly SharedOptions options = new();
    private readonly ResultOptions results = new();
    private readonly Argument<string> location = new("CASE") { Description = "A case's folder, or its case.yaml." };

    public int Order => 20;

    public Command Build()
    {
        var command = new Command("estimate", "Estimates every step of a case.") { location };
        options.Out.Description = "The folder for the results. [default: results in the case's folder]";
        options.AddAllTo(command);
        results.AddTo(command);
        return command.Does(Estimate);
    }

    private int Estimate(Invocation call)
    {
        var printer = new EstimatePrinter(call);
        var path = call.Get(location)!;

        // Reading a case and loading plugins are each a good part of a short run, and neither needs the other.
        var catalogue = options.LoadCatalogue(call);
        var chosen = new Lazy<Pipeline>(() => options.ReadPipeline(call, catalogue));
        var reading = Task.Run(() => CaseReader.Read(path, readers: new(catalogue, () => chosen.Value), inParts: true));
        var pipeline = chosen.Value;
        var input = reading.WaitAsync(call.Cancellation).GetAwaiter().GetResult();
        var folder = CaseLocation.FolderOf(path);
        var outFolder = call.Get(options.Out) ?? Path.Combine(folder, "results");
        return printer.Run(input, Path.GetFileName(folder), pipeline, outFolder, call.Get(options.Jobs), results.Read(call));
    }
}
