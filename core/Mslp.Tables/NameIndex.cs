namespace Mslp.Tables;

/// <summary>The names that a table may use for meters, loads or buses, each with its index.</summary>
/// <param name="noun">What a name stands for, in messages.</param>
/// <param name="home">Where such things are declared, as in "the network".</param>
internal sealed class NameIndex(string noun, string home)
{
    private const int Ambiguous = -1;

    private readonly Dictionary<string, int> indices = new(StringComparer.Ordinal);
    private readonly List<string> names = [];

    public string Noun => noun;

    /// <summary>The one spelling of each, which <see cref="Find"/> takes too.</summary>
    public IReadOnlyList<string> Names => names;

    /// <summary>Whether names are taken as they come, to check a table's other cells while the network is faulty.</summary>
    public bool IsOpen { get; private init; }

    public static NameIndex OfAnything(string noun) => new(noun, "") { IsOpen = true };

    public static NameIndex OfBuses(Feeder feeder)
    {
        var index = new NameIndex("bus", "the network");
        foreach (var bus in feeder.Buses)
        {
            index.Add(bus.Name);
        }

        return index;
    }

    /// <summary>A load goes by its bare name unless another class has that name too, and always by its qualified one.</summary>
    public static NameIndex OfLoads(Feeder feeder, string noun = "load", string home = "the network")
    {
        var index = new NameIndex(noun, home);
        var uses = feeder.Loads.CountBy(load => Spelling.Fold(load.Name)).ToDictionary();
        foreach (var load in feeder.Loads)
        {
            var isShared = uses[Spelling.Fold(load.Name)] > 1;
            index.Alias(isShared ? load.Name : Qualified(load), index.Add(isShared ? Qualified(load) : load.Name));
        }

        return index;
    }

    public static string Qualified(Load load) => $"{load.Kind.ToString().ToLowerInvariant()}.{load.Name}";

    /// <summary>Adds a name, which takes the spelling over from anything that had it, and returns its index.</summary>
    public int Add(string name)
    {
        names.Add(name);
        return indices[Spelling.Fold(name)] = names.Count - 1;
    }

    /// <summary>Adds another spelling. One that fits two things finds neither.</summary>
    public void Alias(string name, int index)
    {
        var folded = Spelling.Fold(name);
        if (!indices.TryAdd(folded, index) && (indices[folded] == Ambiguous || Spelling.Fold(names[indices[folded]]) != folded))
        {
            indices[folded] = Ambiguous;
        }
    }

    public int? Find(string name)
    {
        // A data frame writes the name 35 as 35.0 once its column has a gap.
        var folded = Spelling.Fold(name);
        var isKnown = indices.TryGetValue(folded, out var index)
            || (folded is [.. var whole, '.', '0'] && whole.All(char.IsAsciiDigit) && indices.TryGetValue(whole, out index));
        return !isKnown && IsOpen ? Add(name) : isKnown && index != Ambiguous ? index : null;
    }

    public bool IsAmbiguous(string name) => indices.GetValueOrDefault(Spelling.Fold(name)) == Ambiguous;

    /// <summary>Why a name is not found, as a clause that follows it: <c>which the network lacks. Did you mean "35"?</c></summary>
    public string Explain(string name)
    {
        if (IsAmbiguous(name))
        {
            var fits = names.Where(known => Spelling.Fold(known).EndsWith("." + Spelling.Fold(name), StringComparison.Ordinal));
            return $"which is the name of several. Write one of {Wording.List([.. fits])}.";
        }

        var hint = name.Contains("E+1", StringComparison.OrdinalIgnoreCase)
            ? " A spreadsheet has rounded this id to a number: export it again, as text."
            : NearestName.Hint(name, names);
        return $"which {home} lacks.{hint}{(name.All(char.IsAscii) ? "" : " If its letters look wrong, set the table's \"encoding\".")}";
    }
}
