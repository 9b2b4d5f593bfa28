using Mslp.Tests;

namespace Mslp.Benchmarks;

/// <summary>How long a simulated day of a town takes, and how that grows with the number of its parts.</summary>
internal static class TownRuns
{
    private const int Rounds = 3;
    private const int HomesPerStreet = 50;
    private const double MostSeconds = 15;

    // Four times the parts would take sixteen times as long if time grew with their square.
    private const double MostGrowth = 6;

    /// <summary>Returns whether the targets are met.</summary>
    /// <param name="network">A real town, such as pandapower's Schutterwald.</param>
    public static bool Print(PublishedMslp mslp, string network)
    {
        using var scratch = new ScratchFolder();
        string Simulate(string name, string model, int meters)
        {
            mslp.Run("simulate", model, "--out", scratch.PathOf(name), "--days", "1", "--meters", $"{meters}");
            return scratch.PathOf(name);
        }

        (string, string) Generate(int substations) => ($"{substations} substations of {2 * HomesPerStreet} homes", Simulate(
            $"town{substations}",
            scratch.Write($"{substations}.dss", new GeneratedTown(substations, HomesPerStreet) { HasTies = true }.Text()),
            meters: (2 * substations) + 1));

        (string What, string Case)[] runs =
            [("the given town", Simulate("given", network, meters: 29)), Generate(4), Generate(16), Generate(64)];
        var rounds = Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(runs, run => mslp.Estimate(run.Case, "fast"))).ToList();
        var costs = runs.Select((_, index) => PublishedMslp.Median(rounds.ConvertAll(round => round[index]), run => run.Seconds)).ToList();

        Console.WriteLine(
            "One day after four weeks of past, by `fast` on one worker. The median of three rounds, in which the runs take turns.");
        Console.WriteLine("| Town | ms a step | Fitting, s | Whole run, s | Peak, MB |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach (var (run, cost) in runs.Zip(costs))
        {
            Console.WriteLine($"| {run.What} | {1e3 * cost.SecondsPerStep:0.0} | {cost.SecondsFitting:0.0} "
                + $"| {cost.Seconds:0.0} | {cost.PeakMegabytes:0} |");
        }

        var growth = costs[3].Seconds / costs[2].Seconds;
        Console.WriteLine($"The given town took {costs[0].Seconds:0.0} s, against a target of {MostSeconds}.");
        Console.WriteLine($"Four times the substations took {growth:0.0} times as long, against a target of {MostGrowth}.");
        return costs[0].Seconds < MostSeconds && growth < MostGrowth;
    }
}
