namespace Mslp;

/// <summary>Something wrong in what the user gave.</summary>
/// <param name="Message">The element, the value, and what was expected.</param>
public sealed record InputFault(string Message)
{
    /// <summary>The file that holds it, if one does.</summary>
    public string? File { get; init; }

    /// <summary>Its line in that file, from 1.</summary>
    public int? Line { get; init; }

    /// <summary>The fault as <c>file:line: message</c>.</summary>
    public override string ToString() => File is null ? Message : Line is null ? $"{File}: {Message}" : $"{File}:{Line}: {Message}";
}

/// <summary>Stops a run because of faults that the user can mend. The command line exits with 2.</summary>
public sealed class BadInputException : Exception
{
    /// <summary>Reports one fault that has no place in a file.</summary>
    public BadInputException(string message)
        : this([new InputFault(message)])
    {
    }

    /// <summary>Reports several faults at once.</summary>
    public BadInputException(ImmutableArray<InputFault> faults)
        : base(string.Join(Environment.NewLine, faults)) => Faults = faults;

    /// <summary>Every fault found.</summary>
    public ImmutableArray<InputFault> Faults { get; }
}
