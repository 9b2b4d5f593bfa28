using Mslp.Networks;
using Mslp.Results;
using NodaTime;

namespace Mslp.Engine.Simulation.Records;

/// <summary>How homes log their volts. A three-phase meter has its own order of phases.</summary>
internal sealed record HomeVoltsOptions
{
    public double ResolutionVolts { get; init; } = 0.1;

    /// <summary>One standard deviation of each channel's constant error of gain.</summary>
    public double GainErrorPercent { get; init; } = 0.2;

    /// <summary>The share of homes that log no volts.</summary>
    public double ShareWithout { get; init; }
}

/// <summary>Someone who has a history.</summary>
/// <param name="Load">Its record, in the real network or, for a foreign one, in the written.</param>
/// <param name="WrittenLoad">Its index in the written network, if it is there.</param>
/// <param name="RealLoad">Its index in the real network, if it is there.</param>
/// <param name="Channels">The real phase and the gain of each voltage that it logs.</param>
internal sealed record SimulatedCustomer(
    string Name, Load Load, int? WrittenLoad, int? RealLoad, ImmutableArray<(int Phase, double Gain)> Channels)
{
    public int VoltsColumns => Channels.Length;
}

/// <summary>One row of the history. Volts are NaN for an hour in which the supply was lost.</summary>
internal sealed record LoggedHour(PastHour Power, double[] Volts);

/// <summary>Logs each customer's mean power and volts by the hour.</summary>
internal sealed class SmartMeters(Feeder real, ImmutableArray<SimulatedCustomer> customers, SimulationOptions options, double scale)
{
    public const int PowerDecimals = 4;
    public const int VoltsDecimals = 2;

    private const double PowerError = 0.01;

    private readonly Dice dice = new(options.Seed, Chance.History);
    private readonly Complex[] powers = new Complex[real.Loads.Length];
    private readonly double[][] volts = [.. customers.Select(customer => new double[customer.VoltsColumns])];
    private readonly ForeignHome?[] foreign =
    [
        .. customers.Select((customer, index) => customer.RealLoad is null
            ? new ForeignHome(real, customer.Load, new Dice(options.Seed, Chance.ForeignLoads, index), options.SolarShare, scale)
            : null),
    ];

    public static ImmutableArray<SimulatedCustomer> CustomersOf(Feeder real, SpoiledRecords records, SimulationOptions options)
    {
        var (written, unlisted) = (LoadNames.Of(records.Feeder), LoadNames.Of(real));
        return
        [
            .. records.RealLoads.Select((load, index) => Customer(written[index], index, load)),
            .. records.Unlisted.Select(load => Customer(unlisted[load], null, load)),
        ];

        SimulatedCustomer Customer(string name, int? index, int? realIndex)
        {
            var load = realIndex is { } known ? real.Loads[known] : records.Feeder.Loads[index!.Value];
            var dice = new Dice(options.Seed, Chance.HomeVolts, realIndex ?? ~index!.Value);
            int[] phases = load.Element is { Wiring: LoadWiring.Wye, Phases: 1 or 3, At.Conductors: [.. var wires, 0 or 4] }
                && wires.All(phase => phase <= 3 && real.ToNeutral(load.Bus, phase) is not null) ? [.. wires] : [];
            return new(name, load, index, realIndex, options.HomeVolts is { } logs && !dice.Happens(logs.ShareWithout)
                ? [.. dice.Shuffled(phases).Select(phase => (phase, 1 + (logs.GainErrorPercent / 100 * dice.Normal())))]
                : []);
        }
    }

    /// <summary>Call it for each step in turn.</summary>
    public void Add(TrueState grid, Conditions now)
    {
        foreach (var (phase, at) in real.LoadPhases.Index())
        {
            powers[at.Load] += new Complex(grid.Drawn[phase], grid.Drawn[real.State.Kvar(phase)]);
        }

        foreach (var (index, customer) in customers.Index())
        {
            foreign[index]?.Next(now, grid.Drawn);
            for (var channel = 0; channel < customer.VoltsColumns; channel++)
            {
                var level = foreign[index]?.Volts(channel) ?? grid.VoltsAt(customer.Load.Bus, customer.Channels[channel].Phase);
                volts[index][channel] += level == 0 ? double.NaN : level * customer.Channels[channel].Gain / SimulationOptions.StepsPerHour;
            }
        }
    }

    public LoggedHour[] EndHour(Instant lastStep)
    {
        var (start, resolution) = (lastStep + SimulationOptions.Step - Duration.FromHours(1), options.HomeVolts?.ResolutionVolts ?? 1);
        PastHour[] ofLoads = [.. powers.Select(sum => Logged(sum, dice))];
        LoggedHour[] hour =
        [
            .. customers.Select((customer, index) => new LoggedHour(
                foreign[index] is { } home ? Logged(home.EndHour(), home.Dice) : ofLoads[customer.RealLoad!.Value],
                [.. volts[index].Select(mean => Math.Round(Math.Round(mean / resolution) * resolution, VoltsDecimals))])),
        ];
        Array.Clear(powers);
        Array.ForEach(volts, Array.Clear);
        return hour;

        PastHour Logged(Complex sum, Dice errors)
        {
            var mean = sum / SimulationOptions.StepsPerHour * (1 + (options.MeterErrorScale * PowerError * errors.Normal()));
            return new(start, Math.Round(mean.Real, PowerDecimals), Math.Round(mean.Imaginary, PowerDecimals));
        }
    }
}
