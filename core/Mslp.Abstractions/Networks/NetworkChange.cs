namespace Mslp.Networks;

/// <summary>One small change of a network. Two that say the same are equal.</summary>
/// <param name="Element">The <see cref="NetworkElement.FullName"/> of what it changes.</param>
public abstract record NetworkChange(string Element)
{
    internal abstract NetworkDescription ApplyTo(NetworkDescription network);

    private protected NetworkDescription Replace<T>(NetworkDescription network, string expected, Func<T, NetworkElement> change)
        where T : NetworkElement
    {
        var index = network.IndexOf(Element);
        return index < 0 ? throw Misfit($"is not in the network.{NearestName.Hint(Element, network.Elements.Select(e => e.FullName))}")
            : network.Elements[index] is not T element ? throw Misfit($"is not {expected}.")
            : network with { Elements = network.Elements.SetItem(index, change(element)) };
    }

    private protected BadInputException Misfit(string cause) => new($"{Quoted.Text(Element)} {cause}");
}

/// <summary>Opens or closes a line, a switch, a transformer, a reactor or a capacitor: all of it, or one conductor.</summary>
/// <param name="Element">What is switched.</param>
/// <param name="IsOpen">Its new state.</param>
public sealed record SetOpen(string Element, bool IsOpen) : NetworkChange(Element)
{
    /// <summary>
    /// The one conductor, by its number at the terminal's bus; null for all. A transformer's star point is then left alone.
    /// </summary>
    public int? Conductor { get; init; }

    /// <summary>The index of the terminal; null to open at the first, or to close at all.</summary>
    public int? Terminal { get; init; }

    internal override NetworkDescription ApplyTo(NetworkDescription network) => Replace<NetworkElement>(network, "", element =>
    {
        if (element is LoadElement or VoltageSource)
        {
            throw Misfit("is not a branch, so it cannot be opened or closed.");
        }

        var ends = element.Connections;
        var named = Terminal is not { } terminal ? ends[0]
            : (uint)terminal < ends.Length ? ends[terminal] : throw Misfit($"has no terminal {terminal + 1}.");
        var count = named.Conductors.Length - (IsOpen && element is Transformer ? 1 : 0);
        int[] chosen = Conductor is not { } conductor ? [.. Enumerable.Range(0, count)]
            : named.Conductors.Contains(conductor) ? [named.Conductors.IndexOf(conductor)] : throw Misfit($"has no conductor {conductor}.");
        var switched = ends.Select((end, index) =>
            IsOpen && index == (Terminal ?? 0) ? end with { Open = [.. end.Open.Union(chosen).Order()] }
            : !IsOpen && index == (Terminal ?? index) ? end with { Open = [.. end.Open.Except(chosen)] }
            : end);
        return element.WithConnections([.. switched]) with { IsInService = element.IsInService || !IsOpen };
    });
}

/// <summary>Sets the tap of one winding.</summary>
/// <param name="Element">The transformer.</param>
/// <param name="Winding">The winding's index.</param>
/// <param name="Tap">Turns over rated turns.</param>
public sealed record SetTap(string Element, int Winding, double Tap) : NetworkChange(Element)
{
    internal override NetworkDescription ApplyTo(NetworkDescription network) => Replace<Transformer>(network, "a transformer", old =>
        (uint)Winding >= old.Windings.Length ? throw Misfit($"has no winding {Winding + 1}.")
        : !(Tap > 0 && double.IsFinite(Tap)) ? throw Misfit("needs a tap above 0.")
        : old with { Windings = old.Windings.SetItem(Winding, old.Windings[Winding] with { Tap = Tap }) });
}

/// <summary>Gives a line another type with as many conductors.</summary>
/// <param name="Element">The line.</param>
/// <param name="Type">Its new type.</param>
public sealed record RetypeLine(string Element, CableType Type) : NetworkChange(Element)
{
    internal override NetworkDescription ApplyTo(NetworkDescription network) => Replace<Line>(network, "a line", line =>
        line.Type.Conductors == Type.Conductors
            ? line with { Type = Type, RatedAmps = null }
            : throw Misfit($"has {line.Type.Conductors} conductor(s), but the type {Quoted.Text(Type.Name)} has {Type.Conductors}."));
}

/// <summary>Multiplies a line's length, and with it its impedance.</summary>
/// <param name="Element">The line.</param>
/// <param name="Factor">Its new length over its old one.</param>
public sealed record ScaleLine(string Element, double Factor) : NetworkChange(Element)
{
    internal override NetworkDescription ApplyTo(NetworkDescription network) => Replace<Line>(network, "a line", line =>
        Factor > 0 && double.IsFinite(Factor)
            ? line with { LengthMetres = line.LengthMetres * Factor }
            : throw Misfit("needs a factor above 0."));
}
