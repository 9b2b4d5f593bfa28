using System.CommandLine;
using System.Globalization;
using Mslp.Cases;
using Mslp.Engine;
using Mslp.Engine.Placement;
using Mslp.Engine.Runs;
using Mslp.Estimation;
using Mslp.Reporting;
using Mslp.Results;
using static System.FormattableString;

namespace Mslp.Cli;

/// <summary><c>mslp place CASE --add N</c></summary>
internal sealed class PlaceVerb : IVerb
{
    private readonly SharedOptions options = new();
    private readonly Argument<string> location = new("CASE") { Description = "A case's folder, or its case.yaml." };
    private readonly NameListOption among = new("--among", "The buses that can take a meter. [default: all]");

    private readonly Option<int> add = new("--add")
    {
        Description = "How many meters to place.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
        CustomParser = given =>
        {
            var text = given.Tokens[^1].Value;
            if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) || count < 1)
            {
                given.AddError($"--add is \"{text}\", but must be a whole number from 1.");
            }

            return count;
        },
    };

    private readonly Option<double?> error = new("--error-percent")
    {
        Description = "One standard deviation of a new meter's voltage error. [default: the median that the case's meters state]",
        HelpName = "P",
        CustomParser = given =>
        {
            var text = given.Tokens[^1].Value;
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var percent) || percent is not (> 0 and <= 10))
            {
                given.AddError($"--error-percent is \"{text}\", but must be a number above 0 and at most 10, as in 0.2.");
            }

            return percent;
        },
    };

    public int Order => 80;

    public Command Build()
    {
        var command = new Command("place", "Ranks the buses where more meters help most.") { location, add, among, error };
        options.Out.Description = "The folder for placement.csv and placement.html. [default: results in the case's folder]";
        options.AddAllTo(command);
        options.Jobs.Hidden = true;
        return command.Does(Place);
    }

    private int Place(Invocation call)
    {
        var pipeline = options.ReadPipeline(call);
        var input = CaseReader.Read(call.Get(location)!, readers: new(pipeline));
        var home = CaseLocation.FolderOf(call.Get(location)!);
        call.Warn(input.Warnings);
        using var folder = new ResultFolder(call.Get(options.Out) ?? Path.Combine(home, "results"), RunRecord.InputFiles(input, pipeline));
        var result = MeterPlacement.Choose(input, pipeline, new PlacementRequest(call.Get(add))
        {
            Among = among.NamesIn(call),
            ErrorPercent = call.Get(error),
            Warn = call.Warn,
            Progress = new Progress(call.Messages, call.Get(add) + 1, "rounds").Report,
            Cancellation = call.Cancellation,
        });
        result.Write(folder, input, new ReportHeading(Path.GetFileName(home)) { Pipeline = pipeline.Name });
        folder.Commit();

        call.Messages.WriteLine(
            Invariant($"The expected error (RMS of all voltages) is {result.Errors[0].Volts:0.000} V with today's meters."));
        for (var rank = 1; rank <= result.Buses.Length; rank++)
        {
            var bus = input.Feeder.Buses[result.Buses[rank - 1]].Name;
            call.Messages.WriteLine(
                Invariant($"{rank}. bus {bus}: {result.Errors[rank].Volts:0.000} V, {result.CutPercent(0, rank):0.0}% less than today"));
        }

        call.Messages.WriteLine($"Results are in {folder.Root}; open placement.html.");
        return ExitCode.Done;
    }
}
