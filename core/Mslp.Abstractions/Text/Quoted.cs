namespace Mslp;

/// <summary>Puts a user's text into a message.</summary>
public static class Quoted
{
    private const int Longest = 80;

    /// <summary>The text in quotes, cut short and without characters that would steer a terminal.</summary>
    public static string Text(ReadOnlySpan<char> text)
    {
        var shown = text[..Math.Min(text.Length, Longest)].ToArray().Select(letter => char.IsControl(letter) ? '?' : letter);
        return $"\"{string.Concat(shown)}{(text.Length > Longest ? "..." : "")}\"";
    }
}
