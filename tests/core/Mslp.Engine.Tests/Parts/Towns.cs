using Mslp.Engine.Simulation;
using Mslp.Estimation;
using NodaTime;

namespace Mslp.Engine.Tests.Parts;

/// <summary>Small simulated towns of three substations.</summary>
internal static class Towns
{
    public static GeneratedTown Tied { get; } = new(3, 5) { HasTies = true };

    public static SimulationOptions Options { get; } = new() { PastDays = 4, Days = 1, Meters = 7, SolarShare = 0 };

    /// <summary>An hour of the evening.</summary>
    public static Case Evening { get; } = SimulatedCase.Of(Tied.Feeder(), Options).During(18, 19);

    public static Feeder Feeder(this GeneratedTown town, string more = "") => DssReader.Parse(town.Text() + more).Feeder;

    public static Case During(this Case day, double fromHour, double toHour) =>
        day with { From = Options.From + Duration.FromHours(fromHour), To = Options.From + Duration.FromHours(toHour) };

    public static int Bus(this Feeder feeder, string name) => feeder.Buses.Index().Single(bus => bus.Item.Name == name).Index;

    /// <summary>The values at the buses whose names start so.</summary>
    public static double[] At(this double[] values, Feeder feeder, string start) =>
        [.. values.Where((_, at) => feeder.Buses[at / 3].Name.StartsWith(start, StringComparison.Ordinal))];
}
