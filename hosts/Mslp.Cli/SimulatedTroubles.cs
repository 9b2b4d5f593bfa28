using System.CommandLine;
using System.Globalization;
using Mslp.Engine.Simulation;
using Mslp.Engine.Simulation.Events;
using Mslp.Engine.Simulation.Records;
using static Mslp.Cli.NumberOption;

namespace Mslp.Cli;

/// <summary>The options of <c>mslp simulate</c> for events, wrong records, and the homes' volts that reveal those.</summary>
internal sealed class SimulatedTroubles
{
    private const int MostFaults = 100_000;

    private static readonly HomeVoltsOptions Usual = new();

    private readonly Option<string[]> events = new("--event")
    {
        Description = $"Something that happens to the grid: {string.Join(", ", KindNames.All<EventKind>())}. Repeatable.",
        HelpName = "KIND[=ELEMENT]",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> told = new("--told") { Description = "Tells the events in the case's switching table." };
    private readonly Option<bool> silent = new("--silent") { Description = "Meters without supply fall silent, instead of reading 0." };
    private readonly Option<string[]> spoil = new("--spoil")
    {
        Description = $"What is wrong in the records, N times: {string.Join(", ", KindNames.All<RecordFault>())}. Repeatable.",
        HelpName = "KIND[=N]",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> homeVolts = new("--home-volts") { Description = "Homes log their volts in the history." };
    private readonly Option<double> resolution =
        Number("--home-resolution", Usual.ResolutionVolts, 0.01, 10, "The step in which homes log their volts.");

    private readonly Option<double> gain =
        Number("--home-gain-error", Usual.GainErrorPercent, 0, 10, "The spread of their gains, in per cent.");

    private readonly Option<double> without = Number("--homes-without-volts", Usual.ShareWithout, 0, 1, "The share that log none.");

    public void AddTo(Command command) =>
        Array.ForEach<Option>([events, told, silent, spoil, homeVolts, resolution, gain, without], command.Add);

    public SimulationOptions Read(Invocation call)
    {
        HomeVoltsOptions logs =
            new() { ResolutionVolts = call.Get(resolution), GainErrorPercent = call.Get(gain), ShareWithout = call.Get(without) };
        var wanted = new SimulationOptions
        {
            Events = [.. (call.Get(events) ?? []).Select(text => text.Split('=', 2)).Select(Event)],
            EventsAreTold = call.Get(told),
            DeadMetersAreSilent = call.Get(silent),
            Faults = [.. (call.Get(spoil) ?? []).Select(text => text.Split('=', 2)).SelectMany(Faults)],
            HomeVolts = call.Get(homeVolts) || logs != Usual ? logs : null,
        };
        return wanted.Events.IsEmpty && (wanted.EventsAreTold || wanted.DeadMetersAreSilent)
            ? throw new BadInputException("--told and --silent say how events show, so they need an --event.")
            : wanted;
    }

    private static WantedEvent Event(string[] parts) =>
        new(KindNames.Parse<EventKind>(parts[0], "--event")) { Element = parts.ElementAtOrDefault(1) };

    private static IEnumerable<RecordFault> Faults(string[] parts) =>
        int.TryParse(parts.ElementAtOrDefault(1) ?? "1", NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            && count <= MostFaults
            ? Enumerable.Repeat(KindNames.Parse<RecordFault>(parts[0], "--spoil"), count)
            : throw new BadInputException(
                $"--spoil has the count {Quoted.Text(parts[1])}, but it must be a whole number up to {MostFaults}.");
}
