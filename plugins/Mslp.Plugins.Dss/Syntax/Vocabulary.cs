using System.Collections.Frozen;

namespace Mslp.Plugins.Dss.Syntax;

/// <summary>Words in OpenDSS's own order, which settles both abbreviations and values given by position.</summary>
internal sealed class Vocabulary
{
    private readonly FrozenDictionary<string, int> indices;

    /// <param name="words">In lower case, with spaces between.</param>
    public Vocabulary(string words)
    {
        Words = [.. words.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)];
        var found = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach (var (index, word) in Words.Index())
        {
            found.TryAdd(word, index);
        }

        foreach (var (index, word) in Words.Index())
        {
            for (var length = 1; length < word.Length; length++)
            {
                found.TryAdd(word[..length], index);
            }
        }

        indices = found.ToFrozenDictionary(StringComparer.Ordinal);
    }

    public ImmutableArray<string> Words { get; }

    /// <summary>The word itself, or else the first that starts with it; −1 when there is none.</summary>
    public int Find(string word) => indices.GetValueOrDefault(word, -1);

    /// <summary>
    /// The word that a token sets: the one it names, or the one after <paramref name="position"/>, which then moves there.
    /// </summary>
    public string Next(Token token, ref int position, string kind)
    {
        position = token.Name is null ? position + 1 : Find(token.Name);
        return position >= 0 && position < Words.Length ? Words[position]
            : token.Name is null ? throw new DssFaultException($"the value {Quoted.Text(token.Text)} belongs to no {kind}.")
            : throw new DssFaultException($"there is no {kind} {Quoted.Text(token.Name)}.{NearestName.Hint(token.Name, Words)}");
    }
}
