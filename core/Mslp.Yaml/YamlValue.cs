namespace Mslp.Yaml;

/// <summary>Where a value was written. It stays with the value when documents are merged.</summary>
/// <param name="File">The name that messages give.</param>
/// <param name="Folder">What a relative path in the value is relative to; null for the current folder.</param>
internal sealed record YamlPlace(string? File, int? Line, string? Folder)
{
    public InputFault Fault(string message) => new(message) { File = File, Line = Line };
}

/// <summary>A value of a YAML document, with aliases and merge keys resolved.</summary>
internal abstract record YamlValue(YamlPlace Place)
{
    /// <summary>The value as a message names it.</summary>
    public string Describe() => this switch
    {
        YamlScalar { IsNull: true } => "nothing",
        YamlScalar scalar => Quoted.Text(scalar.Text),
        YamlList => "a list",
        _ => "a section of keys",
    };
}

/// <summary>A text, a number or a flag: the setting that it is bound to decides which.</summary>
internal sealed record YamlScalar(YamlPlace Place, string Text) : YamlValue(Place)
{
    /// <summary>Whether it was left empty, or is an unquoted <c>null</c> or <c>~</c>.</summary>
    public bool IsNull { get; init; }
}

internal sealed record YamlList(YamlPlace Place, ImmutableArray<YamlValue> Items) : YamlValue(Place);

/// <param name="Place">Where the key is.</param>
internal sealed record YamlEntry(string Key, YamlPlace Place, YamlValue Value);

/// <summary>Keys in the order that they were written, each once.</summary>
internal sealed record YamlMap(YamlPlace Place, ImmutableArray<YamlEntry> Entries) : YamlValue(Place)
{
    public YamlValue? Find(string key) => Entries.FirstOrDefault(entry => entry.Key == key)?.Value;

    public YamlMap Without(string key) => this with { Entries = Entries.RemoveAll(entry => entry.Key == key) };

    /// <summary>The map with an entry added, or in place of the one with its key.</summary>
    public YamlMap With(YamlEntry entry) => this with
    {
        Entries = Find(entry.Key) is null ? Entries.Add(entry) : [.. Entries.Select(old => old.Key == entry.Key ? entry : old)],
    };
}
