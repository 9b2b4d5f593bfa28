using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss;

/// <summary>A line of a model's file.</summary>
internal readonly record struct Place(string File, int? Line);

/// <summary>One reading of a model: where it has got to, and what it has found wrong.</summary>
internal sealed class ModelReading(ModelFiles files)
{
    private readonly List<InputFault> faults = [];
    private readonly Dictionary<string, (InputFault First, int Count)> warnings = new(StringComparer.Ordinal);
    private long values;
    private long visits;

    public ModelFiles Files { get; } = files;

    /// <summary>The values of <c>var @name=…</c>.</summary>
    public Dictionary<string, string> Variables { get; } = new(StringComparer.OrdinalIgnoreCase);

    public Place Place { get; set; }

    public bool IsStopped { get; private set; }

    public ImmutableArray<InputFault> Warnings =>
    [
        .. warnings.Values.Select(warning => warning.Count == 1
            ? warning.First
            : warning.First with { Message = $"{warning.First.Message} The same holds for {warning.Count - 1} more." }),
    ];

    /// <summary>Notes a doubt. Doubts of one kind are told once, with their number.</summary>
    public void Warn(string subject, string doubt) => warnings[doubt] = warnings.TryGetValue(doubt, out var known)
        ? (known.First, known.Count + 1)
        : (Here($"{subject} {doubt}"), 1);

    /// <summary>Does one thing, and notes its fault, if any, against <paramref name="subject"/>.</summary>
    public void Try(string? subject, Action action)
    {
        try
        {
            action();
        }
        catch (DssFaultException fault) when (!IsStopped)
        {
            faults.Add(Here(subject is null || fault.IsFatal ? fault.Message : $"{subject}: {fault.Message}"));
            if (faults.Count == DssLimits.Faults)
            {
                faults.Add(Here($"reading stopped after {DssLimits.Faults} faults."));
            }

            IsStopped = fault.IsFatal || faults.Count >= DssLimits.Faults;
        }
        catch (DssFaultException)
        {
            // What fails after reading has stopped follows from the fault that stopped it.
        }
    }

    public void CountValues(int count)
    {
        if ((values += count) > DssLimits.Values)
        {
            throw DssFaultException.PastLimit(DssLimits.Values, "values");
        }
    }

    public void CountVisits(int count)
    {
        if ((visits += count) > DssLimits.BatchVisits)
        {
            throw DssFaultException.PastLimit(DssLimits.BatchVisits, "elements visited by batch edits");
        }
    }

    public void ThrowIfFaulty()
    {
        if (faults.Count > 0)
        {
            throw new BadInputException([.. faults.Distinct()]);
        }
    }

    private InputFault Here(string message) => new(message) { File = Place.File, Line = Place.Line };
}
