namespace Mslp.Networks;

/// <summary>Anything that is wired to buses.</summary>
/// <param name="Name">Its name, which no other element of its class has.</param>
public abstract record NetworkElement(string Name)
{
    /// <summary>Its name without its class, in lower case.</summary>
    public string Name { get; init => field = value.ToLowerInvariant(); } = Name.ToLowerInvariant();

    /// <summary>Class and name, as in <c>line.l1</c> or <c>load.c30</c>.</summary>
    public string FullName => $"{Class}.{Name}";

    /// <summary>Other names that tables may use for it, without a class. They need not be unique.</summary>
    public ImmutableArray<string> Aliases { get; init; } = [];

    /// <summary>An element that is out of service carries nothing. Closing a line or a transformer puts it back.</summary>
    public bool IsInService { get; init; } = true;

    /// <summary>The file and the line that define it, for messages.</summary>
    public (string File, int? Line)? Origin { get; init; }

    /// <summary>Where each of its terminals is wired.</summary>
    public abstract ImmutableArray<Connection> Connections { get; }

    internal abstract string Class { get; }

    /// <summary>The same element with its <see cref="Connections"/> replaced.</summary>
    internal abstract NetworkElement WithConnections(ImmutableArray<Connection> connections);
}

/// <summary>Where one terminal is wired.</summary>
/// <param name="Bus">The bus's name.</param>
/// <param name="Conductors">The bus's conductor for each of the terminal's own: 1 to 3 are phases, 4 is the neutral and 0 is earth.</param>
public sealed record Connection(string Bus, ImmutableArray<int> Conductors)
{
    /// <summary>The bus's name in lower case.</summary>
    public string Bus { get; init => field = value.ToLowerInvariant(); } = Bus.ToLowerInvariant();

    /// <summary>The conductors of a branch that are open here, as indices into <see cref="Conductors"/>.</summary>
    public ImmutableArray<int> Open { get; init; } = [];
}
