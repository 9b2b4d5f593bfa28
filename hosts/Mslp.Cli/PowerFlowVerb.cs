using System.CommandLine;
using System.Globalization;
using Mslp.Cases.Networks;
using Mslp.Estimation;
using Mslp.Grid.Controls;
using Mslp.Networks;
using Mslp.Results;

namespace Mslp.Cli;

/// <summary><c>mslp powerflow</c></summary>
internal sealed class PowerFlowVerb : IVerb
{
    private const int Decimals = 6;

    private readonly SharedOptions options = new();
    private readonly Argument<string> network = SharedOptions.Network();

    private readonly Option<bool> controls = new("--controls")
    {
        Description = "Lets regulators and capacitor controls act until they come to rest. Without it they are held as written.",
    };

    public int Order => 40;

    public Command Build()
    {
        options.Out.Description = "The CSV file to write. Without it, the table goes to standard output.";
        options.Out.HelpName = "FILE";
        var command = new Command("powerflow", "Solves a network as written, and gives every conductor's voltage to earth.")
        {
            network, options.Out, controls,
        };
        options.AddPipelineTo(command);
        return command.Does(Solve);
    }

    private static void Write(Feeder feeder, ReadOnlySpan<Complex> volts, Stream stream)
    {
        var table = new CsvWriter(stream, "bus,conductor,volts,degrees");
        foreach (var bus in feeder.Buses)
        {
            foreach (var node in bus.Nodes)
            {
                var degrees = volts[node] == 0 ? 0 : double.RadiansToDegrees(volts[node].Phase);
                table.Text(bus.Name).Integer(feeder.Nodes[node].Conductor).Number(volts[node].Magnitude, Decimals)
                    .Number(degrees, Decimals).EndRow();
            }
        }

        table.Flush();
    }

    private static string Summary(Feeder feeder, ReadOnlyMemory<Complex> volts)
    {
        var perUnit = (
            from bus in feeder.Buses.Index()
            from phase in Enumerable.Range(1, 3)
            let port = feeder.ToNeutral(bus.Index, phase)
            where port is not null && bus.Item.NominalVolts > 0
            select (bus.Item.Name, Value: port.Value.Across(volts.Span).Magnitude / bus.Item.NominalVolts)).DefaultIfEmpty().ToList();
        var (lowest, highest) = (perUnit.MinBy(phase => phase.Value), perUnit.MaxBy(phase => phase.Value));
        return $"Solved {feeder.Buses.Length} buses: " + FormattableString.Invariant(
            $"from {lowest.Value:F3} of nominal voltage at {lowest.Name} to {highest.Value:F3} at {highest.Name}.");
    }

    /// <summary>What the controls changed.</summary>
    private static IEnumerable<string> Moves(Feeder written, Feeder atRest) =>
        from pair in written.Branches.Zip(atRest.Branches)
        where !ReferenceEquals(pair.First.Element, pair.Second.Element)
        select pair.Second.Element switch
        {
            Transformer bank => $"{bank.FullName} came to rest at the taps "
                + string.Join(", ", bank.Windings.Select(winding => winding.Tap.ToString("0.#####", CultureInfo.InvariantCulture))) + ".",
            Capacitor bank => $"{bank.FullName} came to rest with {bank.Steps.Count(step => step.IsOn)} of {bank.Steps.Length} steps in.",
            _ => $"{pair.Second.Name} was switched.",
        };

    private int Solve(Invocation call)
    {
        var pipeline = options.ReadPipeline(call);
        var model = new NetworkReaders(pipeline).Read(call.Get(network)!);
        call.Warn(call.Get(controls) ? model.Warnings.Except(model.HeldControls) : model.Warnings);

        using var parts = pipeline.Compose(call.Warn);
        PowerFlowSolution AsWritten(Feeder feeder) => parts.PowerFlow.Call(plugin => plugin.SolveAsWritten(feeder));
        var (atRest, solution) = call.Get(controls)
            ? ControlLoop.Solve(model.AsWritten, AsWritten) : (model.AsWritten, AsWritten(model.AsWritten));
        if (solution.Failure is { } failure)
        {
            call.Messages.WriteLine($"error: {call.Get(network)}: {failure}. Nothing was written.");
            return ExitCode.Failed;
        }

        if (solution.Volts.Length != model.Feeder.Nodes.Length || !solution.Volts.ToArray().All(Complex.IsFinite))
        {
            call.Messages.WriteLine($"error: the power-flow plugin \"{parts.PowerFlow.Name}\" did not give a voltage for every conductor.");
            return ExitCode.Failed;
        }

        call.Cancellation.ThrowIfCancellationRequested();
        if (call.Get(options.Out) is { } file)
        {
            var path = Path.GetFullPath(file);
            using var folder = new ResultFolder(Path.GetDirectoryName(path) ?? path, model.Files);
            Write(model.Feeder, solution.Volts.Span, folder.Create(path));
            folder.Commit();
        }
        else
        {
            using var table = new MemoryStream();
            Write(model.Feeder, solution.Volts.Span, table);
            call.Output.Write(System.Text.Encoding.UTF8.GetString(table.ToArray()));
        }

        Moves(model.Feeder, atRest).ToList().ForEach(call.Messages.WriteLine);
        call.Messages.WriteLine(Summary(model.Feeder, solution.Volts));
        return ExitCode.Done;
    }
}
