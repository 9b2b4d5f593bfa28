using System.CommandLine;
using Mslp.Engine.Simulation;
using NodaTime;
using NodaTime.Text;
using static System.FormattableString;
using static Mslp.Cli.NumberOption;

namespace Mslp.Cli;

/// <summary><c>mslp simulate NETWORK --out DIR</c></summary>
internal sealed class SimulateVerb : IVerb
{
    private const int MostDays = 3660;

    private static readonly SimulationOptions Usual = new();

    private readonly SharedOptions options = new();
    private readonly SimulatedTroubles troubles = new();
    private readonly Argument<string> network = SharedOptions.Network();
    private readonly Option<int> seed = Number("--seed", Usual.Seed, int.MinValue, int.MaxValue, "The same seed gives the same case.");
    private readonly Option<int> pastDays =
        Number("--past-days", Usual.PastDays, 0, MostDays, "Days of history and readings before the first step.");
    private readonly Option<int> days = Number("--days", Usual.Days, 1, MostDays, "Days to estimate.");
    private readonly Option<int> meters = Number("--meters", Usual.Meters, 1, 100_000, "Estimation meters, the one at the head included.");
    private readonly Option<int> withheld = Number("--evaluation-meters", Usual.EvaluationMeters, 0, 100_000, "Meters that only score.");
    private readonly Option<double> solar = Number("--solar-share", Usual.SolarShare, 0, 1, "The share of consumers with solar panels.");
    private readonly Option<int> truth =
        Number("--truth-buses", Usual.TruthBuses, 1, int.MaxValue, "The most buses with loads to keep the truth for.");
    private readonly Option<double> lengthError = Number(
        "--length-error", Usual.LengthErrorPercent, 0, 50, "The spread of true line lengths around the written ones, in per cent.");

    private readonly Option<double> meterError = Number("--meter-error", Usual.MeterErrorScale, 0, 20, "A factor on the meters' errors.");
    private readonly Option<string[]> meterAt = new("--meter-at")
    {
        Description = "A bus that gets a further estimation meter. Repeatable.",
        HelpName = "BUS",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> from = new("--from")
    {
        Description = "The first day to estimate, which sets the season.",
        HelpName = "DATE",
        DefaultValueFactory = _ => LocalDatePattern.Iso.Format(Usual.FirstDay),
    };

    public int Order => 50;

    public Command Build()
    {
        (options.Out.Required, options.Out.Description) = (true, "The folder for the case.");
        var command = new Command("simulate", "Makes a case with a known truth from any network.")
        {
            network, options.Out, seed, from, pastDays, days, meters, withheld, meterAt, solar, lengthError, meterError, truth,
        };
        troubles.AddTo(command);
        options.AddPipelineTo(command);
        return command.Does(Simulate);
    }

    private static LocalDate FirstDay(string text) =>
        LocalDatePattern.Iso.Parse(text) is { Success: true, Value: { Year: >= 1990 and <= 2200 } date }
        ? date
        : throw new BadInputException($"--from is \"{text}\", but must be a date from 1990 to 2200, such as 2025-03-17.");

    private int Simulate(Invocation call)
    {
        var wanted = troubles.Read(call) with
        {
            Seed = call.Get(seed),
            FirstDay = FirstDay(call.Get(from)!),
            PastDays = call.Get(pastDays),
            Days = call.Get(days),
            Meters = call.Get(meters),
            EvaluationMeters = call.Get(withheld),
            ExtraMeterBuses = [.. call.Get(meterAt) ?? []],
            SolarShare = call.Get(solar),
            TruthBuses = call.Get(truth),
            LengthErrorPercent = call.Get(lengthError),
            MeterErrorScale = call.Get(meterError),
        };
        var progress = new Progress(call.Messages, wanted.StepCount);
        var made = CaseSimulator.Write(
            call.Get(network)!, call.Get(options.Out)!, wanted, options.Readers(call), progress.Report, call.Cancellation);
        call.Warn(made.Warnings);
        if (made.Scale < 1)
        {
            call.Messages.WriteLine(Invariant($"Demand is scaled by {made.Scale:G3}, so that the feeder can carry it."));
        }

        call.Messages.WriteLine(
            $"A simulated case with {made.Meters} estimation and {made.EvaluationMeters} evaluation meters is in {made.Folder}.");
        if (made.Events > 0)
        {
            call.Messages.WriteLine($"real-events.csv says what happens in its {made.Events} event(s).");
        }

        if (made.Faults > 0)
        {
            call.Messages.WriteLine($"faults.csv lists its {made.Faults} wrong record(s).");
        }

        return ExitCode.Done;
    }
}
