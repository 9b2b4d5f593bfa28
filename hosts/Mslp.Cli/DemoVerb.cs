using System.CommandLine;
using Mslp.Cases;
using Mslp.Engine.Simulation;

namespace Mslp.Cli;

/// <summary><c>mslp demo [DIR]</c></summary>
internal sealed class DemoVerb : IVerb
{
    private readonly SharedOptions options = new();
    private readonly Argument<string> folder = new("DIR")
    {
        Description = "The folder for the simulated case.",
        DefaultValueFactory = _ => "mslp-demo",
    };

    public int Order => 10;

    public Command Build()
    {
        var command = new Command("demo", "Simulates a village feeder, finds its wrong records and estimates its voltages.") { folder };
        options.Out.Description = "The folder for the results. [default: DIR/results]";
        options.AddAllTo(command);
        return command.Does(Run);
    }

    private int Run(Invocation call)
    {
        var printer = new EstimatePrinter(call);
        var pipeline = options.ReadPipeline(call);
        var made = DemoCase.Write(call.Get(folder)!, DemoCase.WithWrongRecords, call.Cancellation);
        call.Messages.WriteLine(
            $"Simulated a village feeder in {made.Folder}. "
            + $"{made.Meters} meters feed the estimate; {made.EvaluationMeters} are withheld to score it.");
        call.Messages.WriteLine(
            "A few of its records are wrong on purpose. faults.csv lists them, and the estimate never reads that file.");
        var results = call.Get(options.Out) ?? Path.Combine(made.Folder, "results");
        var exit = printer.Run(CaseReader.Read(made.Folder), "Simulated village", pipeline, results, call.Get(options.Jobs));
        call.Messages.WriteLine($"To see the evidence for each wrong record, run mslp audit on {made.Folder}.");
        return exit;
    }
}
