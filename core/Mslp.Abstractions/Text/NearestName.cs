namespace Mslp;

/// <summary>Finds what a mistyped name was meant to be.</summary>
public static class NearestName
{
    private const int LongestCompared = 100;

    /// <summary>The text <c> Did you mean "x"?</c>, or nothing when there is no name to offer.</summary>
    public static string Hint(string name, IEnumerable<string> known) =>
        Find(name, known) is { } nearest ? $" Did you mean \"{nearest}\"?" : "";

    internal static string? Find(string name, IEnumerable<string> known)
    {
        var wanted = Fold(name);
        var letters = string.Concat(wanted.Order());

        // Among equally near names, one with the same letters in another order is the likeliest slip.
        return known.MinBy(other => (Distance(wanted, Fold(other)), string.Concat(Fold(other).Order()) != letters));
    }

    private static string Fold(string name) => name[..Math.Min(name.Length, LongestCompared)].ToLowerInvariant();

    /// <summary>Edits between two texts, where swapping two neighbours counts as one.</summary>
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                edits[i, j] =
                    Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
