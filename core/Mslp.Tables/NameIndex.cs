namespace Mslp.Tables;

/// <summary>The names that a table may use for meters, loads, buses or elements, each with its index.</summary>
/// <param name="noun">What a name stands for, in messages.</param>
/// <param name="home">Where such things are declared, as in "the network".</param>
internal sealed class NameIndex(string noun, string home)
{
    private Dictionary<string, ImmutableArray<(Rank Rank, int Index)>> meanings = new(StringComparer.Ordinal);
    private List<string> names = [];

    /// <summary>Of the meanings of one spelling, the first rank goes before the others.</summary>
    private enum Rank
    {
        Id,
        ShortOrLongId,
        Alias,
    }

    public string Noun => noun;

    /// <summary>The one spelling of each, which <see cref="Find(string)"/> takes too.</summary>
    public IReadOnlyList<string> Names => names;

    /// <summary>Whether names are taken as they come, to check a table's other cells while the network is faulty.</summary>
    public bool IsOpen { get; private init; }

    public static NameIndex OfAnything(string noun) => new(noun, "") { IsOpen = true };

    public static NameIndex OfBuses(Feeder feeder)
    {
        var index = new NameIndex("bus", "the network");
        foreach (var bus in feeder.Buses)
        {
            var at = index.Add(bus.Name);
            foreach (var alias in bus.Aliases)
            {
                index.Mean(alias, Rank.Alias, at);
            }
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
            var at = index.Add(uses[Spelling.Fold(load.Name)] > 1 ? Qualified(load) : load.Name);
            index.AddSpellings(Qualified(load), load.Element?.Aliases ?? [], at);
        }

        return index;
    }

    public static string Qualified(Load load) => $"{load.Kind.ToString().ToLowerInvariant()}.{load.Name}";

    /// <summary>Adds a name, which takes the spelling over from anything that had it, and returns its index.</summary>
    public int Add(string name)
    {
        var folded = Spelling.Fold(name);
        names.Add(name);
        meanings[folded] = [(Rank.Id, names.Count - 1), .. MeaningsOf(folded).Where(meaning => meaning.Rank != Rank.Id)];
        return names.Count - 1;
    }

    /// <summary>Adds an element, which is found by its id or any of its aliases, each with or without its class.</summary>
    /// <param name="fullName">Class and id, as in <c>line.l1</c>.</param>
    public int AddElement(string fullName, IEnumerable<string> aliases)
    {
        AddSpellings(fullName, aliases, Add(fullName));
        return names.Count - 1;
    }

    public NameIndex Copy() => new(noun, home) { IsOpen = IsOpen, meanings = new(meanings, StringComparer.Ordinal), names = [.. names] };

    /// <summary>Null for a name that is unknown, or that fits several things equally well.</summary>
    public int? Find(string name) => Fits(name) switch
    {
        [var only] => only.Index,
        [var first, var second, ..] => first.Rank < second.Rank ? first.Index : null,
        _ => IsOpen ? Add(name) : null,
    };

    /// <summary>As <see cref="Find(string)"/>, for a cell of a table's current row, where a doubt about it is reported.</summary>
    public int? Find(string name, Table table)
    {
        if (Shadowed(name) is { } doubt)
        {
            table.Findings.Warn(table.At(table.Line, doubt));
        }

        return Find(name);
    }

    public bool IsAmbiguous(string name) => Fits(name) is [var first, var second, ..] && first.Rank == second.Rank;

    /// <summary>A warning for a name that is the id of one thing and the alias of another; null for any other.</summary>
    public string? Shadowed(string name) => Fits(name) is [{ Rank: not Rank.Alias } first, { Rank: Rank.Alias } second, ..]
        ? $"{Quoted.Text(name)} is ambiguous: it is the id of {noun} {Quoted.Text(names[first.Index])} and the name of "
            + $"{Quoted.Text(names[second.Index])}. The id is taken; write {Quoted.Text(names[second.Index])} for the other."
        : null;

    /// <summary>Why a name is not found, as a clause that follows it: <c>which the network lacks. Did you mean "35"?</c></summary>
    public string Explain(string name)
    {
        if (IsAmbiguous(name))
        {
            var fits = Fits(name).Where(meaning => meaning.Rank == Fits(name)[0].Rank).Select(meaning => names[meaning.Index]);
            return $"which is the name of several. Write one of {Wording.List([.. fits])}.";
        }

        var aliases = meanings.Where(spelling => spelling.Value[0].Rank == Rank.Alias).Select(spelling => spelling.Key);
        var hint = name.Contains("E+1", StringComparison.OrdinalIgnoreCase)
            ? " A spreadsheet has rounded this id to a number: export it again, as text."
            : NearestName.Hint(name, names.Concat(aliases));
        return $"which {home} lacks.{hint}{(name.All(char.IsAscii) ? "" : " If its letters look wrong, set the table's \"encoding\".")}";
    }

    private ImmutableArray<(Rank Rank, int Index)> MeaningsOf(string folded) => meanings.GetValueOrDefault(folded, []);

    /// <summary>A data frame writes the name 35 as 35.0 once its column has a gap.</summary>
    private ImmutableArray<(Rank Rank, int Index)> Fits(string name) =>
        Spelling.Fold(name) is var folded && folded is [.. var whole, '.', '0'] && whole.All(char.IsAsciiDigit)
            && !meanings.ContainsKey(folded) ? MeaningsOf(whole) : MeaningsOf(folded);

    private void AddSpellings(string fullName, IEnumerable<string> aliases, int index)
    {
        var prefix = fullName[..(fullName.IndexOf('.', StringComparison.Ordinal) + 1)];
        Mean(fullName, Rank.ShortOrLongId, index);
        Mean(fullName[prefix.Length..], Rank.ShortOrLongId, index);
        foreach (var alias in aliases.Where(alias => alias.Trim() != ""))
        {
            Mean(alias, Rank.Alias, index);
            Mean(prefix + alias.Trim(), Rank.Alias, index);
        }
    }

    private void Mean(string spelling, Rank rank, int index)
    {
        // A message lists only a few, and a network may give thousands of things one name.
        const int MostKept = 50;
        var folded = Spelling.Fold(spelling);
        var known = MeaningsOf(folded);
        if (folded != "" && !known.Any(meaning => meaning.Index == index) && known.Count(meaning => meaning.Rank == rank) < MostKept)
        {
            meanings[folded] = known.Insert(known.Count(meaning => meaning.Rank <= rank), (rank, index));
        }
    }
}
