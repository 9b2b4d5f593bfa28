namespace Mslp.Plugins.Dss.Syntax;

/// <summary>One <c>name=value</c>, or a value alone.</summary>
/// <param name="Name">In lower case; null for a value given by position.</param>
/// <param name="Text">The value without its brackets or quotes.</param>
/// <param name="IsQuoted">Whether it had any.</param>
internal readonly record struct Token(string? Name, string Text, bool IsQuoted);

/// <summary>Splits a script into lines, and a line into tokens.</summary>
internal static class Tokeniser
{
    private const string Openers = "\"'([{";
    private const string Closers = "\"')]}";

    /// <summary>The lines that hold something, numbered from 1, without those of block comments.</summary>
    public static IEnumerable<(int Number, string Text)> Lines(string script, Action<int> unclosedComment)
    {
        using var reader = new StringReader(script);
        int? comment = null;
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            // As in OpenDSS, a block comment takes the whole of its first and last lines.
            comment ??= line.AsSpan().TrimStart().StartsWith("/*") ? number : null;
            if (comment is null && line.Length > 0)
            {
                yield return (number, line);
            }
            else if (line.Contains("*/", StringComparison.Ordinal))
            {
                comment = null;
            }
        }

        if (comment is { } opened)
        {
            unclosedComment(opened);
        }
    }

    /// <summary>The tokens up to a comment. A bracket that is left open closes at the end of the line.</summary>
    public static List<Token> Split(string line)
    {
        var tokens = new List<Token>();
        var at = 0;
        while (SkipBlanks(line, ref at))
        {
            var (text, isQuoted) = Word(line, ref at);
            string? name = null;
            if (SkipBlanks(line, ref at) && line[at] == '=')
            {
                at++;
                name = text.ToLowerInvariant();
                (text, isQuoted) = SkipBlanks(line, ref at) ? Word(line, ref at) : ("", false);
            }

            if (SkipBlanks(line, ref at) && line[at] == ',')
            {
                at++;
            }

            if (name is not null || text.Length > 0 || isQuoted)
            {
                tokens.Add(new Token(name, text, isQuoted));
            }
        }

        return tokens;
    }

    private static (string Text, bool IsQuoted) Word(string line, ref int at)
    {
        var start = at;
        if (Openers.IndexOf(line[at]) is >= 0 and var kind)
        {
            var end = line.IndexOf(Closers[kind], start + 1) is >= 0 and var close ? close : line.Length;
            at = Math.Min(end + 1, line.Length);
            return (line[(start + 1)..end], true);
        }

        while (at < line.Length && !IsBlank(line[at]) && line[at] is not (',' or '=') && !IsComment(line, at))
        {
            at++;
        }

        return (line[start..at], false);
    }

    /// <summary>Whether anything but a comment follows.</summary>
    private static bool SkipBlanks(string line, ref int at)
    {
        while (at < line.Length && IsBlank(line[at]))
        {
            at++;
        }

        return at < line.Length && !IsComment(line, at);
    }

    // Joined files leave byte order marks and DOS end-of-file marks in the middle of a text.
    private static bool IsBlank(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u001A';

    private static bool IsComment(string line, int at) => line[at] == '!' || line.AsSpan(at).StartsWith("//");
}
