namespace Mslp.Networks;

/// <summary>Moves a load to the same conductors of another bus.</summary>
/// <param name="Element">The load.</param>
/// <param name="Bus">The bus's name.</param>
public sealed record MoveLoad(string Element, string Bus) : NetworkChange(Element)
{
    /// <summary>What a wye returns to there, 4 for the neutral or 0 for earth; null for what it returned to before.</summary>
    public int? Neutral { get; init; }

    internal override NetworkDescription ApplyTo(NetworkDescription network) => Replace<LoadElement>(network, "a load", load =>
    {
        var conductors = load.At.Conductors;
        var moved = Neutral is { } neutral && load.Wiring == LoadWiring.Wye ? conductors.SetItem(load.Phases, neutral) : conductors;
        return load with { At = new Connection(Bus, moved) };
    });
}

/// <summary>Moves a load from one phase to another. If it has both, they change places.</summary>
/// <param name="Element">The load.</param>
/// <param name="From">The phase that it leaves, 1 to 3.</param>
/// <param name="To">The phase that it takes.</param>
public sealed record RephaseLoad(string Element, int From, int To) : NetworkChange(Element)
{
    internal override NetworkDescription ApplyTo(NetworkDescription network) => Replace<LoadElement>(network, "a load", load =>
        From is < 1 or > 3 || !load.At.Conductors.Contains(From) ? throw Misfit($"is not on phase {From}.")
        : To is < 1 or > 3 ? throw Misfit($"cannot go to phase {To}: phases are 1 to 3.")
        : load with { At = load.At with { Conductors = [.. load.At.Conductors.Select(c => c == From ? To : c == To ? From : c)] } });
}

/// <summary>Adds a load after all other elements.</summary>
/// <param name="Load">The load, under a name that is free.</param>
public sealed record AddLoad(LoadElement Load) : NetworkChange(Load.FullName)
{
    internal override NetworkDescription ApplyTo(NetworkDescription network) => network.IndexOf(Load.FullName) < 0
        ? network with { Elements = network.Elements.Add(Load) }
        : throw Misfit("is in the network already.");
}

/// <summary>Takes a load out of service.</summary>
/// <param name="Element">The load.</param>
public sealed record DropLoad(string Element) : NetworkChange(Element)
{
    internal override NetworkDescription ApplyTo(NetworkDescription network) =>
        Replace<LoadElement>(network, "a load", load => load with { IsInService = false });
}
