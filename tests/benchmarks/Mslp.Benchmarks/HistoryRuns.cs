using System.Globalization;
using Mslp.Tests;

namespace Mslp.Benchmarks;

/// <summary>What it costs to read a year of 5,000 loads and 100 meters, for one build or several side by side.</summary>
internal static class HistoryRuns
{
    private const int Loads = 5000;
    private const int Meters = 100;
    private const int Days = 365;
    private const double MostMegabytes = 1500;

    private static readonly DateTime Start = new(2025, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <param name="folder">Where the case of 2 GB is written, unless it is there already.</param>
    /// <returns>Whether the first build stays within the memory that is promised.</returns>
    public static bool Print(string folder, string[] programs)
    {
        if (!File.Exists(Path.Combine(folder, "case.yaml")))
        {
            Write(Directory.CreateDirectory(folder).FullName);
        }

        var runs = Array.ConvertAll(programs, program => new PublishedMslp(program).Run("check", folder));
        Console.WriteLine("| Build | Seconds | Times the first | Peak, MB |");
        Console.WriteLine("|---|---|---|---|");
        foreach (var (program, (seconds, peak)) in programs.Zip(runs))
        {
            Console.WriteLine($"| {program} | {seconds:0.0} | {seconds / runs[0].Seconds:0.00} | {peak:0} |");
        }

        return runs[0].PeakMegabytes < MostMegabytes;
    }

    private static void Write(string folder)
    {
        var dice = new Random(1);
        var buses = Enumerable.Range(1, Meters).Select(meter => 10 * meter);
        File.WriteAllText(Path.Combine(folder, "network.dss"), new GeneratedFeeder(1, 2000, Loads) { IsSinglePhase = true }.Text());
        File.WriteAllLines(Path.Combine(folder, "meters.csv"),
            ["meter,bus,role,fed_by", .. buses.Select((bus, meter) => $"m{meter},b{bus},estimation,line.l{bus}")]);
        Table("history.csv", "time,load,p_kw,q_kvar", 60, Loads, load => $"c{load},{Number(0, 0.1, 4)},{Number(0, 0.03, 4)}");
        Table("readings.csv", "time,meter,v1,v2,v3,p1_kw,p2_kw,p3_kw,q1_kvar,q2_kvar,q3_kvar", 15, Meters, meter =>
            $"m{meter},{string.Join(',', Enumerable.Range(0, 9).Select(channel => channel < 3 ? Number(230, 234, 2) : Number(0, 2, 3)))}");
        File.WriteAllText(Path.Combine(folder, "case.yaml"), $"""
            network: network.dss
            meters: meters.csv
            history: history.csv
            readings: readings.csv
            time-zone: UTC
            from: {Start.AddDays(7):s}
            to: {Start.AddDays(Days):s}
            """);

        string Number(double least, double most, int decimals) =>
            Math.Round(least + (dice.NextDouble() * (most - least)), decimals).ToString(CultureInfo.InvariantCulture);

        void Table(string name, string header, int minutes, int names, Func<int, string> row)
        {
            using var writer = new StreamWriter(Path.Combine(folder, name)) { NewLine = "\n" };
            writer.WriteLine(header);
            for (var time = Start; time < Start.AddDays(Days); time = time.AddMinutes(minutes))
            {
                var stamp = $"{time:s}Z,";
                for (var index = 0; index < names; index++)
                {
                    writer.Write(stamp);
                    writer.WriteLine(row(index));
                }
            }
        }
    }
}
