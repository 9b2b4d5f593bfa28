using System.Globalization;
using Mslp.Networks;

namespace Mslp.Scripts;

/// <summary>Names, numbers and matrices in the OpenDSS language. No text of a user's gets into a script but through here.</summary>
internal static class DssText
{
    private const string Openers = "\"'([{";
    private const string Closers = "\"')]}";

    /// <summary>A name with <c>%xx</c> for whatever OpenDSS cannot have in one. In a bus's name a dot would start the conductors.</summary>
    public static string Name(string name, bool isBus)
    {
        bool IsBarred(char letter, int at) => char.IsControl(letter) || (letter == '.' && isBus) || (letter == '@' && at == 0)
            || (char.IsWhiteSpace(letter) && (at == 0 || at == name.Length - 1)) || (letter == '"' && Closers.All(name.Contains));
        return string.Concat(name.Select((letter, at) => IsBarred(letter, at) ? $"%{(int)letter:x2}" : letter.ToString()));
    }

    /// <summary>A text as one value of a command.</summary>
    public static string Token(string text)
    {
        if (text.Length > 0 && !text.Contains("//", StringComparison.Ordinal)
            && text.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.' or '-' or ':' or '+' or '%' or '#' or '/'))
        {
            return text;
        }

        var free = Enumerable.Range(0, Closers.Length).First(kind => !text.Contains(Closers[kind]));
        return Openers[free] + text + Closers[free];
    }

    public static string Object(string kind, string name) => Token($"{kind}.{Name(name, isBus: false)}");

    public static string Bus(Connection at) =>
        Token(string.Join('.', at.Conductors.Select(conductor => Number(conductor)).Prepend(Name(at.Bus, isBus: true))));

    /// <summary>Thirteen digits hide the rounding of unit conversions, and move no voltage by a nanovolt.</summary>
    public static string Number(double value) => (value + 0.0).ToString("G13", CultureInfo.InvariantCulture);

    public static string List(IEnumerable<double> values) => $"[{string.Join(' ', values.Select(Number))}]";

    public static string Pair(Complex value) => List([value.Real, value.Imaginary]);

    /// <summary>The lower triangle of one part of a symmetric matrix.</summary>
    public static string Triangle<T>(ImmutableArray<T> matrix, Func<T, double> part)
    {
        var order = SequenceMatrix.Order(matrix);
        var rows = Enumerable.Range(0, order).Select(row => matrix.Skip(row * order).Take(row + 1).Select(part).Select(Number));
        return $"[{string.Join(" | ", rows.Select(row => string.Join(' ', row)))}]";
    }

    /// <summary>A property, or nothing where OpenDSS's default says the same.</summary>
    public static string Unless(double usual, string property, double value) => value == usual ? "" : $" {property}={Number(value)}";
}
