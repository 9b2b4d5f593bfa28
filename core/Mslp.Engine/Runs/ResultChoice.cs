using Mslp.Results;
using Mslp.Tables;

namespace Mslp.Engine.Runs;

/// <summary>Which results a run writes, and how. <c>run.yaml</c> and <c>metrics.json</c> are always written.</summary>
internal sealed record ResultChoice
{
    /// <summary>The tables that have rows for every step, and so come in either format.</summary>
    public static ImmutableArray<string> StepTables { get; } = ["voltages", "residuals", "steps", "loads", "branches"];

    public static ImmutableArray<string> AllFiles { get; } = [.. StepTables, "events", "findings", "report"];

    public ResultFormat Format { get; init; }

    /// <summary>Some of <see cref="AllFiles"/>, with or without an extension; empty for all.</summary>
    public ImmutableArray<string> Files { get; init; } = [];

    /// <summary>The buses whose voltages, loads and branches are written, by id or alias; empty for all.</summary>
    public ImmutableArray<string> Buses { get; init; } = [];

    public bool Wants(string file) => Files.IsEmpty || Files.Any(name => Stem(name) == file);

    public string NameOf(string table) => table + (Format == ResultFormat.Parquet && StepTables.Contains(table) ? ".parquet" : ".csv");

    /// <summary>The indices of the chosen buses; null for all. Throws <see cref="BadInputException"/> for every unknown name.</summary>
    public IReadOnlySet<int>? Check(Feeder feeder, Action<string> warn)
    {
        var names = Buses.IsEmpty ? null : NameIndex.OfBuses(feeder);
        var faults = Files.Where(name => !AllFiles.Contains(Stem(name)) && Stem(name) is not ("metrics" or "run"))
            .Select(name => $"--files names {Quoted.Text(name)}, which is not one of {string.Join(", ", AllFiles)}.")
            .Concat(Buses.Where(bus => names!.Find(bus) is null).Select(bus => $"--buses names {Quoted.Text(bus)}, {names!.Explain(bus)}"))
            .Select(fault => new InputFault(fault)).ToImmutableArray();
        Buses.Select(bus => names!.Shadowed(bus)).OfType<string>().ToList().ForEach(warn);
        return !faults.IsEmpty ? throw new BadInputException(faults)
            : names is null ? null : Buses.Select(bus => names.Find(bus)!.Value).ToHashSet();
    }

    /// <summary>The results in a folder that this run does not replace.</summary>
    public IEnumerable<string> LeftIn(string folder)
    {
        var all = StepTables.SelectMany(table => new[] { table + ".csv", table + ".parquet" })
            .Concat(["events.csv", "findings.csv", "report.html", "violations.csv"]);
        return all.Where(name => !(Wants(Stem(name)) && (!StepTables.Contains(Stem(name)) || NameOf(Stem(name)) == name)))
            .Where(name => File.Exists(Path.Combine(folder, name)));
    }

    /// <summary>The report and its table of violations go together.</summary>
    private static string Stem(string name) =>
        Path.GetFileNameWithoutExtension(name).ToLowerInvariant() is var stem and not "violations" ? stem : "report";
}
