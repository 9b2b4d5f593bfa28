namespace Mslp.Tables;

/// <summary>Gathers what reading finds, so that one run can report all of it.</summary>
internal sealed class Findings
{
    public const int MostShownPerFile = 100;

    private readonly List<InputFault> faults = [];
    private readonly List<InputFault> warnings = [];
    private readonly Dictionary<string, int> faultsByFile = [];
    private readonly Dictionary<string, int> stops = [];

    /// <summary>Stops the reading of a long table.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The full path of every file that was opened.</summary>
    public List<string> Files { get; } = [];

    /// <summary>What each file was taken to be.</summary>
    public List<InputFault> Notes { get; } = [];

    public int FaultCount { get; private set; }

    public ImmutableArray<InputFault> Warnings => [.. warnings.Distinct()];

    /// <summary>The faults that are listed, and after them all a line for each file that has more.</summary>
    public ImmutableArray<InputFault> Faults =>
    [
        .. faults,
        .. faultsByFile.Where(file => file.Value > MostShownPerFile).Select(file => new InputFault(
            (stops.TryGetValue(file.Key, out var line) ? $"reading stopped at line {line}, and " : "")
            + $"{file.Value - MostShownPerFile} more faults are not listed.")
        { File = file.Key }),
    ];

    /// <summary>Reports the fault at which a file's reading ended. Among too many to list, only its place is kept.</summary>
    public void Stop(InputFault fault)
    {
        if (fault is { File: { } file, Line: { } line } && faultsByFile.GetValueOrDefault(file) > MostShownPerFile)
        {
            stops[file] = line;
        }
        else
        {
            Fault(fault);
        }
    }

    public void Fault(InputFault fault)
    {
        FaultCount++;
        var file = fault.File ?? "";
        if ((faultsByFile[file] = faultsByFile.GetValueOrDefault(file) + 1) <= MostShownPerFile)
        {
            faults.Add(fault);
        }
    }

    public void Fault(IEnumerable<InputFault> all)
    {
        foreach (var fault in all)
        {
            Fault(fault);
        }
    }

    public void Warn(InputFault doubt) => warnings.Add(doubt);

    public void Warn(string? file, string message) => warnings.Add(new InputFault(message) { File = file });

    /// <summary>Adds what another thread found.</summary>
    public void Add(Findings other)
    {
        Fault(other.faults);
        foreach (var (file, count) in other.faultsByFile.Where(file => file.Value > MostShownPerFile))
        {
            faultsByFile[file] += count - MostShownPerFile;
            FaultCount += count - MostShownPerFile;
        }

        foreach (var (file, line) in other.stops)
        {
            stops[file] = line;
        }

        warnings.AddRange(other.warnings);
        Files.AddRange(other.Files);
        Notes.AddRange(other.Notes);
    }

    public void ThrowIfFaulty()
    {
        if (FaultCount > 0)
        {
            throw new BadInputException(Faults);
        }
    }
}
